import type { Span } from "../../languages/source.js";

export interface Replacement extends Span {
  text: string;
}

/**
 * Ranges of a text that are to go out as other text. Offsets always count in the text as the model wrote it, so a
 * replacement moves nothing that was measured before it.
 */
export class Replacements {
  /** The replacements are kept in order, and do not overlap. */
  #all: Replacement[] = [];

  /** The range must not be empty. Earlier replacements that it overlaps are dropped. */
  add(replacement: Replacement): void {
    const { start, end } = replacement;
    this.#all = [
      ...this.#all.filter((one) => one.end <= start),
      replacement,
      ...this.#all.filter((one) => one.start >= end),
    ];
  }

  /** Rewrites the piece of the text that starts at `offset`. New text goes into the piece in which its range starts. */
  apply(piece: string, offset: number): string {
    let rewritten = "";
    let kept = 0;
    for (const { start, end, text } of this.#all) {
      if (end <= offset || start >= offset + piece.length) continue;
      if (start >= offset) rewritten += piece.slice(kept, start - offset) + text;
      kept = end - offset;
    }
    return rewritten + piece.slice(kept);
  }
}
