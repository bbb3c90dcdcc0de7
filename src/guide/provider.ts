import type { Advice } from "../advice/advice.js";

/** One try at an answer. */
export interface Attempt {
  /** From 1. */
  number: number;
  /** What was wrong and how to fix it. Send it as a last user message, before any `prefix`. */
  feedback: string | undefined;
  /** How to sample from the place where the last attempt went wrong. The first attempt has at most a `bias`. */
  advice: Partial<Advice> | undefined;
  /** The start of the answer, for the model to continue. Empty unless the attempt resumes an earlier one. */
  prefix: string;
  /** Under the `briefing` option: the rules and the codebase's habits. Add it to the system prompt. */
  briefing: string | undefined;
  /** Fires when the attempt is no longer wanted. Pass it to the request. */
  signal: AbortSignal;
}

/** What became of an attempt's advice. */
export interface Steering {
  /** What was added to the request. `bias` is by token text. */
  applied: { temperature?: number; bias?: Record<string, number> };
  /** What was not, and why. */
  unapplied: { temperature?: string; bias?: string; prefix?: string };
}

/** Takes what a chunk carries. `choice` tells apart the answers of a request that asks for several. */
export interface ChunkSink {
  text(text: string, choice?: number): void;
  /** Any text that follows is a new part, which a consumer may show on a line of its own. */
  gap(): void;
  /** `key` tells apart the calls of one answer. */
  call(key: string, part: CallPart, choice?: number): void;
  /** Nothing may be released from this chunk on, until the whole answer has passed. */
  hold(): void;
  finish(cutOff: boolean, choice?: number): void;
}

/** A piece of a tool call. */
export interface CallPart {
  name?: string;
  /** More of its arguments. */
  text?: string;
  /** All of its arguments, which earlier pieces may have begun. */
  whole?: string;
  /** Arguments are JSON, unless they are free `text`. `output` is a structured answer, which is judged as a call is. */
  form?: "text" | "output";
}

/** One request, and the knowledge of its provider's wire shapes. */
export interface Exchange<Chunk> {
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>;
  /** The start of the answer that the caller's own request holds, and the reply leaves out. */
  prefill?: string;
  /** The prefix as it was sent, which the reply may repeat, and the white space that was cut off its end. */
  seam?: { sent: string; trimmed: string };
  steering?: Steering;
  /** The consumer reads `text` events, so no chunk need be kept for it. */
  eventsOnly?: boolean;
  read(chunk: Chunk, sink: ChunkSink): void;
  /** The chunk with only this part of its text. */
  slice(chunk: Chunk, from: number, to: number): Chunk;
  /** The chunk with each piece of its text changed. `change` gets the pieces in the order that `read` reports them. */
  rewrite?(chunk: Chunk, change: (piece: string, choice: number) => string): Chunk;
  /** Chunks that carry this text and then all of `chunk`. Nothing if `chunk` comes before the place for text. */
  lead(text: string, chunk: Chunk): Chunk[] | undefined;
  /** Adds to `out` what the consumer must see of a released chunk for all attempts to read as one answer. */
  write(chunk: Chunk, out: Chunk[]): void;
}

/** A way to ask one provider for one answer, as often as it takes. */
export interface Provider<Chunk> {
  /** Gives nothing if the provider refuses the attempt's prefix. */
  open(attempt: Attempt): Promise<Exchange<Chunk> | undefined>;
  /** Whether the provider can continue a partial answer. It is asked once the first request is open. */
  continues(): boolean;
  /** Its answers cannot be spliced, so each is delivered whole or not at all. */
  whole?: boolean;
  /** An attempt must be read to its end, even if it is blocked. */
  unabortable?: boolean;
  /** The name of the structured output that the answer is, in place of prose. */
  structured?: string;
}

/** What a chunk carries, without judging it. */
export function peek<Chunk>(
  { read }: Pick<Exchange<Chunk>, "read">,
  chunk: Chunk,
): { text: string; finished: boolean } {
  const seen = { text: "", finished: false };
  read(chunk, {
    text(text) {
      seen.text += text;
    },
    gap() {},
    call() {},
    hold() {},
    finish() {
      seen.finished = true;
    },
  });
  return seen;
}
