import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../src/errors.js";
import { chatWriter } from "./chat.js";
import { messagesWriter } from "./messages.js";
import type { PreparedReply, ReplyWriter, ScriptedReply, ScriptedRequest, ServerEvent } from "./reply.js";
import { responsesWriter } from "./responses.js";
import { roleFault } from "./roles.js";

type Reply = string | ScriptedReply;

export interface ScriptedOptions {
  /**
   * Characters in each delta, or a function that gives each one's size.
   * @default 4
   */
  chunkSize?: number | (() => number);
  /**
   * The pause after each event.
   * @default 0
   */
  delayMs?: number;
  /**
   * Answers 400, as strict chat templates and APIs do, if a user's turn follows another or a tool's result, if the
   * assistant has two turns in a row, or if tool calls and results do not pair up.
   * @default false
   */
  strictRoles?: boolean;
}

export interface ScriptedProvider {
  /** For any of the SDKs. */
  baseURL: string;
  /** Every request so far. */
  requests: readonly ScriptedRequest[];
  close(): Promise<void>;
}

const WRITERS: readonly (readonly [path: string, writer: ReplyWriter])[] = [
  ["/chat/completions", chatWriter],
  ["/messages", messagesWriter],
  ["/responses", responsesWriter],
];

/**
 * Serves scripted answers on a loopback port, in the format of the path that is asked for. Given a list, it sends one
 * reply a request, and repeats the last.
 *
 * @example
 * const provider = await scriptedProvider(["first answer", "second answer"]);
 * const client = new OpenAI({ baseURL: provider.baseURL, apiKey: "none" });
 */
export async function scriptedProvider(
  replies: readonly Reply[] | ((request: ScriptedRequest) => Reply),
  options: ScriptedOptions = {},
): Promise<ScriptedProvider> {
  const requests: ScriptedRequest[] = [];

  async function answer(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path = ""] = (incoming.url ?? "").split("?");
    const writer = WRITERS.find(([ending]) => path.endsWith(ending))?.[1];
    if (!writer) return sendJson(response, 404, chatWriter.error(`The scripted provider has no route ${path}`).data);
    const body = (await json(incoming)) as Record<string, unknown>;
    const request = { path, body, aborted: once(response, "close").then(() => !response.writableFinished) };
    const number = requests.push(request);
    const fault = options.strictRoles ? roleFault(body) : undefined;
    if (fault) return sendJson(response, 400, writer.error(fault).data);
    const given = typeof replies === "function" ? replies(request) : (replies[number - 1] ?? replies.at(-1) ?? "");
    const reply = typeof given === "string" ? { text: given } : given;
    for (const header of ["x-request-id", "request-id"]) response.setHeader(header, `req_${number}`);
    if (reply.status) {
      response.setHeader("retry-after-ms", "1");
      return sendJson(response, reply.status, writer.error(reply.text ?? `Scripted ${reply.status}`).data);
    }
    const prepared = prepare(reply, body, number, options);
    if (body.stream) return sendStream(response, writer, prepared, options.delayMs);
    if (reply.fault === "cut") response.destroy();
    else if (reply.fault === "error") sendJson(response, 500, writer.error("Scripted error").data);
    else if (reply.fault !== "stall") sendJson(response, 200, reply.fault ? {} : writer.whole(prepared));
  }

  const server = createServer((incoming, response) => {
    answer(incoming, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendJson(response, 400, chatWriter.error(`The script failed: ${messageOf(error)}`).data);
    });
  });
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");
  return {
    baseURL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

function prepare(
  reply: ScriptedReply,
  request: Record<string, unknown>,
  number: number,
  { chunkSize = 4 }: ScriptedOptions,
): PreparedReply {
  const calls = (reply.toolCalls ?? []).map((call, index) => ({
    id: `call_${number}_${index}`,
    name: call.name,
    arguments: typeof call.arguments === "string" ? call.arguments : JSON.stringify(call.arguments),
  }));
  const written = [reply.text, reply.reasoning, reply.refusal, ...calls.map((call) => call.arguments)].join("");
  const read = JSON.stringify(request.messages ?? request.input ?? "");
  return {
    reply,
    request,
    number,
    calls,
    usage: { input: Math.ceil(read.length / 4), output: Math.ceil(written.length / 4) },
    split(text = "") {
      const parts: string[] = [];
      for (let from = 0; from < text.length; from += (parts.at(-1) as string).length) {
        parts.push(text.slice(from, from + Math.max(1, typeof chunkSize === "number" ? chunkSize : chunkSize())));
      }
      return parts;
    },
  };
}

function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

async function sendStream(
  response: ServerResponse,
  writer: ReplyWriter,
  prepared: PreparedReply,
  delayMs = 0,
): Promise<void> {
  const { body, ending } = writer.stream(prepared);
  const { fault } = prepared.reply;
  response.writeHead(200, { "content-type": "text/event-stream" });
  for (const event of [...body, ...(fault === "error" ? [writer.error("Scripted error")] : fault ? [] : ending)]) {
    if (response.destroyed) return;
    if (!response.write(frame(event))) await drained(response);
    if (delayMs > 0) await sleep(delayMs);
  }
  // The empty write lets what came before it reach the client first.
  if (fault === "cut") response.write(":\n\n", () => response.destroy());
  else if (fault !== "stall") response.end();
}

function frame({ name, data }: ServerEvent): string {
  return `${name ? `event: ${name}\n` : ""}data: ${typeof data === "string" ? data : JSON.stringify(data)}\n\n`;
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
