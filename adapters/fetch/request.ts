import type { Params } from "./apis.js";

export type Fetch = (input: string | URL | Request, init?: RequestInit) => Promise<Response>;

const ENCODINGS: Readonly<Record<string, "gzip" | "deflate">> = { gzip: "gzip", "x-gzip": "gzip", deflate: "deflate" };
/** These describe the caller's own body. A server that sees an idempotency key again would replay the rejected answer. */
const ABOUT_BODY = ["content-length", "content-encoding", "content-md5", "content-digest"];
const IDEMPOTENCY_KEYS = ["idempotency-key", "x-idempotency-key"];

/** The request that a caller has made, from which those of the repairs are made too. */
export class CallersRequest {
  #hasBeenSent = false;

  private constructor(
    private readonly fetch: Fetch,
    private readonly url: string,
    private readonly init: RequestInit & { headers: Headers },
    /** It is missing if the body is no JSON object. */
    readonly params: Params | undefined,
  ) {}

  static async read(fetch: Fetch, input: string | URL | Request, given: RequestInit = {}): Promise<CallersRequest> {
    const isPlain = typeof given.body === "string" || given.body instanceof Uint8Array;
    if (isPlain && (typeof input === "string" || input instanceof URL)) {
      const headers = new Headers(given.headers);
      const params = await paramsIn(given.body as string | Uint8Array, headers);
      return new CallersRequest(fetch, String(input), { ...given, headers }, params);
    }
    // A `Request` knows how to read every other kind of body, and which content type a form needs.
    const request = new Request(input, given);
    const { url, method, headers, signal, redirect } = request;
    const body = new Uint8Array(await request.arrayBuffer());
    const init = { ...given, method, headers, signal, redirect, body };
    return new CallersRequest(fetch, url, init, await paramsIn(body, headers));
  }

  get signal(): AbortSignal | undefined {
    return this.init.signal ?? undefined;
  }

  /** Whether a lenient server might read the body as a JSON object, as Python does with UTF-16 or `NaN`. */
  get mayBeJson(): boolean {
    const body = this.init.body as string | Uint8Array;
    const start = typeof body === "string" ? body : new TextDecoder().decode(body);
    return this.init.headers.has("content-encoding") || /^[\s\0\uFFFD]*\{/.test(start);
  }

  sendAsItIs(signal = this.signal): Promise<Response> {
    return this.fetch.call(undefined, this.url, { ...this.init, signal });
  }

  /** The first request keeps the caller's bytes if nothing has been added to it. */
  send(params: Params, signal: AbortSignal): Promise<Response> {
    const isFirst = !this.#hasBeenSent;
    this.#hasBeenSent = true;
    if (isFirst && isSame(params, this.params as Params)) return this.sendAsItIs(signal);
    return this.#post(this.url, params, signal, isFirst);
  }

  /** Posts to another route of the same server, with the caller's credentials. */
  async postJson(url: string, body: object, signal: AbortSignal): Promise<unknown> {
    const response = await this.#post(url, body, signal, false);
    const text = await response.text();
    if (!response.ok) throw new Error(`status ${response.status}`);
    return JSON.parse(text);
  }

  #post(url: string, body: object, signal: AbortSignal, keepsKey: boolean): Promise<Response> {
    const headers = new Headers(this.init.headers);
    for (const name of keepsKey ? ABOUT_BODY : [...ABOUT_BODY, ...IDEMPOTENCY_KEYS]) headers.delete(name);
    return this.fetch.call(undefined, url, { ...this.init, headers, body: JSON.stringify(body), signal });
  }
}

async function paramsIn(body: string | Uint8Array, headers: Headers): Promise<Params | undefined> {
  const encoding = ENCODINGS[headers.get("content-encoding")?.trim().toLowerCase() ?? ""];
  try {
    const plain = encoding
      ? await new Response(new Blob([body]).stream().pipeThrough(new DecompressionStream(encoding))).text()
      : body;
    const value: unknown = JSON.parse(typeof plain === "string" ? plain : new TextDecoder().decode(plain));
    return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Params) : undefined;
  } catch {
    return undefined;
  }
}

/** A format copies the parameters and their lists, but nothing that is in those. */
function isSame(a: Params, b: Params): boolean {
  const areEqual = (x: unknown, y: unknown): boolean =>
    x === y || (Array.isArray(x) && Array.isArray(y) && x.length === y.length && x.every((item, at) => item === y[at]));
  return [...Object.keys(a), ...Object.keys(b)].every((key) => areEqual(Reflect.get(a, key), Reflect.get(b, key)));
}
