import type { SteeredViolation } from "../../gate/steered-violation.js";
import type { Opening } from "../attempt-plan.js";
import type { ReviewedBlock } from "../review/code-block.js";
import type { ResumePoint } from "./next-step.js";

/** The text that a resume keeps, and how it leads the model on. */
export interface Resumption extends Opening {
  /** The line of the rejected block from which the model goes on. */
  line: number;
  /** The tokens that the model must not write. */
  suppress: readonly string[];
  /** The kept text itself leads past the violation, so no words are needed. */
  steered: boolean;
  /** The kept text from the start of its block on. A model that starts the block over may repeat just this. */
  keptBlock: string;
}

/** Works out where each resume of a turn starts, and remembers where the earlier ones did. */
export class Resumptions {
  #count = 0;
  readonly #failuresByPlace = new Map<string, number>();

  get count(): number {
    return this.#count;
  }

  /** Returns nothing if no violation was found statement by statement, as with an edit. */
  pointOf(rejections: readonly SteeredViolation[], block: number): ResumePoint | undefined {
    if (rejections.length === 0) return undefined;
    return {
      failures: this.#failuresByPlace.get(placeOf(earliestOf(rejections), block)) ?? 0,
      fixLiesAhead: rejections.every(({ resumable }) => resumable),
    };
  }

  /** `answer` is the attempt's text, of which the consumer has had all up to `released`. */
  next({ rejections, sourceMap, start, number }: ReviewedBlock, answer: string, released: number): Resumption {
    const earliest = earliestOf(rejections);
    const place = placeOf(earliest, number);
    const failures = this.#failuresByPlace.get(place) ?? 0;
    this.#failuresByPlace.set(place, failures + 1);
    this.#count++;
    // Each failure at one place moves the cut a statement further back.
    const { at, text, line } = sourceMap.cut(earliest, answer, released, failures);
    const from = Math.min(start, released);
    const closesBlock = earliest.close && text !== "";
    return {
      text: answer.slice(from, at) + text,
      keptBlock: answer.slice(start, at) + text,
      released: released - from,
      announced: at - from,
      line,
      suppress: closesBlock ? [] : rejections.flatMap(({ suppress }) => suppress),
      steered: text !== "",
      unfinished: sourceMap.marker !== "" && !closesBlock,
    };
  }
}

/** The violation whose cut keeps the least code. Whatever follows that cut is written anew. */
function earliestOf(rejections: readonly SteeredViolation[]): SteeredViolation {
  const rank = ({ close, wholeStatement, violation }: SteeredViolation): number =>
    close ? 0 : wholeStatement ? violation.line : Infinity;
  return rejections.reduce((earliest, other) => {
    const byRank = other.violation.line === earliest.violation.line && rank(other) !== rank(earliest);
    return (byRank ? rank(other) < rank(earliest) : other.at < earliest.at) ? other : earliest;
  });
}

function placeOf({ violation: { rule, line, column, message } }: SteeredViolation, block: number): string {
  return [block, line, column, rule, message].join(":");
}
