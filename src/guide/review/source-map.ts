import type { SteeredViolation } from "../../gate/steered-violation.js";
import { indentationOf } from "../../languages/source.js";
import type { ParsedCode } from "./reviewed-code.js";

/** Where to cut an answer's text so that a model can go on from there, and what to write at the cut. */
export interface Cut {
  at: number;
  text: string;
  /** The line of the block on which the cut falls. */
  line: number;
}

/**
 * Ties the code of a block, as it was judged, to the answer's text. The two differ, since a reader is not shown the
 * fence's margin, a transcript's prompts or the line endings.
 */
export class SourceMap {
  /** Where each line of code starts in the answer's text, and then where the next one will. */
  readonly #lineStarts: number[] = [];
  /** The lines, from 1, that no earlier statement runs into. */
  readonly #boundaries = [1];

  constructor(
    /** The backticks or tildes of the block's fence, or empty if it has none. */
    readonly marker: string,
    /** Gives the code so far, once its language is known. */
    private readonly parsed: () => ParsedCode | undefined,
  ) {}

  addLine(start: number, end: number): void {
    if (this.#lineStarts.length === 0) this.#lineStarts.push(start);
    this.#lineStarts.push(end);
  }

  statementEnds(line: number): void {
    if (line >= (this.#boundaries.at(-1) as number)) this.#boundaries.push(line + 1);
  }

  /** Where in the answer's text the statements end that are over by an offset in the code, or 0 if none is. */
  endOfStatementsBy(offset: number): number {
    const source = offset > 0 ? this.parsed()?.source : undefined;
    const line = source && this.#boundaries.findLast((boundary) => source.offsetOfLine(boundary) <= offset);
    return line && line > 1 ? this.#startOf(line) : 0;
  }

  /** The cut that a violation asks for, or the one `stepsBack` statements before it. It is never before `floor`. */
  cut(steered: SteeredViolation, answer: string, floor: number, stepsBack: number): Cut {
    const { source } = this.parsed() as ParsedCode;
    const { line, column } = source.position(steered.at);
    const own = this.#boundaries.findLastIndex((boundary) => boundary <= line);
    const lowest = this.#boundaries.findIndex((boundary) => this.#startOf(boundary) >= floor);
    if (lowest < 0) return { at: floor, text: "", line };
    const index = Math.max(own - stepsBack, lowest);
    const boundary = this.#boundaries[index] as number;
    const first = this.#firstLineOfCode(boundary, line);
    const beforeStatement = { at: this.#startOf(first), text: "", line: first };
    if (index !== own) return beforeStatement;
    if (steered.close) return { at: this.#startOf(boundary), text: this.#closingFence(answer), line: boundary };
    if (!steered.wholeStatement)
      return this.#cutInLine(line, column - 1, steered.text ?? "", answer) ?? beforeStatement;
    const indentation = indentationOf(source.lines[first - 1] ?? "").length;
    return (steered.text && this.#cutInLine(first, indentation, steered.text, answer)) || beforeStatement;
  }

  #startOf(line: number): number {
    return this.#lineStarts[line - 1] ?? this.#lineStarts.at(-1) ?? 0;
  }

  /** Skips the comments and blank lines from `boundary` on, so that a cut keeps them. */
  #firstLineOfCode(boundary: number, limit: number): number {
    const { language, source } = this.parsed() as ParsedCode;
    let line = boundary;
    while (line < limit && language.opens(source.lines[line - 1] ?? "") === undefined) line++;
    return line;
  }

  /**
   * What the answer's text has before a line's code, such as the indentation of a list item. It returns nothing if the
   * reader rewrote the line, as it does with printed output.
   */
  #margin(line: number, answer: string): string | undefined {
    const written = answer.slice(this.#startOf(line), this.#startOf(line + 1)).replace(/\r?\n$|\r$/, "");
    const judged = this.parsed()?.source.lines[line - 1] ?? "";
    return written.endsWith(judged) ? written.slice(0, written.length - judged.length) : undefined;
  }

  #cutInLine(line: number, column: number, text: string, answer: string): Cut | undefined {
    const margin = this.#margin(line, answer);
    if (margin === undefined) return undefined;
    const at = this.#startOf(line) + margin.length + column;
    // The model's next token brings its own leading space, so the cut must not end in one.
    const spaces = text === "" ? (/[ \t]*$/.exec(answer.slice(this.#startOf(line), at))?.[0].length ?? 0) : 0;
    return { at: at - spaces, text: text.replace(/\n(?!$)/g, `\n${margin}`), line };
  }

  #closingFence(answer: string): string {
    return this.marker && `${/^[ \t>]*/.exec(this.#margin(1, answer) ?? "")?.[0]}${this.marker}\n`;
  }
}
