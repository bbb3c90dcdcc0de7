import type { Provider } from "../../src/guide/provider.js";
import { type Additions, AdviceSender, addedFields } from "../providers/advice-sender.js";
import type { Endpoint } from "../providers/endpoint.js";
import type { Format, FormatFiller, ReplyHandler } from "./format.js";
import { placePrefill } from "./prefill.js";
import { readAhead } from "./read-ahead.js";

/** What one request gave. */
export interface Received<Chunk> {
  /** The events of a streamed reply, or an array that holds the one whole reply. */
  chunks: AsyncIterable<Chunk> | Chunk[];
  /** The `Server` header, which can tell who the provider is. */
  server: string | undefined;
}

/**
 * Makes one request. It rejects if the request fails. If the error may be a refusal of the advice that was added, the
 * request is repeated without it.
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
  type Item = ChunkOf<Streams, Chunk, Whole>;
  const { format, params, streams, endpoint, send } = options;
  const limits = format.limits(params);
  const sender = new AdviceSender(endpoint, format.traits(params));
  const newHandlers = (): (() => ReplyHandler<Item>) =>
    (streams ? format.streamed() : format.unstreamed()) as () => ReplyHandler<Item>;
  const filler = streams ? (format.filler() as FormatFiller<Item>) : undefined;
  const nextPlain = newHandlers();
  const nextHandler = (): ReplyHandler<Item> => (filler ? withFiller(nextPlain(), filler) : nextPlain());
  let first: ReplyHandler<Item> | undefined;
  let latest: ReplyHandler<Item> | undefined;

  /** `prefill` is the start of the answer that the request ends with, as it was sent. */
  async function request(additions: Additions, signal: AbortSignal): Promise<Received<Item> & { prefill: string }> {
    const body = format.request({ ...params, ...latest?.retryParams?.() }, additions);
    const { prefill } = format.traits(body);
    const received = await send(body, signal);
    const reply = { ...received, chunks: leftQuietly(received.chunks) };
    if (!streams || (addedFields(additions).length === 0 && !additions.mend)) return { ...reply, prefill };
    // A server may accept the connection, and then refuse a parameter in the stream's first event.
    const { chunks, failure } = await readAhead(reply.chunks, (chunk) => !format.isPreamble?.(chunk as Chunk));
    if (failure) throw failure.error;
    return { ...reply, chunks, prefill };
  }

  return {
    ...limits,
    filler,
    whole: !streams || limits.whole,
    continues() {
      sender.noteReasoning(first?.reasoningField?.());
      return sender.continues;
    },
    refusal: () => sender.refusal,
    oneAtATime: () => endpoint.row?.oneAtATime === true,
    async open(attempt) {
      sender.noteReasoning(first?.reasoningField?.());
      const sent = await sender.send(attempt, (additions) => request(additions, attempt.signal));
      if (!sent) return undefined;
      const { reply, seam, steering } = sent;
      // The header is noted first, because it can decide whether the provider goes on from a prefill.
      endpoint.server = reply.server;
      if (attempt.mend) return { ...nextHandler(), chunks: reply.chunks, seam, steering };
      latest = nextHandler();
      first ??= latest;
      const exchange = { ...latest, chunks: reply.chunks, seam, steering };
      if (attempt.prefix !== "" || reply.prefill === "" || limits.structured !== undefined) return exchange;
      const placed = await placePrefill(reply.prefill, sender.continuesPrefill, reply.chunks, newHandlers()().read);
      sender.followsPrefill = placed.prefill !== "";
      return { ...exchange, ...placed };
    },
  };
}

/** Shows the filler each chunk that arrives, and hands it the pings, so that they do not wait behind held code. */
function withFiller<Chunk>(handler: ReplyHandler<Chunk>, filler: FormatFiller<Chunk>): ReplyHandler<Chunk> {
  const { read, write } = handler;
  return {
    ...handler,
    read(chunk, sink) {
      filler.see(chunk);
      if (filler.onPing && filler.isPing(chunk)) filler.onPing(chunk);
      else read(chunk, sink);
    },
    write(chunk, out) {
      if (!filler.onPing || !filler.isPing(chunk)) write(chunk, out);
    },
  };
}

/**
 * The core aborts a request before it leaves the reply, and a `fetch` body that is left after an abort throws. Leaving
 * is not awaited, since it never ends if the response has a clone that nobody reads, as it has under msw.
 */
function leftQuietly<Chunk>(chunks: Received<Chunk>["chunks"]): Received<Chunk>["chunks"] {
  if (Array.isArray(chunks)) return chunks;
  return {
    [Symbol.asyncIterator]() {
      const iterator = chunks[Symbol.asyncIterator]();
      return {
        next: () => iterator.next(),
        async return() {
          iterator.return?.().catch(() => {});
          return { done: true, value: undefined };
        },
      };
    },
  };
}
