// The OpenAI SDK spends more CPU on cutting a body into events than the gate spends on judging them. So the ordinary
// events at the start of a body are read here. At the first event that is not ordinary, such as an error or `[DONE]`,
// the SDK is given the rest of the body, so that it alone decides what such an event means.

/** A comment, or an event that holds one JSON object on one line. */
const ORDINARY_EVENT = /(?::[^\n]*|(?:event: response\.[\w.]+\n)?data: (\{[^\n]*))\n\n/y;
/** An event that is still unfinished at this length is left to the SDK, since each new piece has it searched again. */
const LONGEST_EVENT = 65_536;

interface SdkStream<Chunk> extends AsyncIterable<Chunk> {
  controller: AbortController;
  iterator?: unknown;
}

/** Gives the same chunks and errors as `stream`, which is the SDK's unread stream of `response`. */
export function quickEvents<Chunk>(stream: AsyncIterable<Chunk>, response: Response): AsyncIterable<Chunk> {
  return {
    [Symbol.asyncIterator](): AsyncIterator<Chunk> {
      const { body, headers } = response;
      const isReadable = typeof body?.getReader === "function" && !body.locked;
      return isReadable && headers.get("content-type")?.startsWith("text/event-stream") && isUnwrapped(stream)
        ? new QuickReader(stream, response, body.getReader())
        : stream[Symbol.asyncIterator]();
    },
  };
}

/** Tracing libraries put their own iterator in place of the SDK's to record each chunk, and must not be passed by. */
function isUnwrapped<Chunk>(stream: AsyncIterable<Chunk>): stream is SdkStream<Chunk> {
  const { iterator, controller } = stream as Partial<SdkStream<Chunk>>;
  return (
    controller instanceof AbortController &&
    stream[Symbol.asyncIterator] === Object.getPrototypeOf(stream)[Symbol.asyncIterator] &&
    typeof iterator === "function" &&
    Function.prototype.toString.call(iterator).includes("Cannot iterate over a consumed stream")
  );
}

class QuickReader<Chunk> implements AsyncIterator<Chunk> {
  readonly #decoder = new TextDecoder();
  /** What has arrived. The events before `#offset` have been given out. */
  #text = "";
  #offset = 0;
  /** The SDK's own iterator, once it has been given the rest of the body. */
  #rest: AsyncIterator<Chunk> | undefined;

  constructor(
    private readonly stream: SdkStream<Chunk>,
    private readonly response: Response,
    private readonly reader: ReadableStreamDefaultReader<Uint8Array>,
  ) {
    // The body that a custom `fetch` returns may not watch the request's signal.
    const cancel = (): void => void reader.cancel().catch(() => {});
    const { signal } = stream.controller;
    if (signal.aborted) cancel();
    else signal.addEventListener("abort", cancel, { once: true });
  }

  next(): Promise<IteratorResult<Chunk>> {
    if (this.#rest) return this.#rest.next();
    for (;;) {
      ORDINARY_EVENT.lastIndex = this.#offset;
      const match = ORDINARY_EVENT.exec(this.#text);
      if (!match) return this.#readMore();
      const [event, json] = match;
      const value = json === undefined ? undefined : chunkOf<Chunk>(json);
      if (json !== undefined && !value) return this.#handOver();
      this.#offset += event.length;
      if (value) return Promise.resolve({ done: false, value });
    }
  }

  async return(): Promise<IteratorResult<Chunk>> {
    if (this.#rest) await this.#rest.return?.();
    else this.stream.controller.abort();
    return { done: true, value: undefined };
  }

  async #readMore(): Promise<IteratorResult<Chunk>> {
    // This is a loop, and not a call of `next` for each piece, which would chain promises while only comments arrive.
    for (;;) {
      const unread = this.#text.slice(this.#offset);
      if (unread.includes("\n\n") || unread.length > LONGEST_EVENT) return this.#handOver();
      // A body that has failed fails in the same way when the SDK reads it.
      const bytes = (await this.reader.read().catch(() => undefined))?.value;
      if (!bytes) return this.#handOver();
      this.#text = unread + (typeof bytes === "string" ? bytes : this.#decoder.decode(bytes, { stream: true }));
      this.#offset = /^(?::[^\r\n]*\n\n)*/.exec(this.#text)?.[0].length ?? 0;
      if (this.#text.includes("\r")) return this.#handOver();
      ORDINARY_EVENT.lastIndex = this.#offset;
      if (ORDINARY_EVENT.test(this.#text)) return this.next();
    }
  }

  #handOver(): Promise<IteratorResult<Chunk>> {
    const { reader } = this;
    const [decoder, encoder] = [this.#decoder, new TextEncoder()];
    const unread = this.#text.slice(this.#offset);
    const rest = new ReadableStream<Uint8Array>(
      {
        start: (controller) => controller.enqueue(encoder.encode(unread)),
        async pull(controller) {
          const { done, value } = await reader.read();
          // The decoder may hold the first bytes of a character.
          const text = typeof value === "string" ? value : decoder.decode(value, { stream: !done });
          controller.enqueue(encoder.encode(text));
          if (done) controller.close();
        },
        cancel: (reason) => reader.cancel(reason),
      },
      { highWaterMark: 0 },
    );
    Object.defineProperty(this.response, "body", { value: rest, configurable: true });
    this.#rest = this.stream[Symbol.asyncIterator]();
    return this.#rest.next();
  }
}

/** Gives nothing for text that is not JSON, or that tells of an error. */
function chunkOf<Chunk>(json: string): Chunk | undefined {
  try {
    const value = JSON.parse(json);
    return value.error ? undefined : value;
  } catch {
    return undefined;
  }
}
