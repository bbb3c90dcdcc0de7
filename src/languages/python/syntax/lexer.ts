import { indentationOf, type Span } from "../../source.js";
import { fail } from "./fault.js";
import { endOfEscape, type Quoting, quotingAt, STRING_PREFIX } from "./quoting.js";
import { CLOSERS, endOfName, KEYWORDS, numberAt, operatorAt, type Token } from "./tokens.js";

export interface Comment extends Span {
  /** The comment's text, with the `#` that starts it. */
  text: string;
  ownLine: boolean;
  inBrackets: boolean;
}

/** An open string, or an open `{field}` of an f-string, whose `spec` is the part after the colon. */
interface Frame {
  part: "text" | "field" | "spec";
  quoting: Quoting;
  start: number;
  /** In a field: the bracket depth at which `}` and `:` belong to the f-string, not to the expression. */
  depth: number;
  /** Inside a string literal that spans lines, this is its text on the earlier lines. */
  earlier: string;
}

/** CPython's own limit. */
const MAX_BRACKETS = 200;

/** Turns physical lines into the tokens of logical lines. */
export class Lexer {
  /** The indentation of the logical line being read. */
  indentation = "";
  #tokens: Token[] = [];
  readonly #brackets: Token[] = [];
  readonly #frames: Frame[] = [];
  /** The last line ended in a backslash. */
  #continued = false;
  #line = "";
  #offset = 0;
  #leads = true;

  constructor(
    private readonly onComment?: (comment: Comment) => void,
    /** In an excerpt, `…` is an ellipsis, and a closing bracket with no opening one is left for the parser to judge. */
    private readonly excerpt = false,
  ) {}

  /** Whether the next line starts a statement. */
  get idle(): boolean {
    return !this.#continued && this.#brackets.length === 0 && this.#frames.length === 0;
  }

  get inString(): boolean {
    return this.#frames.length > 0;
  }

