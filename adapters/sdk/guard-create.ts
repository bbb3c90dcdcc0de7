import type { Settings } from "../../src/guide/options.js";
import { Outlet } from "../../src/guide/outlet.js";
import type { Provider } from "../../src/guide/provider.js";
import { wholeReply } from "../../src/guide/regenerate.js";
import { Turn } from "../../src/guide/turn.js";
import type { Endpoint } from "../providers/endpoint.js";
import { createProvider, type Received } from "../wire/create-provider.js";
import { withTextByLine } from "../wire/text-by-line.js";
import { withoutIdempotencyKey } from "./idempotency.js";
import type { SdkMethod } from "./method.js";
import { watchPings, withoutEarlyPings } from "./pings.js";
import { quickEvents } from "./quick-events.js";
import { withBody } from "./response.js";

// The OpenAI and Anthropic SDKs come from one generator and share these shapes. Their classes are taken from the
// objects that they return, so that this package imports neither.

/** The key of a request option. A helper passes its options on to `create`, which applies this one to each chunk. */
export const ADJUST_CHUNK = Symbol("adjust chunk");

interface RequestOptions {
  signal?: AbortSignal | null;
  body?: unknown;
  headers?: unknown;
  [ADJUST_CHUNK]?<Chunk>(chunk: Chunk): Chunk;
}

interface ApiPromise {
  withResponse(): Promise<{ data: unknown; response: Response }>;
}

export type Create<Params> = (params: Params, options?: RequestOptions) => ApiPromise;

type ApiPromiseClass = new (
  client: object,
  response: Promise<Reply>,
  parse: (client: object, reply: Reply) => unknown,
) => ApiPromise;
type StreamClass<Chunk> = new (
  iterator: () => AsyncIterator<Chunk>,
  controller: AbortController,
  client: object,
) => AsyncIterable<Chunk>;

interface Reply {
  data: unknown;
  response: Response;
  controller: AbortController;
  options: object;
}

/** One call of a guarded `create`. */
class Call<Params extends { stream?: boolean | null }, Chunk, Whole> {
  /** The controller that the consumer gets. Each attempt has another, which a retry aborts. */
  readonly #controller = new AbortController();
  readonly #forwardAbort = (): void => this.#controller.abort();
  /** The HTTP response that each stream or whole reply came in. */
  readonly #responses = new WeakMap<object, Response>();
  #first: ApiPromise | undefined;
  #thrown: { error: unknown } | undefined;

  constructor(
    private readonly guard: Guard<Params, Chunk, Whole>,
    private readonly params: Params,
    private readonly options: RequestOptions | undefined,
  ) {}

