import { messageOf } from "../errors.js";
import { isBlocking, type Verdict } from "../gate/verdict.js";
import { plural } from "../terminal-text.js";
import type { AttemptResult } from "./events.js";

/** No attempt passed the gate. The message names the rules, and quotes no code. */
export class GuideBlockedError extends Error {
  override readonly name = "GuideBlockedError";
  /**
   * The status that `guideFetch` and the proxy give a rejection. Frameworks such as LangChain try a call again unless
   * its error has such a status, and each of their tries would cost all the attempts again.
   */
  readonly status = 400;
  /** The verdict on the last attempt. */
  readonly verdict: Verdict;

  /** `refusal` is the error with which the provider refused to resume the answer. It becomes the `cause`. */
  constructor(
    readonly attempts: readonly AttemptResult[],
    refusal?: unknown,
  ) {
    const { verdict } = attempts.at(-1) as AttemptResult;
    const rules = new Set(verdict.violations.filter(isBlocking).map(({ rule }) => rule));
    const resumes = attempts.filter(({ resumed }) => resumed).length;
    const tries =
      plural(attempts.length - resumes, "attempt") + (resumes > 0 ? ` and ${plural(resumes, "resume")}` : "");
    const message = `The code was still blocked after ${tries}: ${[...rules].join(", ")}`;
    const why = refusal === undefined ? "" : `. The provider refused to resume the answer: ${messageOf(refusal)}`;
    super(message + why, refusal === undefined ? undefined : { cause: refusal });
    this.verdict = verdict;
  }
}
