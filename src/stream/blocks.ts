import { LIMITS, overLimit } from "../limits.js";
import { EditsInFence } from "./edits-in-fence.js";
import { openingFence } from "./fence.js";
import { FenceBody } from "./fence-body.js";
import { fileNameIn } from "./file-name.js";
import { type BlockKind, type Body, type Form, unlabelled } from "./form.js";
import { type Line, LineSplitter } from "./lines.js";
import { findMarkerInLine } from "./markers.js";
import { ProseLine } from "./prose-line.js";
import { type Run, runFrom } from "./unfenced-run.js";

export interface BlockStart extends BlockKind {
  start: number;
  /** The file that the last line of prose names, if it says nothing else. An edit is taken to be for that file. */
  nameAbove: string | undefined;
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

/** A line, or the rest of one, that is waiting to be read. */
interface Unread extends Line {
  /** The line has been found not to start code that has no fence. */
  isNotCode?: boolean;
  /** The line has been found not to open a form at its first character. */
  isNotForm?: boolean;
}

/** A fence or a form that is being read. */
interface OpenBlock {
  kind: BlockKind;
  body: Body;
  /** The text from which to read afresh if this is no block after all. It is dropped once the block is certain. */
  opening: Unread | undefined;
  /** The lines as they were written, each with its text as code. */
  undecided: { line: Line; text: string }[];
}

/** Finds the code blocks in a stream of text. It holds back only what could still turn out to be code. */
export class BlockFinder {
  readonly #splitter = new LineSplitter((line) => {
    this.emit({ type: "received", end: line.end });
    this.#read(line);
  });
  #received: number;
  #block: OpenBlock | undefined;
  #run: Run | undefined;
  readonly #proseLine: ProseLine;
  /** Lines that have to be read again, the next one last. */
  readonly #unread: Unread[] = [];
  #nameAbove: string | undefined;

  /** It always finds Markdown fences and plain code. `start` is the offset of the first character that it is fed. */
  constructor(
    private readonly emit: (segment: Segment) => void,
    private readonly forms: readonly Form[] = [],
    start = 0,
  ) {
    this.#received = this.#splitter.start = start;
    this.#proseLine = new ProseLine(forms);
  }

  feed(chunk: string): void {
    this.#received += chunk.length;
    this.#splitter.feed(chunk);
    this.emit({ type: "received", end: this.#received });
    const { partial, start } = this.#splitter;
    if (this.#block?.kind.form === "fence" && partial.length > LIMITS.line) throw overLimit("line", "A line of code");
    if (this.#block || (this.#run && !this.#run.headings)) return;

    const line = this.#proseLine;
    line.add(line.length === 0 ? partial : chunk.endsWith("\r") ? chunk.slice(0, -1) : chunk);
    if (line.couldStartBlock(partial)) return;
    this.#dropHeadings();
    this.emit({ type: "prose", end: start + line.safeLength });
  }

  /** `cutOff` tells that the text stops short, as at a token limit. */
  end(cutOff: boolean): void {
    const last = this.#splitter.end();
    const end = this.#received;
    if (cutOff && this.#run?.end !== undefined) {
      for (const line of this.#run.undecided) this.emit({ type: "code", ...line });
      this.emit({ type: "close", end, tail: last?.text ?? "" });
    } else {
      if (last) this.#read(last, cutOff);
      while (this.#run || this.#block) {
        if (this.#run) this.#endRun(this.#run, false);
        else this.#endWithText(this.#block as OpenBlock, cutOff);
        this.#readUnread(false);
      }
    }
    this.emit({ type: "prose", end });
  }

  /** The text breaks off for something else, such as a tool call. Unless that is inside code, what is held is settled. */
  pause(): void {
    const { partial } = this.#splitter;
    const block = this.#block;
    const isClosing = block?.kind.marker && partial.replace(/^[\s>]+/, "").startsWith(block.kind.marker);
    if (block ? !block.opening && !isClosing : openingFence(partial)) return;
    this.end(false);
    Object.assign(this.#splitter, { partial: "", start: this.#received });
  }

  /** `isCutOff` tells that the line is the last, and is unfinished. */
  #read(line: Line, isCutOff = false): void {
    this.#unread.push(line);
    this.#readUnread(isCutOff);
  }

  #readUnread(isCutOff: boolean): void {
    for (let line = this.#unread.pop(); line; line = this.#unread.pop()) {
      if (this.#block) this.#inside(this.#block, line, isCutOff && line.end === this.#received);
      else if (this.#run?.headings === false) this.#unfenced(this.#run, line);
      else if (!this.#proseLine.couldStartBlock(line.text)) {
        this.#dropHeadings();
        this.#outside({
          text: line.text,
          start: line.start,
          end: line.end,
          isNotCode: true,
          isNotForm: line.isNotForm,
        });
      } else if (this.#run) this.#unfenced(this.#run, line);
      else this.#outside(line);
      this.#proseLine.reset();
    }
  }

  #readAgain(lines: readonly Unread[]): void {
    for (const line of lines.toReversed()) this.#unread.push(line);
  }

  #outside(line: Unread): void {
    const { text, start } = line;
    if (!line.isNotForm && this.#openForm(line)) return;
    const fence = openingFence(text);
    const run = fence || line.isNotCode ? undefined : runFrom(text);
    const marker = run || fence?.column === 0 || this.forms.length === 0 ? -1 : findMarkerInLine(text);
    if (run) {
      this.emit({ type: "prose", end: start });
      this.#run = run;
      this.#unfenced(run, line, true);
    } else if (marker > 0) {
      this.#nameAbove = undefined;
      this.#unread.push({ text: text.slice(marker), start: start + marker, end: line.end, isNotCode: true });
    } else if (fence) {
      const { column, label, filename } = fence;
      const kind: BlockKind = { form: "fence", label, filename, marker: fence.marker };
      this.#block = { kind, body: new EditsInFence(new FenceBody(fence)), opening: undefined, undecided: [] };
      this.#open(kind, start + column);
    } else {
      this.#noteProse(text);
      this.emit({ type: "prose", end: line.end });
    }
  }

  /** A form is on trial until its body has taken a line. */
  #openForm(line: Unread): boolean {
    const { text, start, end } = line;
    const opened = this.forms.reduce<ReturnType<Form["open"]>>((found, form) => found ?? form.open(text), undefined);
    if (!opened) return false;
    const { kind, body, skip = 0 } = opened;
    this.emit({ type: "prose", end: start });
    this.#block = { kind, body, opening: line, undecided: [] };
    if (skip < text.length) this.#unread.push({ text: text.slice(skip), start: start + skip, end });
    return true;
  }

  #open(kind: BlockKind, start: number): void {
    this.emit({ type: "prose", end: start });
    this.emit({ type: "open", ...kind, start, nameAbove: this.#nameAbove });
  }

  #noteProse(text: string): void {
    if (text.trim() !== "") this.#nameAbove = fileNameIn(text);
  }

  #inside(block: OpenBlock, line: Line, isCutOff: boolean): void {
    const reading = block.body.take(line.text);
    if (reading.type === "undecided") block.undecided.push({ line, text: reading.text });
    else if (reading.type === "outside" || reading.type === "closed-earlier") {
      this.#unread.push(line);
      this.#endEarlier(block, reading.type === "closed-earlier", line.start);
    } else if (reading.type === "closing") {
      const { code, rest = "" } = reading;
      const end = rest.trim() === "" ? line.end : line.start + line.text.length - rest.length;
      this.#confirm(block);
      if (code !== undefined) this.emit({ type: "code", text: code, start: line.start, end });
      this.#close(end);
      if (end < line.end) this.#unread.push({ text: rest, start: end, end: line.end });
    } else {
      this.#confirm(block);
      if (isCutOff) this.#close(line.end, /^\s*[`~]+$/.test(reading.text) ? "" : reading.text);
      else this.emit({ type: "code", text: reading.text, start: line.start, end: line.end });
    }
  }

  /** The block is certain, and its undecided lines are its own. */
  #confirm(block: OpenBlock): void {
    if (block.opening) this.#open(block.kind, block.opening.start);
    block.opening = undefined;
    if (block.undecided.length === 0) return;
    for (const { line, text } of block.undecided.splice(0))
      this.emit({ type: "code", text, start: line.start, end: line.end });
  }

  /** The undecided lines are not the block's, except that the first may be its closing fence. */
  #endEarlier({ opening, undecided }: OpenBlock, firstCloses: boolean, end: number): void {
    const lines = undecided.map(({ line }) => line);
    if (!opening) {
      this.#close((firstCloses ? lines.shift()?.end : lines[0]?.start) ?? end);
      this.#readAgain(lines);
      return;
    }
    this.#block = undefined;
    if (this.#unread.at(-1)?.end === opening.end) this.#unread.pop();
    this.#readAgain([{ ...opening, isNotForm: true }, ...lines.filter((line) => line.end > opening.end)]);
  }

  /** The text has ended inside a block. */
  #endWithText(block: OpenBlock, cutOff: boolean): void {
    if (cutOff && !block.opening) {
      this.#confirm(block);
      this.#close(this.#received, "");
    } else this.#endEarlier(block, block.kind.form === "fence", this.#received);
  }

  #close(end: number, tail?: string): void {
    this.#block = undefined;
    this.emit({ type: "close", end, ...(tail !== undefined && { tail }) });
  }

  #unfenced(run: Run, line: Line, isFirst = false): void {
    run.undecided.push(line);
    run.headings &&= /^\s*(?:#|$)/.test(line.text);
    const judgement = run.judge(line.text);
    if (judgement === "prose") this.#endRun(run, !isFirst);
    if (judgement !== "code") return;
    const start = run.undecided[0]?.start ?? line.start;
    if (run.end === undefined) this.#open({ ...unlabelled("unfenced"), label: run.language.name }, start);
    for (const code of run.undecided) this.emit({ type: "code", text: code.text, start: code.start, end: code.end });
    Object.assign(run, { undecided: [], headings: false, end: line.end });
  }

  /** Prose has followed a run that is only headings, so they are prose too. */
  #dropHeadings(): void {
    for (const { text } of this.#run?.undecided ?? []) this.#noteProse(text);
    this.#run = undefined;
  }

  /** The undecided lines are not plain code, up to the first that may start some of its own. */
  #endRun({ undecided, end, language }: Run, retryLast: boolean): void {
    this.#run = undefined;
    if (end !== undefined) this.emit({ type: "close", end });
    const restart = undecided.findIndex(
      ({ text }, index) =>
        (index > 0 || end !== undefined) &&
        ((retryLast && index === undecided.length - 1) || openingFence(text) || language.opens(text)),
    );
    this.#readAgain(undecided.map((line, index) => ({ ...line, isNotCode: restart < 0 || index < restart })));
  }
}
