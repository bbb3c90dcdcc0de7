import type { Advice } from "../advice/advice.js";

// This file is the contract between the core and an adapter. The core knows no provider's shapes: it sees a chunk
// only through the functions of an `Exchange`.

/** One try at an answer. */
export interface Attempt {
  /** Attempts are numbered from 1. */
  number: number;
  /** What was wrong and how to fix it. Send it as a user message after a short turn of the assistant, before any `prefix`. */
  feedback: string | undefined;
  /**
   * The request asks one narrow question about the code, which is in `feedback`, and its `prefix` is empty. The reply
   * that the question is about may still be open. The answer must be plain text, so offer no way to call a tool, and
   * leave out any output format, stop sequence or start of the answer that the other attempts have.
   */
  mend: boolean;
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
  /** The reason for each part of the advice that was not applied to the request. */
  unapplied: { temperature?: string; bias?: string; prefix?: string };
}

/**
 * Takes what a chunk carries. `choice` tells apart the answers of a request that asks for several, and is 0 by default.
 * A provider that can send another choice must be `whole`.
 */
export interface ChunkSink {
  /** Reports the next piece of the answer's text, which may be empty. Reasoning and refusals are not answer text. */
  text(text: string, choice?: number): void;
  /** Any text that follows is a new part, which a consumer may show on a line of its own. */
  gap(): void;
  /** Reports a piece of a tool call that the consumer would run. `key` tells apart the calls of one answer. */
  call(key: string, part: CallPart, choice?: number): void;
  /** Nothing may be released from this chunk on, until the whole answer has passed. */
  hold(): void;
  /**
   * Reports that the provider has said why the answer ends. `cutOff` tells that the model was not done. Never call it
   * for a stream that merely stops: the core takes an answer with no finish for a failed one.
   */
  finish(cutOff: boolean, choice?: number): void;
}

/** A piece of a tool call. */
export interface CallPart {
  name?: string;
  /** The next piece of the text of the call's arguments. */
  text?: string;
  /** The whole text of the call's arguments, which earlier pieces may have begun. */
  whole?: string;
  /** Arguments are JSON, unless they are free `text`. `output` is a structured answer, which is judged as a call is. */
  form?: "text" | "output";
}

/** Gives the text that takes the place of one piece of a choice's text. It may be empty, or longer than the piece. */
export type ChangeText = (piece: string, choice: number) => string;

/**
 * Gives what takes the place of a piece of a call's arguments: the new `whole` if the part has one, and else the new
 * `text`, which may be empty or longer. A `whole` may be only the arguments so far, such as none at the call's start.
 * Some APIs send arguments as an object, in one piece, so a piece that is a JSON object by itself must stay one.
 */
export type ChangeCall = (key: string, part: CallPart, choice: number) => string;

/**
 * The reply to one attempt, with the functions that know its shapes.
 *
 * The core calls `read` on each chunk as it arrives, and then holds the chunk until its text has passed. To release it,
 * the core calls `slice` if only a part may go, then `rewrite` if the attempt has a replacement, and then `write`.
 * Chunks are read in order and released in order, but reading may be any number of chunks ahead. A chunk may never be
 * released: the core drops what is rejected, and the start of a retry that the consumer has no need of. The chunks of
 * one attempt may be released after a later attempt has been read, if the earlier one turns out the best.
 *
 * The reply to a mend is read like any other, and its usage counts in what every exchange of the turn writes from then
 * on. Usage comes last, so the core should read it to its end. Usually none of its chunks is released, and then it
 * leaves no other trace. If it turns out to be a whole new answer, its chunks are released as a retry's are. It has no
 * `prefill`.
 *
 * All five functions are synchronous, and may not rely on `this`. They leave a streamed chunk as it is, and return a
 * copy. A reply that is not streamed is a single chunk, which is never split in two, and may be changed in place.
 */
