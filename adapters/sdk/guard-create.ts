import type { Settings } from "../../src/guide/options.js";
import { type Exchange, type Provider, peek } from "../../src/guide/provider.js";
import { regenerate } from "../../src/guide/regenerate.js";
import { Turn } from "../../src/guide/turn.js";
import type { Endpoint } from "../providers/endpoint.js";
import { Steerer } from "../providers/steerer.js";
import { textByLine } from "./by-line.js";
import type { Dialect, Wire } from "./dialect.js";
import { withBody } from "./response.js";

// The OpenAI and Anthropic SDKs come from one generator and share these shapes. Their classes are taken from the
// objects that they return, so that this package imports neither.

/** A helper passes its request options on to `create`, and so this with them. */
export const ADJUST_CHUNK = Symbol("adjust chunk");

interface RequestOptions {
  signal?: AbortSignal | null;
  body?: unknown;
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
  /** The consumer's. It outlives each attempt's, which a retry aborts. */
  readonly #controller = new AbortController();
  readonly #forwardAbort = (): void => this.#controller.abort();
  readonly #responses = new WeakMap<object, Response>();
  #first: ApiPromise | undefined;
  #thrown: { error: unknown } | undefined;

  constructor(
    private readonly guard: Guard<Params, Chunk, Whole>,
    private readonly params: Params,
    private readonly options: RequestOptions | undefined,
    private readonly limits = guard.dialect.limits(params, guard.settings.mode),
  ) {}

  start(): ApiPromise {
    if (this.guard.dialect.answersLater?.(this.params)) return this.guard.create(this.params, this.options);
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
    const { dialect, client } = this.guard;
    const turn = this.#turn(dialect.streamed(), (data) => data as AsyncIterable<Chunk>);
    const { chunks } = await turn.opened;
    let consumed = false;
    const iterator = (): AsyncIterator<Chunk> => {
      const again = consumed;
      consumed = true;
      return again ? refuseSecondUse(client) : this.#asSdkStream(regenerate(turn));
    };
    const controller = this.#controller;
    const data = new (chunks.constructor as StreamClass<Chunk>)(iterator, controller, client);
    async function* frames(): AsyncGenerator<string> {
      for await (const chunk of data) yield dialect.frame(chunk);
      controller.signal.throwIfAborted();
      if (dialect.lastFrame) yield dialect.lastFrame;
    }
    const response = withBody(this.#responses.get(chunks) as Response, frames, this.#forwardAbort);
    // Anthropic's tool runner parses the response anew. Our own abort after a block must not look like its user's.
    const reparsing = new AbortController();
    reparsing.signal.addEventListener("abort", this.#forwardAbort, { once: true });
    return { data, response, controller: reparsing, options: { stream: true } };
  }

  async #unstreamed(): Promise<Reply> {
    const turn = this.#turn(this.guard.dialect.unstreamed(), (data) => [data as Whole]);
    let data: Whole | undefined;
    try {
      for await (const whole of regenerate(turn)) data = whole;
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

  #turn<Item>(wire: () => Wire<Item>, chunksOf: (data: unknown) => AsyncIterable<Item> | Item[]): Turn<Item> {
    const { dialect, settings, endpoint } = this.guard;
    const steerer = new Steerer(endpoint, dialect.traits(this.params));
    let previous: Wire<Item> | undefined;
    const route: Provider<Item> = {
      ...this.limits,
      whole: !this.params.stream || this.limits.whole,
      continues: () => steerer.continues,
      open: async (attempt) => {
        const sent = await steerer.send(attempt, (additions) => {
          // A retry is a new request: it shares neither the first one's idempotency key nor its trace span.
          const fresh = this.#first && { idempotencyKey: undefined, __span: undefined };
          const options = { ...this.options, ...fresh, signal: attempt.signal };
          return this.#send(
            dialect.request({ ...this.params, ...previous?.sequel?.() }, additions),
            options,
          ).withResponse();
        });
        if (!sent) return undefined;
        const { reply, ...steered } = sent;
        this.#responses.set(Object(reply.data), reply.response);
        endpoint.server = reply.response.headers.get("server") ?? undefined;
        previous = wire();
        const exchange = { chunks: chunksOf(reply.data), ...steered, ...previous };
        return { ...exchange, prefill: startsWith(exchange, steerer.prefill) ? "" : steerer.prefill };
      },
    };
    const onEvent = settings.onEvent && textByLine(settings.onEvent);
    return new Turn(route, { ...settings, onEvent }, this.#controller.signal);
  }

  #send(params: Params, options: RequestOptions): ApiPromise {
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
  #asSdkStream(chunks: AsyncGenerator<Chunk, void>): AsyncIterableIterator<Chunk> {
    const { signal } = this.#controller;
    const adjust = this.options?.[ADJUST_CHUNK];
    const onStep = (step: IteratorResult<Chunk>): IteratorResult<Chunk> => {
      if (step.done) this.#release();
      return adjust && !step.done ? { value: adjust(step.value) } : step;
    };
    const onError = (error: unknown): IteratorResult<Chunk> => {
      const aborted = signal.aborted;
      this.#controller.abort();
      this.#release();
      if (!aborted) throw error;
      if (this.guard.dialect.throwsAbortReason && signal.reason?.name !== "AbortError") throw signal.reason;
      return { done: true, value: undefined };
    };
    return {
      next: () => chunks.next().then(onStep, onError),
      return: () => {
        this.#controller.abort();
        return chunks.return().then(onStep, onError);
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
  dialect: Dialect<Params, Chunk, Whole>;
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
    return new Call(guard, guard.dialect.snapshot((body as Params) ?? params), options).start();
  };
}

/** For its class, while the first request still waits for its token ids. It is aborted before it can be sent. */
function unsentRequest(client: object): object {
  const request: Promise<unknown> = Reflect.get(client, "get").call(client, "/", { signal: AbortSignal.abort() });
  request.catch(() => {});
  return request;
}

/** Some servers repeat a prefill in a reply that is not streamed. */
function startsWith<Item>(exchange: Exchange<Item>, prefill: string): boolean {
  return (
    prefill !== "" && Array.isArray(exchange.chunks) && peek(exchange, exchange.chunks[0]).text.startsWith(prefill)
  );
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
