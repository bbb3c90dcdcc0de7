import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { ScriptedRequest } from "./reply.js";
import { type Outgoing, Script, type ScriptedOptions, type ScriptedReplies } from "./script.js";

export interface ScriptedProvider {
  /** For any of the SDKs. */
  baseURL: string;
  /** Every request so far. */
  requests: readonly ScriptedRequest[];
  close(): Promise<void>;
}

/**
 * Serves scripted answers on a loopback port, in the format of the path that is asked for. Given a list, it sends one
 * reply a request, and repeats the last.
 *
 * @example
 * const provider = await scriptedProvider(["first answer", "second answer"]);
 * const client = new OpenAI({ baseURL: provider.baseURL, apiKey: "none" });
 */
export async function scriptedProvider(
  replies: ScriptedReplies,
  options: ScriptedOptions = {},
): Promise<ScriptedProvider> {
  const script = new Script(replies, options);

  async function answer(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await text(incoming);
    const headers = Object.fromEntries(Object.entries(incoming.headers).map(([name, value]) => [name, String(value)]));
    const aborted = once(response, "close").then(() => !response.writableFinished);
    await send(response, script.respond({ url: baseURL + incoming.url, headers, body, aborted }), options.delayMs);
  }

  const server = createServer((incoming, response) => void answer(incoming, response).catch(() => response.destroy()));
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");
  const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    baseURL,
    requests: script.requests,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

async function send(response: ServerResponse, outgoing: Outgoing, delayMs = 0): Promise<void> {
  if (outgoing.type === "nothing") {
    if (outgoing.ending === "cut") response.destroy();
    return;
  }
  response.writeHead(outgoing.status, outgoing.headers);
  if (outgoing.type === "whole") return void response.end(outgoing.body);
  for (const frame of outgoing.frames) {
    if (response.destroyed) return;
    if (!response.write(frame)) await drained(response);
    if (delayMs > 0) await sleep(delayMs);
  }
  // The empty write lets what came before it reach the client first.
  if (outgoing.ending === "cut") response.write(":\n\n", () => response.destroy());
  else if (outgoing.ending === "close") response.end();
}

function drained(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      response.off("drain", done).off("close", done);
      resolve();
    };
    response.on("drain", done).on("close", done);
  });
}
