import { suggest } from "../../nearest.js";
import { astCheck } from "./ast-check.js";
import type { CheckContext, CheckType } from "./check-type.js";

export const CHECK_TYPES: ReadonlyMap<string, CheckType> = new Map([["ast_check", astCheck]]);

export function compileCheck(type: string, params: unknown, context: CheckContext): ReturnType<CheckType["compile"]> {
  const known = CHECK_TYPES.get(type);
  if (!known) return context.at(["type"])(`unknown check type "${type}". ${suggest(type, [...CHECK_TYPES.keys()])}`);
  return known.compile(params, context);
}