export interface Exchange<Chunk> {
  /**
   * The core iterates it once, and may leave early, after an abort, which must not throw.
   * An error that it throws ends the turn, with no retry.
   */
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>;
  /** The start of the answer that the caller's own request holds, and the reply leaves out. */
  prefill?: string;
  /** The prefix as it was sent, which the reply may repeat, and the white space that was cut off its end. */
  seam?: { sent: string; trimmed: string };
  steering?: Steering;
  /** The consumer reads `text` events, so the core keeps no chunks for it, and releases none. */
  eventsOnly?: boolean;
  /**
   * Reports all that the chunk carries, in order. Whatever it leaves out reaches the consumer unjudged. It throws if
   * the chunk says that the request has failed.
   *
   * It may see a chunk twice. The first chunks of a reply to a `prefix` are looked
   * at through `peek`. Then they are read again from the first, perhaps sliced, and among the chunks that `lead` made.
   * The second reading must report the same text and finish, and must count nothing twice: record usage, and never add
   * it up. Only a reader for an API that takes no prefix may rely on seeing each chunk once.
   */
  read(chunk: Chunk, sink: ChunkSink): void;
  /**
   * Gives the chunk with only a range of its text. The offsets count UTF-16 units of the text that `read` reported for
   * the first choice. A slice may be sliced again. When a chunk is split, its slices together must carry its text and
   * its finish exactly once, and an earlier slice must show nothing of a later one's text, which may yet be rejected.
   * A chunk for which `read` called `hold` is never split in two, and may be returned with all its text.
   */
  slice(chunk: Chunk, from: number, to: number): Chunk;
  /**
   * Gives the chunk with its text changed. It calls `change` once for each piece of text that `read` reported for the
   * chunk, in the same order; for a slice, these are the pieces that the slice has kept. All else stays as it is,
   * except what would repeat or reveal the old text, in this chunk or a later one, such as log probabilities.
   *
   * It calls `changeCall` once for each call that `read` reported for the chunk with a `text` or a `whole`, even an empty
   * one, in the same order and with the same key, part and choice. If the same string comes back, nothing changes.
   *
   * The core calls it only once an attempt has a replacement, which may be in the middle of the reply. From then on it
   * calls it once for every chunk that it releases, with or without text, just before `write`. If a call changes, that
   * must hold for every chunk from the first call to the finish. They are released in one step, so `write` may keep
   * them back until it has the finish, to correct an earlier chunk by a later one.
   */
  rewrite(chunk: Chunk, change: ChangeText, changeCall: ChangeCall): Chunk;
  /**
   * Gives chunks that `read` reports as this text, followed by all that `chunk` carries. The core uses it to put the
   * undelivered end of a prefix before the reply. It gives nothing if `chunk` comes before the place for text, and the
   * core then asks again with the next chunk.
   */
  lead(text: string, chunk: Chunk): Chunk[] | undefined;
  /**
   * Adds to `out` what the consumer must see of a released chunk, which may be any number of chunks. All that the
   * exchanges of a turn write must read as one well-formed answer, with the usage of every attempt, although an earlier
   * attempt broke off and a later one's first chunks were dropped. If the first attempt passes, the consumer must get
   * its content unchanged.
   */
  write(chunk: Chunk, out: Chunk[]): void;
}

/** Makes the empty chunks that keep one turn's stream alive. Every chunk for the consumer must go through it, in order. */
export interface Filler<Chunk> {
  /** Gives a written chunk as it must be after the empty ones so far, or nothing if one of them has taken its place. */
  pass(chunk: Chunk): Chunk | undefined;
  /**
   * Gives chunks that are valid now, change no result and show nothing that is held. It gives none if that is not yet
   * possible. Given a ping of the provider's, it gives that, after whatever must come first.
   */
  fill(ping?: Chunk): Chunk[];
  /** If the core sets this, an exchange calls it as it reads a ping, and writes nothing when that ping is released. */
  onPing?(ping: Chunk): void;
}

/** A way to ask one provider for one answer, as often as it takes. It serves one turn, and may keep state for it. */
export interface Provider<Chunk> {
  /**
   * Sends the request for an attempt. The first call comes in the tick in which the turn is made. The core reads one
   * attempt at a time, and aborts its signal before it opens the next, or when the turn is aborted or left early.
   * After an abort, the request must be closed, and `open` and `chunks` must soon end or throw, even if the server is
   * silent.
   *
   * A mend is the exception: the core may open any number while an attempt is being read, each with its own signal.
   * Its request starts with the caller's messages, system prompt and tools, unchanged, so that a prompt cache serves
   * them. It changes nothing of what another exchange reads or writes, except the total usage.
   *
   * It gives nothing in two cases. If the provider refuses the attempt's `prefix`, the core tries feedback in place of
   * the resume, and `continues` must be false from then on. If the provider refuses a mend as a bad request, or the
   * request has no place for a question, the core retries, and `continues` stays as it was. For any other failure it
   * rejects, which ends the turn.
   */
  open(attempt: Attempt): Promise<Exchange<Chunk> | undefined>;
  /**
   * Tells whether the provider can continue a partial answer. The core sends a `prefix` only if so. It first asks once
   * the first request is open, since the reply may tell who the provider is, and asks again before it releases a
   * statement, since reasoning at the start of the reply may rule a prefix out.
   */
  continues(): boolean;
  /** Gives the error with which the provider refused a `prefix` in this turn, if it has. */
  refusal?(): unknown;
  /** Tells that a new request ends the running stream. The core then reads a reply to its end before it opens a mend. */
  oneAtATime?(): boolean;
  /** It is there if the consumer reads a stream of the provider's chunks. */
  filler?: Filler<Chunk>;
  /** Its answers cannot be spliced, so each is delivered whole or not at all. */
  whole?: boolean;
  /** An attempt must be read to its end, even if it is blocked. */
  unabortable?: boolean;
  /** The name of the structured output that the answer is, in place of prose. */
  structured?: string;
}

/** Tells what a chunk carries, without judging it. It calls `read`, which will therefore see the chunk twice. */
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