  start(): ApiPromise {
    const { format } = this.guard.method;
    if (this.guard.settings.mode === "hard") format.checkHardMode?.(this.params);
    if (format.answersLater?.(this.params)) return this.guard.create(this.params, this.options);
    const signal = this.options?.signal;
    if (signal?.aborted) this.#controller.abort();
    signal?.addEventListener("abort", this.#forwardAbort, { once: true });
    const reply = (this.params.stream ? this.#streamed() : this.#unstreamed()).catch((error: unknown) => {
      this.#release();
      throw error;
    });
    if (this.#thrown) {
      // The SDK refused the call before any request, and does so by throwing.
      reply.catch(() => {});
      throw this.#thrown.error;
    }
    const PromiseClass = (this.#first ?? unsentRequest(this.guard.client)).constructor as ApiPromiseClass;
    return new PromiseClass(this.guard.client, reply, (_, { data }) => data);
  }

  async #streamed(): Promise<Reply> {
    const { method, client, endpoint } = this.guard;
    const { format } = method;
    /** The SDK's own streams, one for each request. */
    const streams: object[] = [];
    /** It is set once the consumer reads the raw body, which is the only place where a comment or a ping can go. */
    let watch: ((stream: object) => void) | undefined;
    const send = (params: Params, signal: AbortSignal): Promise<Received<Chunk>> =>
      this.#send(params, signal, (data, response) => {
        streams.push(data as object);
        watch?.(data as object);
        const stream = data as AsyncIterable<Chunk>;
        return method.hasPlainEvents ? quickEvents(stream, response) : stream;
      });
    const turn = this.#turn(createProvider({ format, params: this.params, streams: true, endpoint, send }));
    await turn.opened;
    const chunks = streams.at(-1) as object;
    let consumed = false;
    const iterator = (): AsyncIterator<Chunk> => {
      const again = consumed;
      consumed = true;
      if (again) return refuseSecondUse(client);
      const stream = this.#asSdkStream(turn);
      return !watch && method.refusesEarlyPings?.(client) ? withoutEarlyPings(stream) : stream;
    };
    const controller = this.#controller;
    const data = new (chunks.constructor as StreamClass<Chunk>)(iterator, controller, client);
    const responses = this.#responses;
    async function* frames(insert: (frame: string) => void): AsyncGenerator<string> {
      watch = (stream) => watchPings(responses.get(stream) as Response, method.dropsPings === true, insert);
      watch(chunks);
      for await (const chunk of data) yield format.frame(chunk);
      controller.signal.throwIfAborted();
      if (format.lastFrame) yield format.lastFrame;
    }
    const response = withBody(this.#responses.get(chunks) as Response, frames, this.#forwardAbort);
    // Anthropic's tool runner parses the response anew. Our own abort after a block must not look like its user's.
    const reparsing = new AbortController();
    reparsing.signal.addEventListener("abort", this.#forwardAbort, { once: true });
    return { data, response, controller: reparsing, options: { stream: true } };
  }

  async #unstreamed(): Promise<Reply> {
    const { method, endpoint } = this.guard;
    const { format } = method;
    const send = (params: Params, signal: AbortSignal): Promise<Received<Whole>> =>
      this.#send(params, signal, (data) => [data as Whole]);
    const turn = this.#turn(createProvider({ format, params: this.params, streams: false, endpoint, send }));
    let data: Whole;
    try {
      data = await wholeReply(turn);
    } catch (error) {
      throw this.#controller.signal.aborted ? sdkError(this.guard.client, "APIUserAbortError") : error;
    }
    this.#release();
    const response = withBody(
      this.#responses.get(data as object) as Response,
      () => [JSON.stringify(data)].values(),
      () => {},
    );
    return { data, response, controller: this.#controller, options: {} };
  }

  #turn<Item>(provider: Provider<Item>): Turn<Item> {
    return new Turn(provider, withTextByLine(this.guard.settings), this.#controller.signal);
  }

  async #send<Item>(
    params: Params,
    signal: AbortSignal,
    chunksOf: (data: unknown, response: Response) => Received<Item>["chunks"],
  ): Promise<Received<Item>> {
    // A retry is a new request: it shares neither the first one's idempotency key nor its trace span.
    const fresh = this.#first && {
      idempotencyKey: undefined,
      headers: withoutIdempotencyKey(this.options?.headers),
      __span: undefined,
    };
    const { data, response } = await this.#create(params, { ...this.options, ...fresh, signal }).withResponse();
    this.#responses.set(Object(data), response);
    return { chunks: chunksOf(data, response), server: response.headers.get("server") ?? undefined };
  }

  /** Calls the SDK's own `create`, and notes the promise that it first returns, or the error that it throws. */
  #create(params: Params, options: RequestOptions): ApiPromise {
    try {
      const request = this.guard.create(params, options);
      this.#first ??= request;
      return request;
    } catch (error) {
      this.#thrown = { error };
      throw error;
    }
  }

  /** As the SDKs' own streams do, it ends quietly when aborted, and aborts when left early. */
  #asSdkStream(turn: Turn<Chunk>): AsyncIterableIterator<Chunk> {
    const { signal } = this.#controller;
    const adjust = this.options?.[ADJUST_CHUNK];
    const onError = (error: unknown): void => {
      const aborted = signal.aborted;
      this.#controller.abort();
      if (!aborted) throw error;
      if (this.guard.method.throwsAbortReason && signal.reason?.name !== "AbortError") throw signal.reason;
    };
    const chunks = new Outlet(turn, (outcome) => outcome.catch(onError).finally(() => this.#release()));
    return {
      next: adjust
        ? () => chunks.next().then((step) => (step.done ? step : { value: adjust(step.value) }))
        : () => chunks.next(),
      return: () => {
        this.#controller.abort();
        this.#release();
        return chunks.return();
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  #release(): void {
    this.options?.signal?.removeEventListener("abort", this.#forwardAbort);
  }
}

export interface Guard<Params, Chunk, Whole> {
  client: object;
  create: Create<Params>;
  method: SdkMethod<Params, Chunk, Whole>;
  settings: Settings;
  endpoint: Endpoint;
}

/** A `create` that returns the SDK's own promise and stream classes, filled from the gate. */
export function guardCreate<Params extends { stream?: boolean | null }, Chunk, Whole>(
  guard: Guard<Params, Chunk, Whole>,
): Create<Params> {
  return (params, given) => {
    // The SDKs send an option named `body` in place of the parameters, and would so drop a retry's feedback.
    const { body, ...options } = given ?? {};
    return new Call(guard, guard.method.format.snapshot((body as Params) ?? params), options).start();
  };
}

/**
 * Makes a request only to learn the SDK's promise class, for when the first real request still waits for its token
 * ids. It is aborted before it can be sent.
 */
function unsentRequest(client: object): object {
  const request: Promise<unknown> = Reflect.get(client, "get").call(client, "/", { signal: AbortSignal.abort() });
  request.catch(() => {});
  return request;
}

function refuseSecondUse(client: object): AsyncIterator<never> {
  const message = "Cannot iterate over a consumed stream, use `.tee()` to split the stream.";
  return {
    next: () =>
      Promise.reject(sdkError(client, "OpenAIError" in client.constructor ? "OpenAIError" : "AnthropicError", message)),
  };
}

function sdkError(client: object, name: string, message?: string): Error {
  const ErrorClass: ErrorConstructor = Reflect.get(client.constructor, name) ?? Error;
  return new ErrorClass(message);
}
