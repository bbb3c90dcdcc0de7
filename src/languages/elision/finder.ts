import type { RawViolation } from "../language.js";
import type { Source, Span } from "../source.js";
import { commentOfEscapedLines } from "./escaped-lines.js";
import { besideSpan, PLACE, type Place, placeOf, trailsCode } from "./place.js";
import { isLoneEllipsis, isSetOff, lowestPlaceOfElision } from "./wording.js";

const LEFT_OUT = {
  problem: "a comment stands in for code that was left out",
  cure: "Write the omitted code out in full, and delete the comment.",
};
const ESCAPED = {
  problem: String.raw`the line breaks were escaped twice and arrived as the characters \n, so all the code is one comment`,
  cure: "Write the code again with real line breaks.",
};

const UNFINISHED_SENTENCE = /^(?:#|\/\/).*[\p{L},]$/u;

const couldBeElision = (line: string): boolean => isLoneEllipsis(line) || lowestPlaceOfElision(line) !== undefined;

/** Finds the comments and bare strings that stand in for code. A language's fact tells it what the reader has read. */
export class ElisionFinder {
  /** Those that are elisions only in some places, until the code after them shows their place. */
  readonly #waiting: { span: Span; lowest: Place }[] = [];
  #lastCommentLine = -1;
  #hasStatements = false;

  constructor(
    private readonly source: Source,
    private readonly report: (raw: RawViolation) => void,
  ) {}

  /** `inBody` tells that the comment stands where statements do, and not among the entries of a list. */
  comment(span: Span, text: string, inBody: boolean): void {
    const { line } = this.source.position(span.start);
    const underComment = line === this.#lastCommentLine + 1;
    this.#lastCommentLine = line;
    if (isLoneEllipsis(text)) {
      // Under another comment, a lone ellipsis only shortens some output; in a list, it shows where an entry goes.
      if (inBody && !underComment) this.#found(span);
      return;
    }
    const lowest = lowestPlaceOfElision(text);
    if (lowest === undefined) return;
    const above = underComment ? (this.source.lines[line - 2] ?? "").trim() : "";
    const endsSentence = /^\s*\p{Ll}/u.test(text) && UNFINISHED_SENTENCE.test(above) && !isSetOff(text);
    if (!endsSentence || couldBeElision(above)) this.#consider(span, lowest);
  }

  /** A string that stands as a statement. */
  string(span: Span, text: string): void {
    this.#consider(span, lowestPlaceOfElision(text));
  }

  /** A docstring or a doc comment describes its code, even with no body under it, so its place tells nothing. */
  documentation(span: Span, text: string): void {
    const lowest = lowestPlaceOfElision(text);
    if (lowest !== undefined && (lowest <= PLACE.heading || isSetOff(text))) this.#consider(span, lowest);
  }

  /** The reader has read code up to this offset, which shows the place of all that comes before it. */
  code(end: number): void {
    this.#hasStatements = true;
    this.#settle(end);
  }

  end(): void {
    this.#settle(Number.POSITIVE_INFINITY);
    const comment = this.#hasStatements ? undefined : commentOfEscapedLines(this.source);
    if (comment) this.report({ ...comment, values: ESCAPED });
  }

  /** The first offset that may yet be reported. */
  pending(): number {
    return this.#hasStatements ? (this.#waiting[0]?.span.start ?? this.source.length) : 0;
  }

  #consider(span: Span, lowest: Place | undefined): void {
    if (lowest === undefined) return;
    if (lowest > PLACE.heading) {
      this.#waiting.push({ span, lowest });
      return;
    }
    const { before, after } = besideSpan(this.source, span);
    if (lowest === PLACE.trailing || !(trailsCode(before) || /^\w/.test(after))) this.#found(span);
  }

  #settle(upTo: number): void {
    if (this.#waiting.length === 0) return;
    const settled = this.#waiting.findLastIndex(({ span }) => span.end < upTo) + 1;
    for (const { span, lowest } of this.#waiting.splice(0, settled)) {
      if (placeOf(this.source, span, couldBeElision) >= lowest) this.#found(span);
    }
  }

  #found({ start, end }: Span): void {
    this.report({ start, end, values: LEFT_OUT });
  }
}
