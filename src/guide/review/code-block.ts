import type { SteeredViolation } from "../../gate/steered-violation.js";
import type { Span } from "../../languages/source.js";
import type { BlockStart } from "../../stream/blocks.js";
import type { Line } from "../../stream/lines.js";
import type { BlockContext, PiecesContext } from "./block-context.js";
import { BlockShape } from "./block-shape.js";
import { CodeReview, checkCodeSize } from "./code.js";
import { isRejected, type Place, type ReviewedCode } from "./reviewed-code.js";
import { SourceMap } from "./source-map.js";
import { reviewWrittenCalls } from "./written-call.js";
import { reviewWrittenEdit } from "./written-edit.js";

/**
 * A block of the answer's text that has had its verdict. Its span is in that text, and includes its fences. Its own
 * report is that of its first rejected piece, or else of its first piece.
 */
export interface ReviewedBlock extends ReviewedCode, Span {
  /** The number of its first piece. */
  number: number;
  sourceMap: SourceMap;
  /** What its opening told, which `reviewBlockText` needs to judge its text again. */
  opening: BlockStart;
  /** Each piece of code in it. There are several if it is an edit or a call that touches several files. */
  pieces: readonly ReviewedCode[];
}

export function piecesOf(blocks: readonly ReviewedBlock[]): ReviewedCode[] {
  return blocks.flatMap(({ pieces }) => pieces);
}

/** Reviews one block of the answer's text, and keeps track of where in that text each of its lines is. */
export class BlockReview {
  readonly #code: CodeReview;
  readonly #sourceMap: SourceMap;
  readonly #shape: BlockShape;
  readonly #lines: string[] = [];
  /** How many of the lines have been read as code. The others wait until the block's shape is known. */
  #linesRead = 0;
  #length = 0;
  /** Lines that no rule applies to are released as they arrive. If an edit follows them, the block starts there. */
  #start: number;

  constructor(
    private readonly opening: BlockStart,
    readonly place: Place,
    private readonly context: BlockContext,
  ) {
    const { label, filename } = opening;
    this.#code = new CodeReview({ label, filename, definedNames: context.definedNames }, place, {
      ...context,
      onStatement: (read) => {
        this.#sourceMap.statementEnds(read.source.position(read.statement.end).line);
        context.onStatement(read);
      },
    });
    this.#sourceMap = new SourceMap(opening.marker, () => this.#code.parsed);
    this.#shape = new BlockShape(opening);
    this.#start = opening.start;
  }

  /** Whether it is settled that no rule applies to the block, so that its lines need not be held back. */
  get exempt(): boolean {
    return this.#shape.shape === "code" && this.#code.exempt;
  }

  /** The violations so far that reject the block. */
  get rejections(): readonly SteeredViolation[] {
    return this.#shape.shape === "code" ? this.#code.rejections : [];
  }

  /** Where in the answer's text the statements end that no rule can reject any more, or 0 if there are none. */
  get endOfSafeStatements(): number {
    return this.#sourceMap.endOfStatementsBy(this.#code.safeOffset);
  }

  line({ text, start, end }: Line): void {
    const wasExempt = this.exempt;
    this.#sourceMap.addLine(start, end);
    this.#lines.push(text);
    this.#length += text.length + 1;
    this.#shape.add(text);
    // A call written as JSON has a whole file on one line.
    checkCodeSize(this.#shape.shape === "call" ? "" : text, this.#length);
    if (this.#shape.shape === "code") this.#readAsCode();
    else if (wasExempt) this.#start = start;
  }

  /**
   * `tail` is set if the block was cut off, and is its unfinished last line. It gives nothing for a tool call that holds
   * no code.
   */
  close(end: number, tail: string | undefined): ReviewedBlock | Promise<ReviewedBlock | undefined> {
    const { shape } = this.#shape;
    return shape === "edit" || shape === "call" ? this.#closeAs(shape, end, tail) : this.#closeAsCode(end, tail);
  }

  /** Ends a block that is already rejected, without waiting for the rest of it. */
  abandon(end: number): ReviewedBlock {
    return this.#placed([this.#code.abandon()], end);
  }

  #readAsCode(): void {
    while (this.#linesRead < this.#lines.length) this.#code.line(this.#lines[this.#linesRead++] as string);
  }

  #closeAsCode(end: number, tail: string | undefined): ReviewedBlock | Promise<ReviewedBlock> {
    this.#readAsCode();
    const code = this.#code.close(tail);
    return code instanceof Promise ? code.then((settled) => this.#placed([settled], end)) : this.#placed([code], end);
  }

  async #closeAs(shape: "edit" | "call", end: number, tail: string | undefined): Promise<ReviewedBlock | undefined> {
    let { block } = this.place;
    const context: PiecesContext = {
      ...this.context,
      nextPlace: () => ({ attempt: this.place.attempt, block: block++ }),
    };
    const lines = tail ? [...this.#lines, tail] : this.#lines;
    const cutOff = tail !== undefined;
    const pieces = await (shape === "call"
      ? reviewWrittenCalls(lines.join("\n"), cutOff, context)
      : reviewWrittenEdit(lines, this.opening, cutOff, context));
    if (pieces.length > 0) return this.#placed(pieces, end);
    return this.opening.form === "fence" ? this.#closeAsCode(end, tail) : undefined;
  }

  #placed(pieces: readonly ReviewedCode[], end: number): ReviewedBlock {
    const { opening } = this;
    const main = pieces.find(isRejected) ?? (pieces[0] as ReviewedCode);
    // The source map knows the lines of whole code, but not those of a file inside an edit or a call.
    const rejections = main.rejections === this.#code.rejections ? main.rejections : [];
    const where = { number: this.place.block, start: this.#start, end, sourceMap: this.#sourceMap };
    return Object.assign(where, main, { rejections, opening, pieces });
  }
}
