import type { SteeredViolation } from "../../gate/steered-violation.js";
import { languageOfLines } from "../../languages/index.js";
import { type Span, splitLines } from "../../languages/source.js";
import type { BlockStart } from "../../stream/blocks.js";
import type { Line } from "../../stream/lines.js";
import { parsePatch, SEARCH_MARKER } from "../../tools/patches.js";
import { CodeReview, checkCodeSize } from "./code.js";
import type { DefinedNames } from "./defined-names.js";
import { reviewEdit } from "./edit.js";
import { announce, type Place, type ReviewContext, type ReviewedCode } from "./reviewed-code.js";
import { SourceMap } from "./source-map.js";
import { Workspace } from "./workspace.js";

/** A code block of the answer's text that has had its verdict. Its span is in that text, and includes its fences. */
export interface ReviewedBlock extends ReviewedCode, Span {
  number: number;
  sourceMap: SourceMap;
}

/** Reviews one code block of the answer's text, and keeps track of where in that text each of its lines is. */
export class BlockReview {
  readonly #code: CodeReview;
  readonly #sourceMap: SourceMap;
  /** The block's lines, if it has turned out to be a search/replace edit and not whole code. */
  #editLines: string[] | undefined;
  #length = 0;

  constructor(
    private readonly block: BlockStart,
    readonly place: Place,
    definedNames: DefinedNames,
    private readonly context: ReviewContext,
  ) {
    this.#code = new CodeReview({ label: block.label, filename: block.filename, definedNames }, place, {
      settings: context.settings,
      onStatement: (read) => {
        this.#sourceMap.statementEnds(read.source.position(read.statement.end).line);
        context.onStatement(read);
      },
    });
    this.#sourceMap = new SourceMap(block.marker, () => this.#code.parsed);
  }

  /** Whether it is settled that no rule applies to the block, so that its lines need not be held back. */
  get exempt(): boolean {
    return !this.#editLines && this.#code.exempt;
  }

  /** The violations so far that reject the block. */
  get rejections(): readonly SteeredViolation[] {
    return this.#code.rejections;
  }

  /** Where in the answer's text the statements end that no rule can reject any more, or 0 if there are none. */
  get endOfSafeStatements(): number {
    return this.#sourceMap.endOfStatementsBy(this.#code.safeOffset);
  }

  line({ text, start, end }: Line): void {
    this.#sourceMap.addLine(start, end);
    if (this.#length === 0 && SEARCH_MARKER.test(text)) this.#editLines = [];
    this.#length += text.length + 1;
    checkCodeSize(text, this.#length);
    if (this.#editLines) this.#editLines.push(text);
    else this.#code.line(text);
  }

  /** `tail` is set if the block was cut off, and is its unfinished last line. */
  close(end: number, tail: string | undefined): ReviewedBlock | Promise<ReviewedBlock> {
    const code = this.#editLines ? this.#reviewEdit([...this.#editLines, tail ?? ""]) : this.#code.close(tail);
    return code instanceof Promise ? code.then((settled) => this.#placed(settled, end)) : this.#placed(code, end);
  }

  /** Ends a block that is already rejected, without waiting for the rest of it. */
  abandon(end: number): ReviewedBlock {
    return this.#placed(this.#code.abandon(), end);
  }

  async #reviewEdit(lines: readonly string[]): Promise<ReviewedCode> {
    const { settings } = this.context;
    const changes = parsePatch(lines.join("\n"), "").flatMap((patch) => patch.changes);
    const label = this.block.label || languageOfLines(changes.flatMap((change) => splitLines(change.new)))?.name;
    const edit = { path: this.#code.filename, label: label ?? "", changes };
    return announce(await reviewEdit(edit, new Workspace(settings), settings), this.place, settings);
  }

  #placed(code: ReviewedCode, end: number): ReviewedBlock {
    return { ...code, number: this.place.block, start: this.block.start, end, sourceMap: this.#sourceMap };
  }
}
