import type { Steer } from "../languages/language.js";
import { fillPlaceholders, type Occasion } from "./placeholders.js";
import { needsWholeCode, type Rule } from "./rule.js";
import type { Violation } from "./verdict.js";

/** A violation, and how to lead a model past it. */
export interface SteeredViolation extends Steer {
  violation: Violation;
  /** The fix lies at the violation or after it, so the code before it can be kept. */
  resumable: boolean;
  /** The code is kept up to the statement that holds `at`, not up to `at` itself. */
  wholeStatement: boolean;
  suppress: readonly string[];
}

/** A steer that comes with the raw violation was made for this very code, so it outranks the rule's. */
export function withSteer(
  { steer, check }: Pick<Rule, "steer" | "check">,
  violation: Violation,
  occasion: Occasion,
): SteeredViolation {
  const { raw } = occasion;
  const resumable = steer?.resume ?? !needsWholeCode(check);
  if (raw.steer) return { violation, resumable, wholeStatement: false, suppress: [], ...raw.steer };
  const { at = "statement", continue_with: text, suppress = [] } = steer ?? {};
  return {
    violation,
    resumable,
    wholeStatement: at === "statement",
    at: at === "end" ? raw.end : raw.start,
    text: text && fillPlaceholders(text, occasion),
    suppress: suppress.map((token) => fillPlaceholders(token, occasion)),
  };
}
