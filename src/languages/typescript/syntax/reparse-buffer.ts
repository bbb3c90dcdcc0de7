import type { Span } from "../../source.js";

/**
 * The text that is parsed again as lines arrive: the code so far, without its finished statements. It stays short,
 * however long the code is.
 */
export class ReparseBuffer {
  /** Each piece knows where it starts in the whole code. */
  #pieces: { start: number; text: string }[] = [{ start: 0, text: "" }];
  length = 0;

  get text(): string {
    return this.#pieces.map(({ text }) => text).join("");
  }

  add(text: string): void {
    (this.#pieces.at(-1) as { text: string }).text += text;
    this.length += text.length;
  }

  /** Turns an offset in `text` into one in the whole code. */
  readonly locate = (offset: number): number => {
    let left = offset;
    for (const piece of this.#pieces) {
      if (left < piece.text.length || piece === this.#pieces.at(-1)) return piece.start + left;
      left -= piece.text.length;
    }
    return offset;
  };

  /** Drops a span, whose offsets count in the whole code. */
  remove({ start, end }: Span): void {
    const last = this.#pieces.at(-1);
    this.#pieces = this.#pieces.flatMap((piece) => {
      const before = { start: piece.start, text: piece.text.slice(0, Math.max(0, start - piece.start)) };
      const after = { start: Math.max(piece.start, end), text: piece.text.slice(Math.max(0, end - piece.start)) };
      return [before, after].filter((part) => part.text !== "" || (part === after && piece === last));
    });
    this.length = this.#pieces.reduce((sum, { text }) => sum + text.length, 0);
  }
}
