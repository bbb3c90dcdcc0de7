import { GuideError } from "../../src/errors.js";
import type { Guide } from "../../src/guide/guide.js";
import { Endpoint, type ServerMemory, serverMemory, TOKENIZE_TIMEOUT } from "../providers/endpoint.js";
import { type ClientOptions, readClientOptions } from "../providers/options.js";
import { Answer } from "./answer.js";
import { apiOf, errorResponse, finalError } from "./apis.js";
import { CallersRequest, type Fetch } from "./request.js";
import { StoredIds } from "./stored-ids.js";

export interface FetchOptions extends ClientOptions {
  /**
   * What sends the requests.
   * @default the global `fetch`, as it is when `guideFetch` is called
   */
  fetch?: (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
}

const MOST_SERVERS = 1000;
const UNREADABLE = "The request's body cannot be read. Send a JSON object in UTF-8, plain or compressed with gzip.";

/**
 * Returns a `fetch` that guides requests to the Chat, Responses and Messages APIs, and passes all others through. If no
 * repair makes the code pass, the reply is an error of that API, with the code `guiderail_blocked`.
 *
 * @example
 * const client = new OpenAI({ fetch: guideFetch(await createGuide()) });
 */
export function guideFetch(
  guide: Guide,
  options: FetchOptions = {},
): (input: string | URL | Request, init?: RequestInit) => Promise<Response> {
  const { fetch: given = globalThis.fetch, ...rest } = options;
  if (typeof given !== "function") throw new GuideError("config", 'guideFetch: the option "fetch" must be a function.');
  const send: Fetch = given;
  const [settings, provider] = readClientOptions("guideFetch", guide, rest);
  /** What each server has refused, and its token ids. It only saves requests, and holds no credential. */
  const memories = new Map<string, ServerMemory>();
  const storedIds = new StoredIds();

  function endpointOf(baseURL: string, request: CallersRequest): Endpoint {
    if (memories.size >= MOST_SERVERS) memories.clear();
    if (!memories.has(baseURL)) memories.set(baseURL, serverMemory());
    const post = (path: string, body: object): Promise<unknown> =>
      request.postJson(baseURL.replace(/\/v1$/, "") + path, body, AbortSignal.timeout(TOKENIZE_TIMEOUT));
    return new Endpoint(baseURL, provider, post, undefined, memories.get(baseURL));
  }

  return async (input, init) => {
    const whole = typeof input === "string" || input instanceof URL ? undefined : input;
    const route = apiOf(init?.method ?? whole?.method ?? "GET", whole?.url ?? String(input));
    if (!route || settings.mode === "off") return send(input, init);
    const { api, baseURL } = route;
    const request = await CallersRequest.read(send, input, init);
    const { params } = request;
    if (!params && request.mayBeJson && settings.mode === "hard")
      return errorResponse(400, finalError("guiderail_input", UNREADABLE));
    const isForLater = params && settings.mode !== "hard" && api.format.answersLater?.(params);
    if (!params || !api.asksForAnswer(params) || isForLater) return request.sendAsItIs();
    return new Answer(api, request, storedIds.resolve(params), storedIds).respond(
      settings,
      endpointOf(baseURL, request),
    );
  };
}
