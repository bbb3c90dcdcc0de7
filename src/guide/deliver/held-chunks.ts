import type { Span } from "../../languages/source.js";
import { LIMITS, overLimit } from "../../limits.js";
import type { Exchange } from "../provider.js";
import type { Rewrites } from "./rewrites.js";

/** A chunk, and the range of the attempt's text that it carries. */
interface HeldChunk<Chunk> extends Span {
  chunk: Chunk;
  /** It ends the answer, or comes at or after a tool call, so it waits for the verdict on the whole answer. */
  waitsForEnd: boolean;
}

/** Which chunks may go out. The holdback decides this, and the queue only carries it out. */
export interface Permission {
  /** The text before this offset is left out. */
  from: number;
  /** The text up to this offset is released. */
  to: number;
  /** Every chunk may go, whatever it carries. */
  all: boolean;
  /** A chunk at `to` that has no text, such as one of reasoning, may go too. */
  textless: boolean;
  /** A chunk that runs past `to` is split there. Otherwise it waits, to go out whole. */
  splits: boolean;
  /** A chunk that ends by `from` is dropped whole, even if it has no text. */
  dropsEarlier: boolean;
}

/** Keeps a provider's chunks, in order, until their text is released. */
export class HeldChunks<Chunk> {
  #queue: HeldChunk<Chunk>[] = [];

  constructor(
    private readonly exchange: Exchange<Chunk>,
    private readonly rewrites: Rewrites,
  ) {}

  get isEmpty(): boolean {
    return this.#queue.length === 0;
  }

  add(chunk: Chunk, start: number, end: number, waitsForEnd: boolean): void {
    if (this.#queue.length >= LIMITS.heldChunks) throw overLimit("heldChunks", "What is held back");
    this.#queue.push({ chunk, start, end, waitsForEnd });
  }

  moveTo(out: Chunk[], { from, to, all, textless, splits, dropsEarlier }: Permission): void {
    const { exchange } = this;
    let moved = 0;
    for (const held of this.#queue) {
      const { chunk, start, end, waitsForEnd } = held;
      const first = Math.max(start, from);
      if (!all && (start > to || (start === to && !textless))) break;
      if (!all && (end > to || waitsForEnd)) {
        if (splits && to > first && end > to) {
          this.#write(exchange.slice(chunk, first - start, to - start), first, out);
          held.chunk = exchange.slice(chunk, to - start, end - start);
          held.start = to;
        }
        break;
      }
      moved++;
      if (dropsEarlier && end <= from && !waitsForEnd) continue;
      this.#write(start < from ? exchange.slice(chunk, from - start, end - start) : chunk, first, out);
    }
    // Prose leaves one chunk at a time, and a new array for each would show in the profile.
    if (moved === 1 && this.#queue.length === 1) this.#queue.pop();
    else if (moved > 0) this.#queue = this.#queue.slice(moved);
  }

  /** `start` is the offset of the chunk's text. */
  #write(chunk: Chunk, start: number, out: Chunk[]): void {
    const { exchange, rewrites } = this;
    exchange.write(rewrites.isEmpty ? chunk : rewrites.applyToChunk(exchange, chunk, start), out);
  }
}
