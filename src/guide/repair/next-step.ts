/** What follows an attempt. */
export type Step =
  /** The attempt is delivered. */
  | "accept"
  /** The model is asked to go on from just before the violation. */
  | "resume"
  /** The model is told what was wrong, and writes the code again. */
  | "retry"
  /** No attempt passed, and the one with the fewest violations is delivered under a `rejected` verdict. */
  | "accept-best"
  /** No attempt passed, and the consumer gets an error. */
  | "give-up";

/** A place in rejected code from which a model could go on. */
export interface ResumePoint {
  /** How many resumes have already failed at this place. */
  failures: number;
  /** Every violation can be put right from here on, with no change to the code before. */
  fixLiesAhead: boolean;
}

/** All that the next step depends on. */
export interface Situation {
  /** The attempt holds code that must not reach the consumer. That is never so outside hard mode. */
  rejected: boolean;
  /** It is missing if the provider cannot continue a partial answer, or the code has no such place. */
  resumePoint: ResumePoint | undefined;
  resumesLeft: number;
  attemptsLeft: number;
  /** The consumer has the start of the rejected block, so the block cannot be written again. */
  consumerHasPartOfBlock: boolean;
  /** The caller would rather have a rejected attempt than an error, and there is one that can be delivered. */
  hasBestAttempt: boolean;
}

/** After this many failures at one place, feedback is likelier to help than another resume. */
const MOST_FAILURES_AT_ONE_PLACE = 3;

/** The one place that decides what follows an attempt. Cheaper steps are tried first. */
export function nextStep(situation: Situation): Step {
  const { rejected, resumePoint, resumesLeft, attemptsLeft, consumerHasPartOfBlock, hasBestAttempt } = situation;
  if (!rejected) return "accept";
  if (resumePoint && resumesLeft > 0) {
    const isPromising = resumePoint.fixLiesAhead && resumePoint.failures < MOST_FAILURES_AT_ONE_PLACE;
    if (isPromising || consumerHasPartOfBlock) return "resume";
  }
  if (attemptsLeft > 0 && !consumerHasPartOfBlock) return "retry";
  return hasBestAttempt ? "accept-best" : "give-up";
}
