import type { Exchange, Filler, Provider } from "../../src/guide/provider.js";
import type { Additions, RequestTraits } from "../providers/advice-sender.js";

/** Reads and writes the reply to one attempt. It must keep the rules that `Exchange` states. */
export interface ReplyHandler<Chunk> extends Pick<Exchange<Chunk>, "read" | "slice" | "lead" | "rewrite" | "write"> {
  /** If the provider has stored this attempt, the parameters that the next one sends in place of the caller's. */
  retryParams?(): object | undefined;
  /** The field in which the reply has had reasoning, if it has had any so far. */
  reasoningField?(): string | undefined;
}

/** Keeps one turn's stream alive, by the rules that `Filler` states. */
export interface FormatFiller<Chunk> extends Filler<Chunk> {
  isPing(chunk: Chunk): boolean;
  /** Takes each chunk as it arrives, perhaps twice, to learn such things as the answer's id before anything goes out. */
  see(chunk: Chunk): void;
}

/**
 * The shapes of one API's requests and replies. A format sends nothing, and knows no SDK class. `Chunk` is one event
 * of a streamed reply, and `Whole` is a reply that is not streamed.
 */
export interface Format<Params, Chunk, Whole> {
  /** Builds the request for an attempt. It never changes `params`. */
  request(params: Params, additions: Additions): Params;
  /** Tells what the request sets itself, which decides what advice can be added to it. */
  traits(params: Params): RequestTraits;
  /** Tells how the attempts at this request may be delivered. */
  limits(params: Params): Pick<Provider<Chunk>, "whole" | "unabortable" | "structured">;
  /** Throws if hard mode cannot guard this request. In that mode, call it before anything is sent. */
  checkHardMode?(params: Params): void;
  /** Tells that the SDK made this chunk itself, so that the server may still refuse the request in its first event. */
  isPreamble?(chunk: Chunk): boolean;
  /** It is called once a turn, for the state that the attempts share. What it returns is called once an attempt. */
  streamed(): () => ReplyHandler<Chunk>;
  /** Makes the source of the chunks that keep a held stream alive. It is called once for a streamed turn. */
  filler(): FormatFiller<Chunk>;
  /** The same as `streamed`, for a reply that comes as one chunk. */
  unstreamed(): () => ReplyHandler<Whole>;
}

/** The format of an HTTP API, which takes JSON and streams server-sent events. */
export interface HttpFormat<Params, Chunk, Whole> extends Format<Params, Chunk, Whole> {
  /** Copies the parameters, so that a retry does not see later changes to the caller's arrays. */
  snapshot(params: Params): Params;
  /** Tells that the reply will hold no answer to judge, so the request is to be sent as it is. */
  answersLater?(params: Params): boolean;
  /** Writes a chunk as a server-sent event. */
  frame(chunk: Chunk): string;
  /** The text that ends a stream, after its last chunk. It may be empty. */
  lastFrame: string;
}
