import type { File } from "@babel/types";
import type { Completion } from "../excerpts/completion.js";
import type { CodeReader, Outline, ReadOptions } from "../language.js";
import { Source } from "../source.js";
import { observeUses } from "./conventions/index.js";
import { ScriptExcerpt } from "./excerpt/excerpt.js";
import type { Fact } from "./facts/fact.js";
import { FACTS } from "./facts/index.js";
import { observeOutline } from "./outline.js";
import { observeStyle } from "./style/observer.js";
import { type Failure, Parser, TOO_DEEP, wantsMore } from "./syntax/parse.js";
import { ReparseBuffer } from "./syntax/reparse-buffer.js";
import { salvage } from "./syntax/salvage.js";
import { Scanner } from "./syntax/scanner.js";
import type { Observer } from "./syntax/statement.js";
import { commentsOf, StepDispatcher } from "./syntax/step-dispatcher.js";
import { walk } from "./syntax/walk.js";

/** A longer buffer, as inside a huge object, is not parsed at every statement, so that the cost stays flat. */
const SHORT_BUFFER = 2000;
const REPARSE_RATIO = 8;
/** A later line could still put these right. */
const MAY_CLOSE_LATER = /^unterminated (?:template|comment|JSX)/;
/** Babel tries type arguments and arrows first. If they are unfinished, it blames the code for not being something else. */
const MAY_BACKTRACK = /<|=>\s*(?:\/[/*].*\s*)?$/;

/**
 * Lines in, statements out. At each line that may end a statement, the headers that are still open and the code since
 * the last statement are closed off and parsed, and the tree says what is settled.
 */
export class ScriptReader implements CodeReader {
  readonly source = new Source();
  readonly #parser: Parser;
  readonly #scanner: Scanner;
  readonly #buffer = new ReparseBuffer();
  readonly #observers: Observer[] = [];
  readonly #blocking: Observer[] = [];
  readonly #outline = observeOutline(this.source);
  readonly #dispatcher: StepDispatcher;
  /** How many lines have been scanned, and how much text since the last parse. */
  #scanned = 0;
  #unparsed = 0;
  /** How deep the brackets were at the last parse that succeeded. */
  #depth = 0;
  readonly #excerpt: ScriptExcerpt | undefined;
  /** `excerpt` means that the code is no program, but may be read in another way once all of it is there. */
  #state: "reading" | "unsure" | "excerpt" | "broken" = "reading";

  constructor(
    typed: boolean,
    private readonly options: ReadOptions,
  ) {
    this.#parser = new Parser(typed, options.filename, options.excerpt);
    this.#excerpt = options.excerpt ? new ScriptExcerpt(this.source, this.#parser, options) : undefined;
    this.#scanner = new Scanner(this.#parser.mayHoldJsx);
    for (const { name, blocking, report } of this.#excerpt?.facts ?? options.facts ?? []) {
      const observer = (FACTS[name] as Fact)(report, this.source, options);
      this.#observers.push(observer);
      if (blocking) this.#blocking.push(observer);
    }
    this.#observers.push(this.#outline, ...(options.style ? [observeStyle(options.style, this.source)] : []));
    if (options.onUse) this.#observers.push(observeUses(typed, this.source, options));
    this.#dispatcher = new StepDispatcher(this.source, this.#observers, (statement) =>
      options.onStatement?.(statement),
    );
  }

  line(text: string): void {
    this.source.add(text);
    if (!this.options.atOnce) this.#catchUp();
  }

  end(): void {
    if (this.#state === "broken") return;
    if (this.#state === "excerpt") {
      this.#endExcerpt();
      // Code that looked like data, as a bare block does, may be a program after all.
      this.#showProgram(undefined);
      return;
    }
    if (!this.options.atOnce) {
      const rest = this.#parseAndDispatch(this.#buffer.text, "", this.#buffer.locate, true);
      if (!("at" in rest)) {
        this.#showProgram(this.#buffer.length === this.source.length ? rest : undefined);
        return;
      }
    }
    const result = this.#parseAndDispatch(this.source.text, "", (offset) => offset, true);
    if (!("at" in result)) {
      this.#showProgram(result);
      return;
    }
    // What comes before the error counts, as it does in a stream.
    this.#catchUp();
    if (this.#excerpt) this.#endExcerpt(result);
    else this.#fail(result);
  }

  cutOff(tail: string): void {
    this.#catchUp();
    if (tail !== "") this.source.add(tail);
    if (this.#state === "broken") return;
    const from = Math.floor(this.#dispatcher.dispatchedTo);
    const { nodes, comments } = salvage(this.source.text.slice(from, -1), from, this.#parser);
    for (const observer of this.#observers) {
      for (const comment of comments) observer.comment?.(comment);
      for (const node of nodes) observer.visit?.(node);
    }
  }

  pending(): number {
    const { source } = this;
    const done = Math.floor(this.#dispatcher.dispatchedTo);
    const { line, column } = source.position(done);
    const restIsBlank = (source.lines[line - 1] ?? "").slice(column - 1).trim() === "";
    return Math.min(
      restIsBlank ? source.offsetOfLine(line + 1) : done,
      ...this.#blocking.map((observer) => observer.pending?.() ?? source.length),
    );
  }

  outline(): Outline {
    return this.#outline.outline;
  }

  completion(): Completion | undefined {
    return this.#excerpt?.completion();
  }

  /** A stream has kept no tree of all its code, so that is parsed once more, if an observer wants it. */
  #showProgram(parsed: File | undefined): void {
    if (!this.#observers.some((observer) => observer.program)) return;
    const file = parsed ?? this.#parser.parse(this.source.text);
    if (!("at" in file)) for (const observer of this.#observers) observer.program?.(file);
  }

  /** `plain` is why the code is no program, if that is known. */
  #endExcerpt(plain?: Failure): void {
    const failure = this.#state === "broken" ? undefined : this.#excerpt?.end(this.#dispatcher.dispatchedTo, plain);
    if (failure) this.#fail(failure);
    else for (const observer of this.#observers) observer.pieces?.(this.#excerpt?.readings ?? []);
  }

  #catchUp(): void {
    const { lines } = this.source;
    while (this.#scanned < lines.length && this.#state !== "broken" && this.#state !== "excerpt") {
      const text = lines[this.#scanned++] as string;
      if (this.#scanner.depth === 0 && this.#excerpt?.startsData(text)) {
        this.#state = "excerpt";
        return;
      }
      this.#scanner.line(text);
      this.#buffer.add(`${text}\n`);
      this.#unparsed += text.length + 1;
      if (this.#scanner.atBoundary && this.#buffer.length <= SHORT_BUFFER + REPARSE_RATIO * this.#unparsed)
        this.#advance();
    }
  }

  #advance(): void {
    const buffer = this.#buffer;
    const { closers, depth } = this.#scanner;
    this.#unparsed = 0;
    const { text } = buffer;
    const result = this.#parseAndDispatch(text, closers, buffer.locate, false);
    if (!("at" in result)) {
      this.#depth = depth;
      return;
    }
    // With brackets open that have never parsed, the closers may be to blame.
    if (
      this.#state === "unsure" ||
      depth > this.#depth ||
      result.at >= text.trimEnd().length ||
      MAY_CLOSE_LATER.test(result.reason)
    )
      return;
    const unsettled = this.source.slice({
      start: Math.floor(this.#dispatcher.dispatchedTo),
      end: this.source.offsetOfLine(this.#scanned + 1),
    });
    // Code that has parsed before is blamed only when Babel has backtracked into it.
    if (MAY_BACKTRACK.test(unsettled) || buffer.locate(result.at) < Math.floor(this.#dispatcher.dispatchedTo)) return;
    const code = `${this.source.lines.slice(0, this.#scanned).join("\n")}\n`;
    const proof = this.#parser.parse(code);
    if ("at" in proof && proof.at === buffer.locate(result.at) && !wantsMore(proof)) {
      if (this.#excerpt?.maySave(this.#scanned, proof)) this.#state = "excerpt";
      else this.#fail(proof);
    } else if (!wantsMore(result)) this.#state = "unsure";
  }

  /** Parses `text`, dispatches the steps that it settles, and drops the finished statements from the buffer. */
  #parseAndDispatch(text: string, closers: string, locate: (offset: number) => number, final: boolean): File | Failure {
    const file = this.#parser.parse(text + closers);
    if ("at" in file) return file;
    let walked: ReturnType<typeof walk>;
    try {
      walked = walk(file, text + closers, locate);
    } catch (error) {
      if (error instanceof RangeError) return { at: 0, reason: TOO_DEEP };
      throw error;
    }
    const settled = final ? Number.POSITIVE_INFINITY : locate(endOfLastToken(text, file) - 1) + 1;
    this.#dispatcher.dispatch(walked.steps, commentsOf(file, locate), settled);
    for (const starts of final ? [] : walked.bodies) {
      // The last statement stays: an `else`, or the rest of an expression, may follow it.
      const end = starts.findLast((start) => start < this.#dispatcher.dispatchedTo);
      if (end !== undefined && end > (starts[0] as number)) this.#buffer.remove({ start: starts[0] as number, end });
    }
    return file;
  }

  #fail({ at, reason }: Failure): void {
    if (this.#state === "broken") return;
    this.#state = "broken";
    const start = Math.max(0, Math.min(at, this.source.text.trimEnd().length - 1));
    this.options.onSyntaxError({ start, end: start + 1, values: { reason } });
  }
}

function endOfLastToken(text: string, { comments }: File): number {
  let end = text.trimEnd().length;
  for (const { start = 0, end: after = 0 } of comments?.toReversed() ?? []) {
    if (after < end) break;
    end = text.slice(0, start).trimEnd().length;
  }
  return end;
}
