/** A range of offsets into a {@link Source}; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Lines and columns count from 1. Columns count UTF-16 code units, as editors and SARIF do. */
export interface Position {
  line: number;
  column: number;
}

/** Code that grows a line at a time. Offsets count each line ending as one character. */
export class Source {
  readonly lines: string[] = [];
  readonly #starts: number[] = [];
  /** The offset at which the next line will start. */
  length = 0;

  static of(lines: readonly string[]): Source {
    const source = new Source();
    for (const line of lines) source.add(line);
    return source;
  }

  /** Returns the offset at which the line starts. */
  add(line: string): number {
    const start = this.length;
    this.lines.push(line);
    this.#starts.push(start);
    this.length += line.length + 1;
    return start;
  }

  offsetOfLine(line: number): number {
    return this.#starts[line - 1] ?? this.length;
  }

  /** A line's text without its indentation. A line past either end means the first or the last. */
  lineSpan(line: number): Span {
    const index = Math.max(0, Math.min(line, this.lines.length) - 1);
    const [start, text] = [this.#starts[index] ?? 0, this.lines[index] ?? ""];
    return { start: start + indentationOf(text).length, end: start + text.length };
  }

  position(offset: number): Position {
    const starts = this.#starts;
    let high = starts.length - 1;
    // Nearly every question is about the newest line.
    let low = offset >= (starts[high] ?? 0) ? Math.max(high, 0) : 0;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  slice({ start, end }: Span): string {
    const first = this.position(start);
    const line = this.lines[first.line - 1] ?? "";
    const from = first.column - 1;
    if (from + end - start <= line.length) return line.slice(from, from + end - start);
    const lines = this.lines.slice(first.line - 1, this.position(end).line);
    return lines.join("\n").slice(from, from + end - start);
  }

  get text(): string {
    return this.lines.length === 0 ? "" : `${this.lines.join("\n")}\n`;
  }
}

/** Splits as compilers do: at LF, CRLF and CR only. A byte-order mark and the last line ending are dropped. */
export function splitLines(text: string): string[] {
  const body = text.startsWith("\uFEFF") ? text.slice(1) : text;
  const lines = body.split(body.includes("\r") ? /\r\n?|\n/ : "\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** The spaces, tabs and form feeds that start a line. */
export function indentationOf(line: string): string {
  let width = 0;
  while (line[width] === " " || line[width] === "\t" || line[width] === "\f") width++;
  return line.slice(0, width);
}

/** Where the line at an index starts, once the lines are joined by LF. Past the last line, it is as if one more followed. */
export function startOfLine(lines: readonly string[], index: number): number {
  return lines.slice(0, index).reduce((sum, line) => sum + line.length + 1, 0);
}
