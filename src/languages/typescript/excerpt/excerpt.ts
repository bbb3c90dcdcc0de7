import { Completion, type Patch, patchesBetween } from "../../excerpts/completion.js";
import { isHole } from "../../excerpts/holes.js";
import { announcesOutput, isErrorReport, isPrintedOutput, looksLikeCode } from "../../excerpts/printed-output.js";
import type { FactRequest, ReadOptions, StyleSink } from "../../language.js";
import { type Source, splitLines } from "../../source.js";
import type { Fact } from "../facts/fact.js";
import { FACTS } from "../facts/index.js";
import { observeStyle } from "../style/observer.js";
import type { Failure, Parser } from "../syntax/parse.js";
import type { Comment, Observer } from "../syntax/statement.js";
import { commentsOf, StepDispatcher } from "../syntax/step-dispatcher.js";
import { walk } from "../syntax/walk.js";
import { startsMarkup } from "./page.js";
import { cutIntoPieces, joinPieces, type Piece } from "./pieces.js";
import { findReading, type Reading, STARTS_DATA } from "./readings.js";
import { versionsOf } from "./versions.js";

/** How each piece of an excerpt is read, as far as the first that has no reading. */
interface Outcome {
  readings: Reading[];
  printed: Piece[];
  failure?: Failure;
}

/** Judges a snippet that is no program. Each line is parsed in a fixed number of surroundings at most. */
export class ScriptExcerpt {
  /** The caller's facts. Code that was first read as a program is seen again, so each reports a place only once. */
  readonly facts: readonly FactRequest[];
  #outcome: Outcome | undefined;

  constructor(
    private readonly source: Source,
    private readonly parser: Parser,
    private readonly options: ReadOptions,
  ) {
    this.facts = (options.facts ?? []).map((fact) => {
      const reported = new Set<number>();
      return { ...fact, report: (raw) => reported.has(raw.start) || (reported.add(raw.start) && fact.report(raw)) };
    });
  }