  /** Returns the tokens of the logical line that `line` completes, if it completes one. */
  scan(line: string, offset: number): Token[] | undefined {
    let index = 0;
    if (this.idle) {
      this.indentation = indentationOf(line);
      index = this.indentation.length;
    }
    this.#line = line;
    this.#offset = offset;
    this.#continued = false;
    this.#leads = this.#frames.length === 0;
    if (line.includes("\0")) this.#fail("source code cannot contain null bytes", line.indexOf("\0"));

    do {
      const frame = this.#frames[this.#frames.length - 1];
      index = frame && frame.part !== "field" ? this.#scanText(index, frame) : this.#scanCode(index, frame);
    } while (index <= line.length);

    if (!this.idle || this.#tokens.length === 0) return undefined;
    const tokens = this.#tokens;
    this.#tokens = [];
    return tokens;
  }

  end(): void {
    const frame = this.#frames.at(-1);
    if (frame) fail("unterminated string literal", { start: frame.start, end: frame.start + 1 });
    const bracket = this.#brackets.at(-1);
    if (bracket) fail(`'${bracket.text}' was never closed`, bracket);
    if (this.#continued) this.#fail("the code ends after a line continuation", this.#line.length - 1);
  }

  /** The tokens of an unfinished logical line. An open plain string is closed where it stands. */
  unfinished(): Token[] {
    const frame = this.#frames.at(-1);
    if (!frame || frame.quoting.formatted) return this.#tokens;
    const text = frame.earlier.trimEnd() + frame.quoting.quote;
    const end = this.#offset + this.#line.length;
    return [...this.#tokens, { kind: "string", text, start: frame.start, end, leads: false }];
  }

  /** Scans until the line ends (returning past its end) or a string's text begins. */
  #scanCode(from: number, field: Frame | undefined): number {
    const line = this.#line;
    let index = from;
    while (index < line.length) {
      const code = line.charCodeAt(index);
      if (code === 32 || code === 9 || code === 12) {
        index++;
      } else if (code === 35) {
        const span = { start: this.#offset + index, end: this.#offset + line.length };
        this.onComment?.({
          text: line.slice(index),
          ownLine: this.#leads,
          inBrackets: this.#brackets.length > 0,
          ...span,
        });
        break;
      } else if (code === 34 || code === 39) {
        return this.#openString(index, index);
      } else if (isDigit(code) || (code === 46 && isDigit(line.charCodeAt(index + 1)))) {
        index = this.#push("number", numberAt(line, index) ?? this.#fail("invalid number", index), index);
      } else if (code === 92) {
        if (index + 1 < line.length) this.#fail("unexpected character after a line continuation", index);
        this.#continued = true;
        break;
      } else if (field?.depth === this.#brackets.length && (code === 58 || code === 125)) {
        if (code === 125) return this.#closeField(index);
        field.part = "spec";
        return this.#push(":", ":", index);
      } else {
        const end = endOfName(line, index);
        if (end === index) {
          index = this.#scanOperator(index);
          continue;
        }
        const word = line.slice(index, end);
        if ((line[end] === '"' || line[end] === "'") && STRING_PREFIX.test(word)) return this.#openString(index, end);
        index = this.#push(KEYWORDS.get(word) ?? "name", word, index);
      }
    }
    return line.length + 1;
  }

  #scanOperator(index: number): number {
    if (this.excerpt && this.#line[index] === "…") return this.#push("...", "…", index);
    const operator = operatorAt(this.#line, index);
    if (!operator) {
      const code = this.#line.codePointAt(index) ?? 0;
      this.#fail(`invalid character U+${code.toString(16).toUpperCase().padStart(4, "0")}`, index);
    }
    if (operator === "(" || operator === "[" || operator === "{") return this.#openBracket(operator, index);
    if (operator === ")" || operator === "]" || operator === "}") {
      const open = this.#brackets.pop();
      if (!open && this.excerpt) return this.#push(operator, operator, index);
      if (!open) this.#fail(`unmatched '${operator}'`, index);
      if (CLOSERS[open.kind] !== operator) this.#fail(`'${operator}' does not match '${open.kind}'`, index);
    }
    return this.#push(operator, operator, index);
  }

  #openBracket(bracket: string, index: number): number {
    const end = this.#push(bracket, bracket, index);
    if (this.#brackets.push(this.#tokens[this.#tokens.length - 1] as Token) > MAX_BRACKETS) {
      this.#fail("too many nested brackets", index);
    }
    return end;
  }

  #openString(start: number, quoteIndex: number): number {
    const quoting = quotingAt(this.#line, quoteIndex, this.#line.slice(start, quoteIndex));
    const end = quoteIndex + quoting.quote.length;
    const opening = this.#line.slice(start, end);
    this.#frames.push({ part: "text", quoting, start: this.#offset + start, depth: 0, earlier: opening });
    return quoting.formatted ? this.#push("f-start", opening, start) : end;
  }

  /** Scans until the line ends (returning past its end), the string ends or a field begins. */
  #scanText(from: number, frame: Frame): number {
    const line = this.#line;
    const { quote, formatted, bytes } = frame.quoting;
    const quoteCode = quote.charCodeAt(0);
    let index = from;
    while (index < line.length) {
      const code = line.charCodeAt(index);
      if (code === 92) {
        index = endOfEscape(line, index, frame.quoting) ?? this.#fail("malformed escape sequence", index);
      } else if (code === quoteCode && line.startsWith(quote, index)) {
        return this.#closeString(from, index, frame);
      } else if (formatted && (code === 123 || code === 125)) {
        if (frame.part === "text" && line.charCodeAt(index + 1) === code) index += 2;
        else return this.#brace(from, index, frame);
      } else {
        if (code > 127 && bytes) this.#fail("bytes can only contain ASCII characters", index);
        index++;
      }
    }
    frame.earlier += `${line.slice(from)}\n`;
    // A final backslash leaves the index past the end of the line.
    if (quote.length === 1 && index === line.length) {
      fail("unterminated string literal", { start: frame.start, end: this.#offset + line.length });
    }
    return line.length + 1;
  }

  #brace(from: number, index: number, frame: Frame): number {
    if (this.#line[index] === "}") {
      if (frame.part === "text") this.#fail("a single '}' is not allowed in an f-string", index);
      return this.#closeField(index);
    }
    frame.earlier += `${this.#line.slice(from, index)}{}`;
    const end = this.#openBracket("{", index);
    this.#frames.push({ ...frame, part: "field", depth: this.#brackets.length, earlier: "" });
    return end;
  }

  #closeField(index: number): number {
    this.#frames.pop();
    this.#brackets.pop();
    return this.#push("}", "}", index);
  }

  /** The `f-end` token's text is the whole f-string with its fields left empty. */
  #closeString(from: number, index: number, frame: Frame): number {
    if (frame.part === "spec") this.#fail("expected '}' in the f-string", index);
    this.#frames.pop();
    const { formatted, quote } = frame.quoting;
    const end = index + quote.length;
    this.#tokens.push({
      kind: formatted ? "f-end" : "string",
      text: frame.earlier + this.#line.slice(from, end),
      start: formatted ? this.#offset + index : frame.start,
      end: this.#offset + end,
      leads: this.#leads,
    });
    this.#leads = false;
    return end;
  }

  #push(kind: string, text: string, index: number): number {
    const start = this.#offset + index;
    this.#tokens.push({ kind, text, start, end: start + text.length, leads: this.#leads });
    this.#leads = false;
    return index + text.length;
  }

  #fail(reason: string, index: number): never {
    fail(reason, { start: this.#offset + index, end: this.#offset + index + 1 });
  }
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}
