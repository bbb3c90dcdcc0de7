import type { ChangeCall, ChangeText, Exchange } from "../provider.js";
import { type Replacement, Replacements } from "./replacements.js";

/** A text that arrives in pieces, and how much of it has been rewritten. */
interface Rewritten {
  replacements: Replacements;
  offset: number;
}

/** All that is to change in one attempt's chunks: in the text of each choice, and in the arguments of each call. */
export class Rewrites {
  readonly #texts = new Map<number, Rewritten>();
  readonly #calls = new Map<string, Rewritten & { original: string }>();

  get isEmpty(): boolean {
    return this.#texts.size === 0 && this.#calls.size === 0;
  }

  addToText(choice: number, replacement: Replacement): void {
    const text = this.#texts.get(choice) ?? { replacements: new Replacements(), offset: 0 };
    this.#texts.set(choice, text);
    text.replacements.add(replacement);
  }

  /** `original` is all of the call's arguments, as the model wrote them. */
  addToCall(choice: number, key: string, original: string, replacement: Replacement): void {
    const replacements = new Replacements();
    replacements.add(replacement);
    this.#calls.set(`${choice} ${key}`, { replacements, offset: 0, original });
  }

  /** Rewrites the piece of a choice's text that starts at `offset`. */
  applyToText(choice: number, piece: string, offset: number): string {
    return this.#texts.get(choice)?.replacements.apply(piece, offset) ?? piece;
  }

  /**
   * `start` is the offset of the chunk's text in the first choice. Other choices and calls are held until the attempt
   * is accepted, so all their pieces pass through here, in order.
   */
  applyToChunk<Chunk>(exchange: Exchange<Chunk>, chunk: Chunk, start: number): Chunk {
    const first = this.#texts.get(0);
    if (first) first.offset = start;
    return exchange.rewrite(chunk, this.#changeText, this.#changeCall);
  }

  readonly #changeText: ChangeText = (piece, choice) => {
    const text = this.#texts.get(choice);
    return text ? rewriteNext(text, piece) : piece;
  };

  readonly #changeCall: ChangeCall = (key, { text = "", whole }, choice) => {
    const call = this.#calls.get(`${choice} ${key}`);
    if (whole === undefined) return call ? rewriteNext(call, text) : text;
    // Arguments that disagree with the deltas have had a verdict of their own.
    if (!call || !(whole.startsWith(call.original) || call.original.startsWith(whole))) return whole;
    call.offset = Math.max(call.offset, whole.length);
    return call.replacements.apply(whole, 0);
  };
}

function rewriteNext(text: Rewritten, piece: string): string {
  text.offset += piece.length;
  return text.replacements.apply(piece, text.offset - piece.length);
}