  /** Whether a line at the top level is better read as data or as a page, though it might parse as a statement. */
  startsData(line: string): boolean {
    if (startsMarkup(line)) return true;
    const above = this.source.lines.at(-2) ?? "";
    // A brace under a header opens that header's body.
    return STARTS_DATA.test(line) && !(line.trim() === "{" && /^\s*[^\s/].*[^;}\s]\s*$/.test(above));
  }

  /** Whether some reading gets past the error that the first `count` lines have as a program. */
  maySave(count: number, plain: Failure): boolean {
    const lines = this.source.lines.slice(0, count);
    const { failure } = this.#read(lines, true);
    if (!failure || failure.at > plain.at) return true;
    // Whether text is printed output, or elements side by side, may show only in later lines.
    return !lines.some(looksLikeCode) || lines.some((line) => announcesOutput(line) || line.startsWith("<"));
  }

  /**
   * Shows the rules all of the code, and returns the error if a part of it has no reading. The statements up to
   * `announcedTo` have been announced and scored already. `plain` is the error that the code has as a program.
   */
  end(announcedTo: number, plain: Failure | undefined): Failure | undefined {
    const outcome = this.#read(this.source.lines, false);
    this.#outcome = outcome;
    for (const reading of outcome.readings) this.#dispatch(reading, announcedTo);
    const observers = this.#observers();
    for (const comment of outcome.printed.flatMap((piece) => this.#linesAsComments(piece, () => true)))
      for (const observer of observers) observer.comment?.(comment);
    const { failure } = outcome;
    return failure && plain && plain.at >= failure.at ? plain : failure;
  }

  /** After `end`, how each piece was read. */
  get readings(): readonly Reading[] {
    return this.#outcome?.readings ?? [];
  }

  completion(): Completion | undefined {
    if (!this.#outcome) return undefined;
    const code = this.source.text;
    const patches: Patch[] = [];
    for (const { piece, before, after } of this.#outcome.readings) {
      const { start, text } = piece;
      const end = start + text.length;
      if (before) patches.push({ start, end: start, text: before.endsWith("{") ? `${before}\n` : before });
      for (const patch of patchesBetween(code.slice(start, end), text, start)) patches.push(patch);
      if (before || after) patches.push({ start: end, end, text: `${after};\n` });
    }
    for (const { start } of this.#outcome.printed.flatMap((piece) => this.#linesAsComments(piece, () => true)))
      patches.push({ start, end: start, text: "// " });
    return new Completion(code, patches);
  }

  /** The outcome of the first version of the lines that can be read, or else of the one that got furthest. */
  #read(lines: readonly string[], unfinished: boolean): Outcome {
    let furthest: Outcome | undefined;
    for (const version of versionsOf(lines)) {
      const outcome = this.#readVersion(version, unfinished);
      if (!outcome.failure) return outcome;
      if (outcome.failure.at > (furthest?.failure?.at ?? -1)) furthest = outcome;
      furthest ??= outcome;
    }
    return furthest as Outcome;
  }

  #readVersion(lines: readonly string[], unfinished: boolean): Outcome {
    const outcome: Outcome = { readings: [], printed: [] };
    let expectsOutput = true;
    for (const paragraphs of cutIntoPieces(lines)) {
      const whole = findReading(joinPieces(paragraphs), this.parser, unfinished);
      if (!("at" in whole)) {
        outcome.readings.push(whole);
        continue;
      }
      for (const piece of paragraphs) {
        const reading = paragraphs.length > 1 ? findReading(piece, this.parser, unfinished) : whole;
        const written = splitLines(this.source.slice({ start: piece.start, end: piece.start + piece.text.length - 1 }));
        const isExpected = expectsOutput || announcesOutput(written[0] ?? "") || isErrorReport(written[0] ?? "");
        if (!("at" in reading)) outcome.readings.push(reading);
        else if (isExpected && isPrintedOutput(written) && hasPairedBrackets(written)) outcome.printed.push(piece);
        else return { ...outcome, failure: whole.at > reading.at ? whole : reading };
        for (const line of written) expectsOutput = announcesOutput(line) || (expectsOutput && !looksLikeCode(line));
      }
    }
    return outcome;
  }

  #observers(): Observer[] {
    return this.facts.map(({ name, report }) => (FACTS[name] as Fact)(report, this.source, this.options));
  }

  #dispatch({ piece, before, after, file }: Reading, announcedTo: number): void {
    const { source, options } = this;
    const last = piece.start + Math.max(0, piece.text.trimEnd().length - 1);
    // The surroundings have no place in the code, so their offsets fall on the piece's two ends.
    const locate = (offset: number): number => Math.min(piece.start + Math.max(0, offset - before.length), last);
    const style = options.style ? [observeStyle(sinkFrom(announcedTo, options.style), source)] : [];
    const dispatcher = new StepDispatcher(source, [...this.#observers(), ...style], (statement) => {
      const isOwn = statement.end > piece.start + 1 && statement.start < last;
      if (isOwn && statement.end > announcedTo) options.onStatement?.(statement);
    });
    dispatcher.dispatchedTo = -1;
    // The rules see a hole as a comment, so that it can be reported as an elision. So they do a page's markup and a
    // session's output, since a secret in them is still a secret.
    const comments = [...commentsOf(file, locate), ...this.#linesAsComments(piece, isLeftOut)];
    dispatcher.dispatch(
      walk(file, before + piece.text + after, locate).steps,
      comments.sort((a, b) => a.start - b.start),
      Number.POSITIVE_INFINITY,
    );
  }

  #linesAsComments({ start, text }: Piece, wanted: (line: string, read: string) => boolean): Comment[] {
    const first = this.source.position(start).line;
    return splitLines(text).flatMap((read, index) => {
      const span = this.source.lineSpan(first + index);
      const line = this.source.slice(span);
      return wanted(line, read) ? [{ ...span, text: line, block: false }] : [];
    });
  }
}

/** Whether a line is a hole, or has been blanked in the text that was `read`. */
function isLeftOut(line: string, read: string): boolean {
  return isHole(line) || (read.trim() === "" && /\w/.test(line));
}

function hasPairedBrackets(lines: readonly string[]): boolean {
  const text = lines.filter((line) => !isErrorReport(line)).join("");
  return ["[]", "{}"].every(
    ([open, close]) => text.split(open as string).length === text.split(close as string).length,
  );
}

/** Passes on only what lies at or after an offset. */
function sinkFrom(offset: number, sink: StyleSink): StyleSink {
  return {
    syntax: (...step) => step[4] >= offset && sink.syntax(...step),
    semantic: (...step) => step[4] >= offset && sink.semantic(...step),
    idiom: (name, span) => span.start >= offset && sink.idiom(name, span),
    boundary: () => sink.boundary(),
  };
}
