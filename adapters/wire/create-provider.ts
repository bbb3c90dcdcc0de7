import { type Provider, peek } from "../../src/guide/provider.js";
import { AdviceSender } from "../providers/advice-sender.js";
import type { Endpoint } from "../providers/endpoint.js";
import type { Format, ReplyHandler } from "./format.js";

/** What one request gave. */
export interface Received<Chunk> {
  /** The events of a streamed reply, or an array that holds the one whole reply. */
  chunks: AsyncIterable<Chunk> | Chunk[];
  /** The `Server` header, which can tell who the provider is. */
  server: string | undefined;
}

/**
 * Makes one request. It rejects if the request fails. If the error has a `status` or `statusCode` of 400 or 422, the
 * request is repeated without the advice that was added to it.
 */
export type Send<Params, Chunk> = (params: Params, signal: AbortSignal) => Promise<Received<Chunk>>;

/** A chunk is an event if the reply is streamed, and else the whole reply. */
export type ChunkOf<Streams, Chunk, Whole> = Streams extends true ? Chunk : Whole;

/** Builds the provider for one turn. Unless token ids must be looked up, its `open` calls `send` in the same tick. */
export function createProvider<Params, Chunk, Whole, Streams extends boolean>(options: {
  format: Format<Params, Chunk, Whole>;
  /** The caller's own request. */
  params: Params;
  streams: Streams;
  endpoint: Endpoint;
  send: Send<Params, NoInfer<ChunkOf<Streams, Chunk, Whole>>>;
}): Provider<ChunkOf<Streams, Chunk, Whole>> {
  type Handler = ReplyHandler<ChunkOf<Streams, Chunk, Whole>>;
  const { format, params, streams, endpoint, send } = options;
  const limits = format.limits(params);
  const sender = new AdviceSender(endpoint, format.traits(params));
  const nextHandler = (streams ? format.streamed() : format.unstreamed()) as () => Handler;
  let handler: Handler | undefined;

  return {
    ...limits,
    whole: !streams || limits.whole,
    continues: () => sender.continues,
    async open(attempt) {
      const sent = await sender.send(attempt, (additions) =>
        send(format.request({ ...params, ...handler?.retryParams?.() }, additions), attempt.signal),
      );
      if (!sent) return undefined;
      const { reply, seam, steering } = sent;
      const { chunks } = reply;
      // The header is noted first, because it can decide whether the provider goes on from a prefill.
      endpoint.server = reply.server;
      const { prefill } = sender;
      handler = nextHandler();
      const [whole] = format.mayRepeatPrefill && prefill !== "" && Array.isArray(chunks) ? chunks : [];
      const isRepeated = whole !== undefined && peek(handler, whole).text.startsWith(prefill);
      return { ...handler, chunks, seam, steering, prefill: isRepeated ? "" : prefill };
    },
  };
}
