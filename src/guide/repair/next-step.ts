/** A way to repair rejected code. */
export type RepairStep =
  /** The rule's own edit is made, with no request. */
  | "fix"
  /** The model is asked for the offending lines alone, and they are spliced in. */
  | "mend"
  /** The model is asked to go on from just before the violation. */
  | "resume"
  /** The model is told what was wrong, and writes the code again. */
  | "retry";

/** What follows a verdict. */
export type Step =
  | RepairStep
  /** The attempt is delivered. */
  | "accept"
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

/** What can be done for rejected code while it is still held and its attempt is still being read. */
export interface InPlaceFacts {
  /** A rule supplies an edit that has not been refused. */
  fixable: boolean;
  /** Questions that may still be asked would clear every violation. */
  mendable: boolean;
}

/** All that the next step depends on. */
export interface Situation extends InPlaceFacts {
  /** There is code that must not reach the consumer. That is never so outside hard mode. */
  rejected: boolean;
  /** The steps that the caller allows. Their order tells only whether a mend or a resume comes first. */
  allowed: readonly RepairStep[];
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

/** The one place that decides what follows a verdict. Cheaper steps are tried first. */
export function nextStep(situation: Situation): Step {
  const { rejected, allowed, resumePoint, resumesLeft, attemptsLeft, consumerHasPartOfBlock } = situation;
  if (!rejected) return "accept";
  const isPromising = resumePoint?.fixLiesAhead === true && resumePoint.failures < MOST_FAILURES_AT_ONE_PLACE;
  const isPossible: Record<RepairStep, boolean> = {
    fix: situation.fixable,
    // A mend's reply may turn out to be a whole new attempt, so it needs one to be left wherever it could become one.
    mend: situation.mendable && (attemptsLeft > 0 || !allowed.includes("retry") || consumerHasPartOfBlock),
    resume: resumePoint !== undefined && resumesLeft > 0 && (isPromising || consumerHasPartOfBlock),
    retry: attemptsLeft > 0 && !consumerHasPartOfBlock,
  };
  const order: RepairStep[] = ["fix", ...allowed.filter((step) => step === "mend" || step === "resume"), "retry"];
  const step = order.find((one) => allowed.includes(one) && isPossible[one]);
  return step ?? (situation.hasBestAttempt ? "accept-best" : "give-up");
}
