import { setTimeout as sleep } from "node:timers/promises";
import { GuideError } from "../../src/errors.js";
import type { ScriptedRequest } from "./reply.js";
import { type Outgoing, Script, type ScriptedOptions, type ScriptedReplies, WRITERS } from "./script.js";

export interface ScriptedHandlersOptions extends ScriptedOptions {
  /**
   * Only requests under this address are answered, such as `https://api.openai.com`.
   * @default any address
   */
  baseURL?: string;
}

export interface ScriptedHandlers<Handler> {
  /** For msw's `setupServer` or `server.use`. */
  handlers: Handler[];
  /** Every request so far. */
  requests: readonly ScriptedRequest[];
}

/** The caller passes in msw's `http`, so that this package needs no msw, and works with the copy that the caller has. */
interface Http<Handler> {
  post(path: RegExp, resolver: (info: { request: Request }) => Promise<Response>): Handler;
}

/**
 * Gives scripted answers as msw handlers, so that a client under test keeps its own base URL. They answer a POST to a
 * path that ends in `/chat/completions`, `/responses` or `/messages`, as `scriptedProvider` does.
 *
 * @example
 * import { http } from "msw";
 * const { handlers, requests } = scriptedHandlers(http, ["first answer", "second answer"]);
 * server.use(...handlers);
 */
export function scriptedHandlers<Handler>(
  http: Http<Handler>,
  replies: ScriptedReplies,
  options: ScriptedHandlersOptions = {},
): ScriptedHandlers<Handler> {
  if (typeof http?.post !== "function")
    throw new GuideError("config", 'scriptedHandlers: pass `http` from "msw" first, and then the replies.');
  const script = new Script(replies, options);

  async function resolve({ request }: { request: Request }): Promise<Response> {
    const body = await request.clone().text();
    let settle = (_aborted: boolean): void => {};
    const aborted = new Promise<boolean>((resolve) => {
      settle = resolve;
    });
    if (request.signal.aborted) settle(true);
    request.signal.addEventListener("abort", () => settle(true), { once: true });
    const outgoing = script.respond({ url: request.url, headers: Object.fromEntries(request.headers), body, aborted });
    if (outgoing.type === "stream") return new Response(streamOf(outgoing, request, settle, options.delayMs), outgoing);
    if (outgoing.type === "whole") {
      settle(false);
      return new Response(outgoing.body, outgoing);
    }
    if (outgoing.ending === "cut") settle(true);
    await aborted;
    return Response.error();
  }

  const start = patternOf(options.baseURL);
  const handlers = [...WRITERS.keys()].map((ending) => http.post(new RegExp(`${start}${ending}$`), resolve));
  return { handlers, requests: script.requests };
}

/** The part of a regex that matches an address and any folders under it. */
function patternOf(baseURL: string | undefined): string {
  if (baseURL === undefined) return "";
  if (!/^https?:/i.test(baseURL) || !URL.canParse(baseURL))
    throw new GuideError(
      "config",
      `scriptedHandlers: "baseURL" must start with http:// or https://, but is "${baseURL}".`,
    );
  const { origin, pathname } = new URL(baseURL);
  return `^${(origin + pathname).replace(/\/+$/, "").replace(/[^\w/]/g, "\\$&")}(?:/.*)?`;
}

/** A mocked body has no connection that an abort would close, so it watches the request's signal itself. */
function streamOf(
  { frames, ending }: Extract<Outgoing, { type: "stream" }>,
  request: Request,
  settle: (aborted: boolean) => void,
  delayMs = 0,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  const remaining = frames[Symbol.iterator]();
  return new ReadableStream(
    {
      start(controller) {
        request.signal.addEventListener("abort", () => controller.error(request.signal.reason), { once: true });
      },
      async pull(controller) {
        request.signal.throwIfAborted();
        const { done, value } = remaining.next();
        if (!done) {
          controller.enqueue(encoder.encode(value));
          if (delayMs > 0) await sleep(delayMs);
        } else if (ending === "close") {
          settle(false);
          controller.close();
        } else if (ending === "cut") {
          // An error drops what is queued, so the client first gets a turn to read it.
          await sleep(0);
          settle(true);
          controller.error(new TypeError("terminated"));
        }
      },
      cancel: () => settle(true),
    },
    { highWaterMark: 0 },
  );
}
