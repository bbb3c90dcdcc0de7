import { LANGUAGES } from "../languages/index.js";
import type { Language, UnfencedCode } from "../languages/language.js";
import { LIMITS, overLimit } from "../limits.js";
import { FENCE_TAIL, mayOpenFence, openingFence, possibleFenceLength } from "./fence.js";
import { FenceBody } from "./fence-body.js";
import { type Line, LineSplitter } from "./lines.js";
import { ReasoningFilter } from "./reasoning.js";

export interface BlockStart {
  start: number;
  /** The language as the answer names it; empty if it does not. */
  label: string;
  filename: string | undefined;
  /** The fence's backticks or tildes; empty for code with no fence. */
  marker: string;
}

/** Offsets are into the whole text. Only `prose` and `received` depend on how the text was cut into chunks. */
export type Segment =
  /** The text up to `end` has arrived. Comes before whatever a line settles. */
  | { type: "received"; end: number }
  /** The text since the last block, up to `end`, is not code. */
  | { type: "prose"; end: number }
  | ({ type: "open" } & BlockStart)
  /** A line of the block, without its fence's indentation. `start` is where the whole line starts. */
  | ({ type: "code" } & Line)
  /** `tail` is set if the block was cut off, and is its unfinished last line. */
  | { type: "close"; end: number; tail?: string };

/** Lines that may be code with no fence. */
interface Run {
  language: Language;
  judge: ReturnType<UnfencedCode["scan"]>;
  undecided: Line[];
  /** The undecided lines are all blank or Markdown headings, so a line of prose settles them as soon as it starts. */
  headings: boolean;
  /** The end of its last line of code, once it has one. */
  end: number | undefined;
}

/** A line that could still be code after this many characters is held until it ends. */
const LOOKAHEAD = 96;

