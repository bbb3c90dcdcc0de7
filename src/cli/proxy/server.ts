import { once } from "node:events";
import type { IncomingMessage, Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createAdaptorServer, type HttpBindings } from "@hono/node-server";
import { Hono } from "hono";
import { apiOf, errorResponse, finalError } from "../../../adapters/fetch/apis.js";
import { guideFetch } from "../../../adapters/fetch/index.js";
import type { ClientOptions } from "../../../adapters/providers/options.js";
import { GuideError, messageOf } from "../../errors.js";
import type { Guide } from "../../guide/guide.js";
import { type Access, refusalOf } from "./access.js";
import { decodeBody, Refusal, readBody } from "./body.js";
import { addressOf, headersToForward, upstreamFetch } from "./upstream.js";

export interface ProxyOptions extends Access {
  /** What `guideFetch` is given. */
  client: ClientOptions;
  upstream: URL;
  host: string;
  port: number;
  maxBodyBytes: number;
  maxStreams: number;
}

export interface RunningProxy {
  /** The proxy's own address, with no path. */
  url: string;
  /** Takes no more requests, and settles when the open ones have been answered. */
  close(): Promise<void>;
}

/** Longer than the time for which load balancers keep an idle connection, so that they are the ones to close it. */
const IDLE_MS = 75_000;

export async function startProxy(guide: Guide, options: ProxyOptions): Promise<RunningProxy> {
  const { upstream, client, maxBodyBytes, maxStreams } = options;
  const [plain, decoding] = [upstreamFetch(upstream, false), upstreamFetch(upstream, true)];
  const guided = guideFetch(guide, { ...client, fetch: decoding });
  let open = 0;

  async function forward(incoming: IncomingMessage, signal: AbortSignal): Promise<Response> {
    const { method = "GET", url: target = "" } = incoming;
    const url = addressOf(upstream, target);
    const headers = headersToForward(incoming);
    let body = await readBody(incoming, maxBodyBytes);
    if (!apiOf(method, url)) return plain(url, { method, headers, signal, body: body.length > 0 ? body : undefined });
    const encoding = headers.get("content-encoding");
    if (encoding) body = await decodeBody(body, encoding, maxBodyBytes);
    headers.delete("content-encoding");
    headers.set("accept-encoding", "identity");
    return guided(url, { method, headers, signal, body });
  }

  const app = new Hono<{ Bindings: HttpBindings }>();
  app.use(async (context, next) => {
    const refusal = refusalOf((name) => context.req.header(name), options);
    if (refusal) throw new Refusal(refusal.status, refusal.reason);
    // Codex tries a WebSocket first, and at this status falls back on HTTP at once.
    if (/websocket/i.test(context.req.header("upgrade") ?? ""))
      throw new Refusal(426, "A WebSocket cannot be guided. Use HTTP.");
    if (open >= maxStreams) throw new Refusal(429, "The proxy has too many open requests. Raise its --max-streams.");
    await next();
  });
  app.all("*", ({ env: { incoming, outgoing } }) => {
    const left = new AbortController();
    open++;
    outgoing.once("close", () => {
      open--;
      if (!outgoing.writableFinished) left.abort();
      if (!server.listening) server.closeIdleConnections();
    });
    return forward(incoming, left.signal);
  });
  app.onError((error) => {
    if (error instanceof Refusal)
      return errorResponse(error.status, finalError("guiderail_refused", error.message), {
        ...(error.status === 429 && { "retry-after": "1" }),
      });
    const message = `Guiderail: the request to ${upstream.origin} failed: ${messageOf(error) || Object(error).code}.`;
    return errorResponse(502, { type: "api_error", code: "server_error", message });
  });

  const server = createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }) as Server;
  server.keepAliveTimeout = IDLE_MS;
  await listen(server, options);
  const { address, port } = server.address() as AddressInfo;
  return {
    url: `http://${address.includes(":") ? `[${address}]` : address}:${port}`,
    async close() {
      await once(server.close(), "close");
      plain.close();
      decoding.close();
    },
  };
}

async function listen(server: Server, { host, port }: ProxyOptions): Promise<void> {
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (error) {
    const cause = Object(error).code === "EADDRINUSE" ? "the port is in use" : messageOf(error);
    throw new GuideError("input", `serve cannot listen on ${host}:${port}: ${cause}. Choose another --port or --host.`);
  }
}
