import {
  announcesOutput,
  isErrorReport,
  isPrintedOutput,
  isPrintedValue,
  looksLikeCode,
} from "../excerpts/printed-output.js";
import type { Source } from "../source.js";
import type { SyntaxFault } from "./syntax/fault.js";

const FRAME = /^\s*File "[^"]*", line \d+/;

/** Tells which lines of a snippet are what a program printed. */
export class OutputLines {
  /** No code has come yet, or none since a heading such as `# Output:`. */
  #expectsOutput = true;
  /** The index of the first line of the statement that is being read. */
  #from = 0;
  #afterFrame = false;

  constructor(private readonly source: Source) {}

  /** Takes the newest line, if it would start a statement. Returns whether it is a traceback's, and so not to be parsed. */
  startStatement(text: string): boolean {
    const { lines } = this.source;
    if (this.#expectsOutput && lines.slice(this.#from, -1).some(looksLikeCode)) this.#expectsOutput = false;
    this.#from = lines.length - 1;
    const isQuoted = this.#afterFrame && /^\s/.test(text);
    this.#afterFrame = FRAME.test(text);
    if (isQuoted || this.#afterFrame) this.#from++;
    const isHeading = announcesOutput(text);
    this.#expectsOutput ||= isHeading || this.#afterFrame;
    return isQuoted || this.#afterFrame || (isHeading && /^\w.*:\s*$/.test(text));
  }

  /** The indexes of the lines of a statement that does not parse, if they are output. */
  explain({ reason, start }: SyntaxFault): number[] | undefined {
    const lines = this.source.lines.slice(this.#from);
    const isReport = isErrorReport(lines[0] ?? "");
    if (start < this.source.offsetOfLine(this.#from + 1)) return undefined;
    const indexes = lines.map((_, index) => this.#from + index);
    if (isPrintedValue(lines)) return indexes;
    if (!isReport && (!this.#expectsOutput || /does not match|never closed/.test(reason))) return undefined;
    return isPrintedOutput(lines) ? indexes : undefined;
  }
}
