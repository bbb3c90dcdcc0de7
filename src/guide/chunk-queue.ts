import { LIMITS, overLimit } from "../limits.js";
import type { Delivery } from "./delivery.js";
import type { Exchange } from "./provider.js";

interface Entry<Chunk> {
  chunk: Chunk;
  /** The range of the attempt's text that it carries. */
  start: number;
  end: number;
  /** It ends the answer, or comes at or after a tool call, so it waits for the verdict on all of the answer. */
  closing: boolean;
}

/** Holds a provider's chunks, in order, until their text is cleared. A chunk is split only at the edge of a block. */
export class ChunkQueue<Chunk> {
  #entries: Entry<Chunk>[] = [];
  #length: number;

  constructor(
    private readonly exchange: Exchange<Chunk>,
    private readonly delivery: Delivery,
  ) {
    this.#length = delivery.cleared;
  }

  add(chunk: Chunk, length: number, closing: boolean): void {
    if (this.#entries.length >= LIMITS.heldChunks) throw overLimit("heldChunks", "What is held back");
    this.#entries.push({ chunk, start: this.#length, end: this.#length + length, closing });
    this.#length += length;
  }

  /** Moves to `out` all that may go. `finished` tells that the attempt is accepted. */
  flush(out: Chunk[], finished: boolean): void {
    const { exchange, delivery } = this;
    const { from, cleared } = delivery;
    const all = finished || delivery.release === "everything";
    let taken = 0;
    for (const entry of this.#entries) {
      const { start, end } = entry;
      // A chunk with no text, such as reasoning, goes only while the text does.
      if (!all && (start > cleared || (start === cleared && !delivery.flowing))) break;
      if (!all && (end > cleared || entry.closing)) {
        if (delivery.inBlock && cleared > Math.max(start, from) && end > cleared) {
          exchange.write(exchange.slice(entry.chunk, Math.max(0, from - start), cleared - start), out);
          entry.chunk = exchange.slice(entry.chunk, cleared - start, end - start);
          entry.start = cleared;
        }
        break;
      }
      taken++;
      const skipped = delivery.release === "continuation" && end <= from && !entry.closing;
      if (skipped) continue;
      exchange.write(start < from ? exchange.slice(entry.chunk, from - start, end - start) : entry.chunk, out);
    }
    if (taken === 1 && this.#entries.length === 1) this.#entries.pop();
    else if (taken > 0) this.#entries = this.#entries.slice(taken);
  }
}