/** Finds the code blocks in a stream of text. It holds back only what could still turn out to be code. */
export class BlockFinder {
  readonly #reasoning = new ReasoningFilter();
  readonly #splitter = new LineSplitter((line) => {
    this.emit({ type: "received", end: line.end });
    this.#line(line);
  });
  #received = 0;
  #fence: FenceBody | undefined;
  #run: Run | undefined;
  /** How many of the current line's starts could open a fence or code; -1 once one could not. */
  #viable = 0;
  /** The end of the current line, kept apart so that a long line is never copied again. */
  #tail = "";

  constructor(private readonly emit: (segment: Segment) => void) {}

  feed(chunk: string): void {
    this.#received += chunk.length;
    const before = this.#reasoning.length;
    const text = this.#reasoning.feed(chunk);
    if (this.#reasoning.length > before) {
      this.#splitter.start = this.#reasoning.length;
      this.emit({ type: "prose", end: this.#reasoning.length });
    }
    this.#splitter.feed(text);
    this.emit({ type: "received", end: this.#received });
    const { partial, start } = this.#splitter;
    if (this.#fence && partial.length > LIMITS.line) throw overLimit("line", "A line of code");
    if (this.#fence || (this.#run && !this.#run.headings)) return;

    this.#tail =
      partial.length <= text.length
        ? partial.slice(-FENCE_TAIL)
        : (this.#tail + (text.endsWith("\r") ? text.slice(0, -1) : text)).slice(-FENCE_TAIL);
    if (this.#couldStartBlock(partial)) return;
    this.#run = undefined;
    this.emit({ type: "prose", end: start + partial.length - possibleFenceLength(this.#tail) });
  }

  /** `cutOff` tells that the text stops short, as at a token limit. */
  end(cutOff: boolean): void {
    this.#splitter.feed(this.#reasoning.end());
    const last = this.#splitter.end();
    const end = this.#received;
    const inside = this.#fence?.peek(last?.text ?? "");
    if (cutOff && inside?.type === "code") {
      this.emit({ type: "close", end, tail: /^\s*[`~]+$/.test(inside.text) ? "" : inside.text });
    } else if (cutOff && this.#run?.end !== undefined) {
      for (const line of this.#run.undecided) this.emit({ type: "code", ...line });
      this.emit({ type: "close", end, tail: last?.text ?? "" });
    } else {
      if (last) this.#line(last);
      while (this.#run) this.#endRun(this.#run, false);
      if (this.#fence) this.emit({ type: "close", end, ...(cutOff && { tail: "" }) });
    }
    this.emit({ type: "prose", end });
  }

  /** The text breaks off for something else, such as a tool call. Unless that is inside code, what is held is settled. */
  pause(): void {
    const { partial } = this.#splitter;
    if (this.#fence ? this.#fence.peek(partial).type !== "closing" : openingFence(partial)) return;
    this.end(false);
    Object.assign(this.#splitter, { partial: "", start: this.#received });
  }

  /** Tries each start of the line in turn, so that the answer cannot depend on where the chunks ended. */
  #couldStartBlock(text: string): boolean {
    for (; this.#viable >= 0 && this.#viable < Math.min(text.length, LOOKAHEAD); this.#viable++) {
      const start = text.slice(0, this.#viable + 1);
      if (!mayOpenFence(start) && !LANGUAGES.some(({ unfenced }) => unfenced?.mayStart(start))) {
        this.#viable = -1;
        break;
      }
    }
    return this.#viable >= 0;
  }

  #line(line: Line): void {
    if (!this.#fence && this.#run?.headings !== false && !this.#couldStartBlock(line.text)) {
      this.#run = undefined;
      this.#outside(line, false);
    } else if (this.#fence) {
      this.#fenced(this.#fence, line);
    } else if (this.#run) {
      this.#unfenced(this.#run, line);
    } else {
      this.#outside(line, true);
    }
    this.#viable = 0;
  }

  #outside(line: Line, mayBeCode: boolean): void {
    const fence = openingFence(line.text);
    if (fence) {
      const { column, label, filename, marker } = fence;
      this.#fence = new FenceBody(fence);
      this.emit({ type: "prose", end: line.start + column });
      this.emit({ type: "open", start: line.start + column, label, filename, marker });
      return;
    }
    const start = line.text.slice(0, LOOKAHEAD);
    const candidates = mayBeCode && line.text.trim() !== "" ? LANGUAGES : [];
    const possible = candidates.filter(({ unfenced }) => unfenced?.mayStart(start));
    const language =
      (possible.length > 1 && possible.find(({ unfenced }) => unfenced?.scan()(line.text) === "code")) || possible[0];
    if (!language?.unfenced) {
      this.emit({ type: "prose", end: line.end });
      return;
    }
    this.emit({ type: "prose", end: line.start });
    this.#run = { language, judge: language.unfenced.scan(), undecided: [], headings: true, end: undefined };
    this.#unfenced(this.#run, line, true);
  }

  #fenced(fence: FenceBody, line: Line): void {
    const inside = fence.take(line.text);
    if (inside.type === "code") {
      this.emit({ type: "code", text: inside.text, start: line.start, end: line.end });
      return;
    }
    this.#fence = undefined;
    this.emit({ type: "close", end: inside.type === "closing" ? line.end : line.start });
    if (inside.type === "outside") this.#line(line);
  }

  #unfenced(run: Run, line: Line, isFirst = false): void {
    run.undecided.push(line);
    run.headings &&= /^\s*(?:#|$)/.test(line.text);
    const judgement = run.judge(line.text);
    if (judgement === "prose") this.#endRun(run, !isFirst);
    if (judgement !== "code") return;
    const start = run.undecided[0]?.start ?? line.start;
    if (run.end === undefined)
      this.emit({ type: "open", start, label: run.language.name, filename: undefined, marker: "" });
    for (const code of run.undecided) this.emit({ type: "code", ...code });
    Object.assign(run, { undecided: [], headings: false, end: line.end });
  }

  /** The undecided lines are prose, up to the first that may start something of its own. */
  #endRun({ undecided, end, language }: Run, retryLast: boolean): void {
    this.#run = undefined;
    if (end !== undefined) this.emit({ type: "close", end });
    const restart = undecided.findIndex(
      ({ text }, index) =>
        (index > 0 || end !== undefined) &&
        ((retryLast && index === undecided.length - 1) || openingFence(text) || language.opens(text)),
    );
    const prose = restart < 0 ? undecided.at(-1)?.end : undecided[restart]?.start;
    if (prose !== undefined) this.emit({ type: "prose", end: prose });
    for (const line of restart < 0 ? [] : undecided.slice(restart)) {
      this.#viable = 0;
      this.#line(line);
    }
  }
}
