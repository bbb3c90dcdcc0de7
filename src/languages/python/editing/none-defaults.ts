import { namedParameters } from "../syntax/parameters.js";
import type { Node } from "../syntax/tree.js";
import { parseForEditing } from "./parsed.js";

/** Finds a default that a repair has changed to `None`, and has left the body to use as the value that it was. */
export function unguardedNone(before: string, after: string): string | undefined {
  if (!after.includes("None")) return undefined;
  const old = defaultsIn(before);
  for (const [key, value] of defaultsIn(after)) {
    if (value !== "None" || (old.get(key) ?? "None") === "None") continue;
    const name = key.slice(key.indexOf(" ") + 1);
    const guard = new RegExp(`\\b${name} (?:is|or|[=!]= None|else)\\b|\\b(?:if|not) ${name}\\b(?! *[.[]| in\\b)`, "g");
    if ((after.match(guard)?.length ?? 0) <= (before.match(guard)?.length ?? 0))
      return `it leaves '${name}' as None. Add the lines that give it its value to the start of the body`;
  }
  return undefined;
}

/** The text of each default value, by its function's and its parameter's names. */
function defaultsIn(code: string): Map<string, string> {
  const { statements, textOf } = parseForEditing(code);
  const defaults = new Map<string, string>();
  for (const { node } of statements.filter((one) => one.node.kind === "Def")) {
    for (const parameter of namedParameters(node.find("Parameters") as Node)) {
      const value = parameter.find("Default");
      if (value) defaults.set(`${node.value} ${parameter.value}`, textOf(value));
    }
  }
  return defaults;
}
