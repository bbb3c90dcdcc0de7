// What the gate asks less of a snippet that may be an excerpt.

import { isGap, isHole } from "../languages/excerpts/holes.js";
import type { RawViolation } from "../languages/language.js";
import type { Source } from "../languages/source.js";
import type { Rule } from "./rule.js";

/** The facts that say that code is left out, which in an excerpt is to be expected. */
const ABOUT_MISSING_CODE: readonly unknown[] = ["elided_code", "empty_functions"];
/** Ruff's rules against a `break`, `continue`, `yield`, `return` or `await` that lacks its loop or function. */
const ABOUT_SURROUNDINGS = /^(?:F70[1246]|PLE1142)$/;

export function ruleForExcerpts(rule: Rule): Rule {
  return ABOUT_MISSING_CODE.includes(rule.check.fact) ? { ...rule, severity: "warn" } : rule;
}

/** Whether the code that an excerpt leaves out could put a violation right, so that it is only a warning. */
export function mayBeDueToExcerpt({ check }: Pick<Rule, "check">, raw: RawViolation, source: Source): boolean {
  if (check.parsesCode) return ABOUT_SURROUNDINGS.test(raw.values?.code ?? "");
  if (check.fact === "empty_catch") return isHole(source.lines[source.position(raw.end).line] ?? "");
  if (check.fact !== "unreachable_code") return false;
  // What follows a jump may be from another place, if a gap parts them, or a blank line or a comment at the top level.
  const { line, column } = source.position(raw.start);
  const between = source.lines.slice(Number(raw.values?.after ?? line), line);
  return between.some((text) => isGap(text) || (column === 1 && /^\s*(?:$|#|\/\/)/.test(text)));
}
