import type { SteeredViolation } from "../gate/steered-violation.js";
import type { Language } from "../languages/language.js";
import { indentationOf, type Source } from "../languages/source.js";

/** Where to cut an answer, and what to write there. */
export interface Cut {
  at: number;
  text: string;
  /** The line of the block on which it falls. */
  line: number;
}

/** Ties the code of a block, as it was judged, to its place in the answer. */
export class Trace {
  /** The blocking ones. */
  readonly faults: SteeredViolation[] = [];
  /** Where each line of code starts in the answer, and where the next one will. */
  readonly #starts: number[] = [];
  /** The lines that no statement runs into, from 1. */
  readonly #boundaries = [1];
  /** Set once the block is known to be checked. */
  code: { language: Language; source: Source } | undefined;

  constructor(
    /** The block's fence; empty if it has none. */
    readonly marker: string,
  ) {}

  line(start: number, end: number): void {
    if (this.#starts.length === 0) this.#starts.push(start);
    this.#starts.push(end);
  }

  statementEnds(line: number): void {
    if (line >= (this.#boundaries.at(-1) as number)) this.#boundaries.push(line + 1);
  }

  /** Where in the answer the statements end that are over by an offset in the code. 0 if none is. */
  endOfStatementsBy(offset: number): number {
    const source = offset > 0 ? this.code?.source : undefined;
    const line = source && this.#boundaries.findLast((boundary) => source.offsetOfLine(boundary) <= offset);
    return line && line > 1 ? this.#startOf(line) : 0;
  }

  /** The cut that a fault asks for, or one a number of statements before it. It is never before `floor`. */
  cut(fault: SteeredViolation, answer: string, floor: number, stepsBack: number): Cut {
    const source = this.code?.source as Source;
    const { line, column } = source.position(fault.at);
    const own = this.#boundaries.findLastIndex((boundary) => boundary <= line);
    const lowest = this.#boundaries.findIndex((boundary) => this.#startOf(boundary) >= floor);
    if (lowest < 0) return { at: floor, text: "", line };
    const index = Math.max(own - stepsBack, lowest);
    const boundary = this.#boundaries[index] as number;
    const opening = this.#openingLine(boundary, line);
    const plain = { at: this.#startOf(opening), text: "", line: opening };
    if (index !== own) return plain;
    if (fault.close) return { at: this.#startOf(boundary), text: this.#closingFence(answer), line: boundary };
    if (!fault.wholeStatement) return this.#within(line, column - 1, fault.text ?? "", answer) ?? plain;
    const indentation = indentationOf(source.lines[opening - 1] ?? "").length;
    return (fault.text && this.#within(opening, indentation, fault.text, answer)) || plain;
  }

  #startOf(line: number): number {
    return this.#starts[line - 1] ?? this.#starts.at(-1) ?? 0;
  }

  /** The first line of code from `boundary` on. The comments and blank lines above it are kept. */
  #openingLine(boundary: number, limit: number): number {
    let line = boundary;
    while (line < limit && this.code?.language.opens(this.code.source.lines[line - 1] ?? "") === undefined) line++;
    return line;
  }

  /** What the answer has before a line's code: the indentation of a list item, say. Nothing if the line was rewritten. */
  #margin(line: number, answer: string): string | undefined {
    const written = answer.slice(this.#startOf(line), this.#startOf(line + 1)).replace(/\r?\n$|\r$/, "");
    const judged = this.code?.source.lines[line - 1] ?? "";
    return written.endsWith(judged) ? written.slice(0, written.length - judged.length) : undefined;
  }

  #within(line: number, column: number, text: string, answer: string): Cut | undefined {
    const margin = this.#margin(line, answer);
    if (margin === undefined) return undefined;
    const at = this.#startOf(line) + margin.length + column;
    // The next token brings its own leading space.
    const spaces = text === "" ? (/[ \t]*$/.exec(answer.slice(this.#startOf(line), at))?.[0].length ?? 0) : 0;
    return { at: at - spaces, text: text.replace(/\n(?!$)/g, `\n${margin}`), line };
  }

  #closingFence(answer: string): string {
    return this.marker && `${/^[ \t>]*/.exec(this.#margin(1, answer) ?? "")?.[0]}${this.marker}\n`;
  }
}
