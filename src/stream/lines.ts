import type { Span } from "../languages/source.js";

/** `text` has no line ending; `end` is past it. */
export interface Line extends Span {
  text: string;
}

/** Gathers chunks into lines that end in LF, CRLF or CR. */
export class LineSplitter {
  /** The line so far. */
  partial = "";
  /** The offset at which the unfinished line starts. */
  start = 0;
  /** The last chunk ended in CR, which the next may turn into CRLF. */
  #afterReturn = false;

  constructor(private readonly onLine: (line: Line) => void) {}

  feed(chunk: string): void {
    let from = 0;
    if (this.#afterReturn && chunk !== "") {
      this.#afterReturn = false;
      from = chunk[0] === "\n" ? 1 : 0;
      this.#finish("", 1 + from);
    }
    for (let index = from; index < chunk.length; index++) {
      const code = chunk.charCodeAt(index);
      if (code !== 10 && code !== 13) continue;
      if (code === 13 && index + 1 === chunk.length) {
        this.#afterReturn = true;
        this.partial += chunk.slice(from, index);
        return;
      }
      const ending = code === 13 && chunk[index + 1] === "\n" ? 2 : 1;
      this.#finish(chunk.slice(from, index), ending);
      from = index + ending;
      index = from - 1;
    }
    this.partial += from === 0 ? chunk : chunk.slice(from);
  }

  /** Returns the last line, if it has no ending. */
  end(): Line | undefined {
    if (this.#afterReturn) this.#finish("", 1);
    this.#afterReturn = false;
    return this.partial === ""
      ? undefined
      : { text: this.partial, start: this.start, end: this.start + this.partial.length };
  }

  #finish(rest: string, ending: number): void {
    const text = this.partial + rest;
    const start = this.start;
    this.partial = "";
    this.start += text.length + ending;
    this.onLine({ text, start, end: this.start });
  }
}
