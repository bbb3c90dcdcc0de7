import { suggest } from "../../nearest.js";
import { astCheck, astNodeExists, docstringContains, uppercaseAssignmentsExist } from "./ast-check.js";
import type { CheckContext, CheckType } from "./check-type.js";
import { conventions } from "./conventions.js";
import { custom } from "./custom.js";
import { editCheck } from "./edit-check.js";
import { fileMetric } from "./file-metric.js";
import { patternExists } from "./pattern-exists.js";
import { query } from "./query.js";
import { ruff } from "./ruff.js";
import { style } from "./style.js";
import { tokenScan } from "./token-scan.js";

export const CHECK_TYPES: ReadonlyMap<string, CheckType> = new Map([
  ["pattern_exists", patternExists],
  ["ast_node_exists", astNodeExists],
  ["ast_check", astCheck],
  ["token_scan", tokenScan],
  ["uppercase_assignments_exist", uppercaseAssignmentsExist],
  ["docstring_contains", docstringContains],
  ["file_metric", fileMetric],
  ["edit_check", editCheck],
  ["custom", custom],
  ["query", query],
  ["ruff", ruff],
  ["style", style],
  ["conventions", conventions],
]);

export function compileCheck(type: string, params: unknown, context: CheckContext): ReturnType<CheckType["compile"]> {
  const known = CHECK_TYPES.get(type === "expression" ? "custom" : type);
  if (!known) return context.at(["type"])(`unknown check type "${type}". ${suggest(type, [...CHECK_TYPES.keys()])}`);
  return known.compile(params, context);
}
