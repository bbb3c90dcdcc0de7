import { isBlocking, type Verdict } from "../gate/verdict.js";
import { plural } from "../terminal-text.js";
import type { AttemptResult } from "./events.js";

/** No attempt passed the gate. The message names the rules, and quotes no code. */
export class GuideBlockedError extends Error {
  override readonly name = "GuideBlockedError";
  /** The verdict on the last attempt. */
  readonly verdict: Verdict;

  constructor(readonly attempts: readonly AttemptResult[]) {
    const { verdict } = attempts.at(-1) as AttemptResult;
    const rules = new Set(verdict.violations.filter(isBlocking).map(({ rule }) => rule));
    const resumes = attempts.filter(({ resumed }) => resumed).length;
    const tries =
      plural(attempts.length - resumes, "attempt") + (resumes > 0 ? ` and ${plural(resumes, "resume")}` : "");
    super(`The code was still blocked after ${tries}: ${[...rules].join(", ")}`);
    this.verdict = verdict;
  }
}
