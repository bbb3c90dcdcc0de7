import type { Settings } from "../../src/guide/options.js";
import { Outlet } from "../../src/guide/outlet.js";
import { wholeReply } from "../../src/guide/regenerate.js";
import { Turn } from "../../src/guide/turn.js";
import type { Endpoint } from "../providers/endpoint.js";
import { createProvider, type Received } from "../wire/create-provider.js";
import { withTextByLine } from "../wire/text-by-line.js";
import type { Api, Params, Sent } from "./apis.js";
import { ConnectionError, failureFrame, failureResponse } from "./failures.js";
import { Originals } from "./originals.js";
import { errorOf, eventsOf, wholeOf, withNewBody } from "./reply.js";
import type { CallersRequest } from "./request.js";
import type { StoredIds } from "./stored-ids.js";

const encoder = new TextEncoder();

/** One guided request, and the response that its caller gets. */
export class Answer {
  readonly #controller = new AbortController();
  readonly #forwardAbort = (): void => this.#controller.abort(this.request.signal?.reason);
  readonly #originals = new Originals();
  /** The provider's response to each request so far. */
  readonly #responses: Response[] = [];
  /** Puts a provider's comment into the body, once there is one. */
  #insert: ((frame: string) => void) | undefined;

  constructor(
    private readonly api: Api,
    private readonly request: CallersRequest,
    private readonly params: Params,
    private readonly storedIds: StoredIds,
  ) {}

  /** It rejects only as `fetch` does: if it is aborted, or if the provider cannot be reached. */
  async respond(settings: Settings, endpoint: Endpoint): Promise<Response> {
    const { api, params, request } = this;
    const { format } = api;
    request.signal?.throwIfAborted();
    request.signal?.addEventListener("abort", this.#forwardAbort, { once: true });
    try {
      if (settings.mode === "hard") format.checkHardMode?.(params);
      const streams = Boolean(params.stream);
      const provider = createProvider({ format, params, streams, endpoint, send: this.#send });
      const turn = new Turn(provider, withTextByLine(settings), this.#controller.signal);
      return await (streams ? this.#streamed(turn) : this.#whole(turn));
    } catch (error) {
      this.#end();
      request.signal?.throwIfAborted();
      return failureResponse(error);
    }
  }

  readonly #send = async (params: Params, signal: AbortSignal): Promise<Received<unknown>> => {
    const response = await this.request.send(params, signal).catch((error: unknown) => {
      throw new ConnectionError(error);
    });
    if (!response.ok) throw await errorOf(response);
    this.#responses.push(response);
    const chunks = this.params.stream
      ? eventsOf(response, this.#originals, (frame) => this.#insert?.(frame))
      : [await wholeOf(response, this.#originals)];
    return { chunks, server: response.headers.get("server") ?? undefined };
  };

  async #whole(turn: Turn<unknown>): Promise<Response> {
    const whole = await wholeReply(turn);
    this.#end();
    return withNewBody(this.#responses.at(-1) as Response, this.#originals.ifUnchanged(whole) ?? JSON.stringify(whole));
  }

  async #streamed(turn: Turn<unknown>): Promise<Response> {
    await turn.opened;
    const { api, request } = this;
    const chunks = new Outlet(turn);
    const sent: Sent = {};
    let isOpen = true;
    const pull = async (body: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      this.#insert ??= (frame) => isOpen && body.enqueue(encoder.encode(frame));
      let last = api.format.lastFrame;
      try {
        const { done, value } = await chunks.next();
        if (!done) return this.#insert(this.#frameOf(value, sent));
      } catch (error) {
        last = failureFrame(api, error, sent);
      }
      this.#end();
      request.signal?.throwIfAborted();
      if (!isOpen) return;
      if (last) this.#insert(last);
      isOpen = false;
      body.close();
    };
    const cancel = async (): Promise<void> => {
      isOpen = false;
      this.#end();
      await chunks.return();
    };
    const body = new ReadableStream<Uint8Array>({ pull, cancel }, { highWaterMark: 0 });
    return withNewBody(this.#responses.at(-1) as Response, body);
  }

  #frameOf(given: unknown, sent: Sent): string {
    const chunk = this.storedIds.withShownId(given, sent.response?.id);
    const { response, sequence_number: sequence } = Object(chunk);
    sent.response = response ?? sent.response;
    sent.sequence = sequence ?? sent.sequence;
    return this.#originals.ifUnchanged(chunk) ?? this.api.format.frame(chunk);
  }

  /** Closes any request that is still open. */
  #end(): void {
    this.request.signal?.removeEventListener("abort", this.#forwardAbort);
    this.#controller.abort(ENDED);
  }
}

/** Without a reason, each abort would make an error of its own, with a stack that nobody reads. */
const ENDED = new DOMException("The guided request has ended.", "AbortError");
