import type { Advice } from "../advice/advice.js";

/** One try at an answer. */
export interface Attempt {
  /** From 1. */
  number: number;
  /** On a retry: what was wrong and how to fix it. Send it as a last user message. */
  feedback: string | undefined;
  /** On a retry: how to sample from the place where the last attempt went wrong. */
  advice: Advice | undefined;
  /** The start of the answer, for the model to continue. Empty unless the attempt resumes an earlier one. */
  prefix: string;
  /** Fires when the attempt is no longer wanted. Pass it to the request. */
  signal: AbortSignal;
}

/** Takes what a chunk carries. `choice` tells apart the answers of a request that asks for several. */
export interface ChunkSink {
  text(text: string, choice?: number): void;
  finish(cutOff: boolean, choice?: number): void;
}

/** One request, and the knowledge of its provider's wire shapes. */
export interface Exchange<Chunk> {
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>;
  read(chunk: Chunk, sink: ChunkSink): void;
  /** The chunk with only this part of its text. */
  slice(chunk: Chunk, from: number, to: number): Chunk;
  /** Adds to `out` what the consumer must see of a released chunk for all attempts to read as one answer. */
  write(chunk: Chunk, out: Chunk[]): void;
}

/** A way to ask one provider for one answer, as often as it takes. */
export interface Route<Chunk> {
  open(attempt: Attempt): Promise<Exchange<Chunk>>;
  /** Its answers cannot be spliced, so each is delivered whole or not at all. */
  whole?: boolean;
}
