import { Source, type Span, splitLines } from "../source.js";

/** Puts `text` in place of a span of the code, which may be empty. */
export interface Patch extends Span {
  text: string;
}

/** The patches that turn text at `offset` into other text of the same length. */
export function patchesBetween(written: string, read: string, offset: number): Patch[] {
  const patches: Patch[] = [];
  for (let at = 0; at < read.length; at++) {
    if (written[at] !== read[at]) patches.push({ start: offset + at, end: offset + at + 1, text: read[at] as string });
  }
  return patches;
}

/** An excerpt with what it lacks filled in, for rules that parse the code themselves. */
export class Completion {
  readonly source = new Source();
  /** The stretches of `source` that are the excerpt's own text, and where each starts in the excerpt. */
  readonly #kept: (Span & { origin: number })[] = [];

  /** Patches at one offset are applied in the order given, and text that one has replaced is not replaced again. */
  constructor(code: string, patches: readonly Patch[]) {
    let [text, from] = ["", 0];
    const last = { start: code.length, end: code.length, text: "" };
    for (const patch of [...patches.toSorted((a, b) => a.start - b.start), last]) {
      if (patch.start < from && patch.end > patch.start) continue;
      const own = code.slice(from, patch.start);
      if (own) this.#kept.push({ start: text.length, end: text.length + own.length, origin: from });
      text += own + patch.text;
      from = Math.max(from, patch.end);
    }
    for (const line of splitLines(text)) this.source.add(line);
  }

  /** The part of the excerpt that a span of `source` covers. Added text has none, nor has an added body. */
  locate({ start, end }: Span): Span | undefined {
    const stop = Math.max(end, start + 1);
    const first = this.#kept.find((kept) => kept.end > start);
    const last = this.#kept.findLast((kept) => kept.start < stop);
    if (!first || !last || first.start >= stop) return undefined;
    const isMultiline = this.source.position(start).line < this.source.position(end).line;
    if (isMultiline && first.start > start && last.end < stop) return undefined;
    return {
      start: first.origin + Math.max(0, start - first.start),
      end: last.origin + Math.min(end, last.end) - last.start,
    };
  }
}
