import { LIMITS } from "../limits.js";

/**
 * A stream that can be read on into memory while its reader is busy. During a mend the first reply must keep flowing,
 * since a server with one slot answers the mend only when that reply is over.
 */
export class ReadAhead<Chunk> implements AsyncIterableIterator<Chunk> {
  readonly #source: AsyncIterator<Chunk> | Iterator<Chunk>;
  /** The steps that have been asked of the source since reading ahead began, and how many the reader has taken. */
  readonly #steps: Promise<IteratorResult<Chunk>>[] = [];
  #taken = 0;
  #ended: Promise<void> | undefined;

  constructor(chunks: AsyncIterable<Chunk> | Iterable<Chunk>) {
    this.#source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Reads the rest of the stream. A failure is kept for the reader, so this never rejects. */
  readToEnd(): Promise<void> {
    this.#ended ??= (async () => {
      for (let index = 0; index < LIMITS.heldChunks; index++) {
        const step = await this.#step(index).catch(() => undefined);
        if (!step || step.done) return;
      }
    })();
    return this.#ended;
  }

  next(): Promise<IteratorResult<Chunk>> {
    return this.#ended ? this.#step(this.#taken++) : Promise.resolve(this.#source.next());
  }

  async return(): Promise<IteratorResult<Chunk>> {
    const left = Promise.resolve(this.#source.return?.());
    // A source that has been asked for a step may not answer until its request is aborted, which comes after this.
    if (this.#ended) left.catch(() => {});
    else await left;
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** The source is asked for each step once, by the reader or by `readToEnd`, whichever comes to it first. */
  #step(index: number): Promise<IteratorResult<Chunk>> {
    this.#steps[index] ??= (async () => this.#source.next())();
    return this.#steps[index];
  }
}
