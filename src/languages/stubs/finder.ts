import { PLACE, placeOf } from "../elision/place.js";
import type { RawViolation } from "../language.js";
import { indentationOf, type Source, type Span } from "../source.js";
import { type Remark, remarkOf } from "./wording.js";

/** How much of a function a statement leaves to be written. A `placeholder` may be all that is meant, as `return null` may. */
export type Idleness = "nothing" | "placeholder";

const FILLER = /^(?:pass\b|\.\.\.|(?:raise|throw|return)\b)/;
const MOST_LINES = 30;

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
      if (next.isReported) this.report(this.#withFiller(next));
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
    // A placeholder may be the right body for now, whatever a TODO beside it wishes for.
    const stub = own.find(({ remark }) => idleness === "nothing" || remark === "invitation");
    if (!stub) return;
    stub.isReported = true;
    this.report(this.#withFiller(stub));
  }

  /** A mend replaces the lines that are reported, and the `pass` or the `throw` under a comment has to go with it. */
  #withFiller({ start, end }: Span): Span {
    const { source } = this;
    const [{ column }, { line }] = [source.position(start), source.position(end)];
    const below = source.lines.slice(line, line + MOST_LINES);
    const index = below.findIndex((text) => !/^\s*(?:$|#|\/\/)/.test(text));
    const text = below[index] ?? "";
    const isFiller = indentationOf(text).length === column - 1 && FILLER.test(text.trim());
    return { start, end: isFiller ? source.lineSpan(line + index + 1).end : end };
  }

  /** The first offset that may yet be reported. */
  pending(): number | undefined {
    return this.#remarks.find(({ remark, isReported }) => remark !== "reason" && !isReported)?.start;
  }
}
