import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { Readable } from "node:stream";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import type { Fetch } from "../../../adapters/fetch/request.js";
import { GuideError } from "../../errors.js";
import { TOKEN_HEADER } from "./access.js";
import { Refusal } from "./body.js";

/** These are about one connection, and end with it. */
const HOP_BY_HOP = /^(?:connection|keep-alive|proxy-\w+|te|trailer|transfer-encoding|upgrade|http2-settings|expect)$/;
/** With these, a caller could have a gateway at the upstream choose another host or path. */
const ROUTING = /^(?:host|forwarded|x-forwarded-(?:host|proto|port|prefix)|x-(?:original|rewrite)-ur[il])$/;
const HAS_NO_BODY = [204, 205, 304];

export function parseUpstream(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new GuideError("input", "--upstream must be an http or https URL, such as https://api.openai.com/v1.");
  if (url.username || url.password || url.search || url.hash)
    throw new GuideError("input", "--upstream takes no password and no query. Each client sends its own.");
  return url;
}

/** The upstream's address for a request, whose target can add to the upstream's path and do nothing else. */
export function addressOf(upstream: URL, target: string): string {
  const [path = ""] = target.split("?", 1);
  if (!path.startsWith("/") || /(?:\/|\\|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\;#]|%2f|%5c)/i.test(path))
    throw new Refusal(400, 'The request\'s path must start with "/", and may not hold "..".');
  return new URL(upstream.origin + upstream.pathname.replace(/\/$/, "") + target).href;
}

export function headersToForward(incoming: IncomingMessage): Headers {
  return endToEnd(incoming, (name) => ROUTING.test(name) || name === TOKEN_HEADER || name === "content-length");
}

/**
 * A `fetch` for the upstream. Unlike Node's own, it adds no header, and waits as long as the client does. It follows no
 * redirect and passes none on, since a client that followed one would go round the gate.
 */
export function upstreamFetch(upstream: URL, decodes: boolean): Fetch & { close(): void } {
  const client = upstream.protocol === "https:" ? https : http;
  const agent = new client.Agent({ keepAlive: true, maxFreeSockets: 1024 });

  function request(url: string, init: RequestInit): Promise<IncomingMessage> {
    const { method, signal } = init;
    const headers = Object.fromEntries(init.headers as Headers);
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const outgoing = client.request(url, { method, headers, agent });
      let reply: IncomingMessage | undefined;
      // A reply that has all arrived leaves its connection fit to be used again.
      const abort = (): unknown => (reply?.complete ? undefined : (reply ?? outgoing).destroy(signal?.reason));
      signal?.addEventListener("abort", abort, { once: true });
      outgoing.on("close", () => signal?.removeEventListener("abort", abort));
      outgoing.on("response", (incoming) => {
        reply = incoming;
        resolve(incoming);
      });
      outgoing.on("error", (error: NodeJS.ErrnoException) => {
        // The upstream may close an idle connection just as it is taken up again.
        if (!reply && outgoing.reusedSocket && error.code === "ECONNRESET") resolve(request(url, init));
        else reject(error);
      });
      outgoing.end(init.body ?? undefined);
    });
  }

  const send: Fetch = async (url, init = {}) => {
    const incoming = await request(String(url), init);
    const { statusCode: status = 502 } = incoming;
    if (status >= 300 && status < 400 && status !== 304) {
      incoming.resume();
      throw new Error(`it redirects (${status}). Give --upstream the address that it redirects to`);
    }
    const hasBody = init.method !== "HEAD" && !HAS_NO_BODY.includes(status);
    if (!hasBody) incoming.resume();
    const body = hasBody ? (Readable.toWeb(decodes ? decoded(incoming) : incoming) as ReadableStream) : null;
    return new Response(body, { status, headers: endToEnd(incoming, () => false) });
  };
  return Object.assign(send, { close: () => agent.destroy() });
}

/** A server may compress its reply although it was asked not to. */
function decoded(incoming: IncomingMessage): Readable {
  const encoding = incoming.headers["content-encoding"] ?? "";
  const decoder = /gzip|deflate/.test(encoding)
    ? createUnzip()
    : encoding === "br"
      ? createBrotliDecompress()
      : undefined;
  return decoder ? incoming.compose(decoder) : incoming;
}

function endToEnd(
  { rawHeaders, headers: { connection = "" } }: IncomingMessage,
  drops: (name: string) => boolean,
): Headers {
  const named = connection.toLowerCase().split(/\s*,\s*/);
  const headers = new Headers();
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = (rawHeaders[index] as string).toLowerCase();
    if (!HOP_BY_HOP.test(name) && !named.includes(name) && !drops(name))
      headers.append(name, rawHeaders[index + 1] as string);
  }
  return headers;
}
