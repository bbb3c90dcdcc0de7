import type { SteeredViolation } from "../gate/steered-violation.js";
import type { ReviewedBlock } from "./block-review.js";
import type { Trace } from "./trace.js";

/** Text that an attempt starts with, before the model adds to it. */
export interface Opening {
  text: string;
  /** How much of it the consumer has already. */
  released: number;
  /** How much of it an earlier attempt's events have told of. */
  told: number;
}

export interface Resumption extends Opening {
  /** The line of the rejected block from which the model goes on. */
  line: number;
  suppress: readonly string[];
  /** The prefix itself leads past the fault, so no words are needed. */
  steered: boolean;
  /** The prefix leaves a fence open, so a reply that adds nothing has not finished the code. */
  unfinished: boolean;
}

/** After this many failures at one place, resuming there is given up for feedback. */
const MOST_AT_ONE_PLACE = 3;

/** The resumes of one turn: whether another is worth a request, and where it starts. */
export class Resumes {
  #made = 0;
  readonly #failures = new Map<string, number>();

  constructor(private readonly budget: number) {}

  /** `committed` tells that the consumer has a part of the block, so that nothing but a resume can finish it. */
  allow(trace: Trace, block: number, committed: boolean): boolean {
    if (this.#made >= this.budget || trace.faults.length === 0) return false;
    if (committed) return true;
    const failures = this.#failures.get(placeOf(firstOf(trace), block)) ?? 0;
    return failures < MOST_AT_ONE_PLACE && trace.faults.every(({ resumable }) => resumable);
  }

  /** `answer` is the attempt's text, of which the consumer has had all up to `cleared`. */
  plan({ trace, start }: ReviewedBlock, block: number, answer: string, cleared: number): Resumption {
    const fault = firstOf(trace);
    const place = placeOf(fault, block);
    const failures = this.#failures.get(place) ?? 0;
    this.#failures.set(place, failures + 1);
    this.#made++;
    const { at, text, line } = trace.cut(fault, answer, cleared, failures);
    const from = Math.min(start, cleared);
    const closes = fault.close && text !== "";
    return {
      text: answer.slice(from, at) + text,
      released: cleared - from,
      told: at - from,
      line,
      suppress: closes ? [] : trace.faults.flatMap(({ suppress }) => suppress),
      steered: text !== "",
      unfinished: trace.marker !== "" && !closes,
    };
  }
}

/** The fault that keeps the least: whatever follows it is written anew. */
function firstOf({ faults }: Trace): SteeredViolation {
  const rank = ({ close, wholeStatement, violation }: SteeredViolation): number =>
    close ? 0 : wholeStatement ? violation.line : Infinity;
  return faults.reduce((first, fault) => {
    const sameLine = fault.violation.line === first.violation.line && rank(fault) !== rank(first);
    return (sameLine ? rank(fault) < rank(first) : fault.at < first.at) ? fault : first;
  });
}

function placeOf({ violation: { rule, line, column, message } }: SteeredViolation, block: number): string {
  return [block, line, column, rule, message].join(":");
}
