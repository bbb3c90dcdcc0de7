import { PLACE, placeOf } from "../elision/place.js";
import type { RawViolation } from "../language.js";
import type { Source, Span } from "../source.js";
import { type Remark, remarkOf } from "./wording.js";

/** How much of a function a statement leaves to be written. A `placeholder` returns a constant, such as `null`. */
export type Idleness = "nothing" | "placeholder";

/**
 * Finds the comments that leave code for the reader to write: an invitation with no code under it, and a TODO in a
 * function that does nothing. A language's fact tells it what the reader has read.
 */
export class StubFinder {
  /** The remarks that may be in a function that does nothing, oldest first. */
  #remarks: (Span & { remark: Remark; isReported?: boolean })[] = [];
  /** How many of them the code after them has shown the place of. */
  #settled = 0;

  constructor(
    private readonly source: Source,
    private readonly report: (raw: RawViolation) => void,
  ) {}

  /** A docstring may describe the code under it in any words, so it counts only in a function that does nothing. */
  comment({ start, end }: Span, text: string, isDocstring = false): void {
    const remark = remarkOf(text);
    if (remark) this.#remarks.push({ start, end, remark: isDocstring && remark === "invitation" ? "todo" : remark });
  }

  /** The reader has read code up to this offset, which shows the place of all that comes before it. */
  code(end: number): void {
    for (let next = this.#remarks[this.#settled]; next && next.end <= end; next = this.#remarks[++this.#settled]) {
      if (next.remark !== "invitation" || next.isReported) continue;
      next.isReported = placeOf(this.source, next, (line) => remarkOf(line) === "invitation") >= PLACE.branch;
      if (next.isReported) this.report({ start: next.start, end: next.end });
    }
  }

  /** No function that started before this offset can still turn out to do nothing. */
  forget(before: number): void {
    if (this.#settled === 0) return;
    const kept = this.#remarks.filter(({ start }, index) => index >= this.#settled || start >= before);
    this.#settled -= this.#remarks.length - kept.length;
    this.#remarks = kept;
  }

  /** A function has ended, and does nothing. `holds` tells whether a comment is in it. */
  idleFunction(idleness: Idleness, holds: (comment: Span) => boolean): void {
    const own = this.#remarks.filter(holds);
    if (own.some(({ remark, isReported }) => remark === "reason" || isReported)) return;
    // A constant may be the right answer for now, whatever a TODO beside it wishes for.
    const stub = own.find(({ remark }) => idleness === "nothing" || remark === "invitation");
    if (!stub) return;
    stub.isReported = true;
    this.report({ start: stub.start, end: stub.end });
  }

  /** The first offset that may yet be reported. */
  pending(): number | undefined {
    return this.#remarks.find(({ remark, isReported }) => remark !== "reason" && !isReported)?.start;
  }
}
