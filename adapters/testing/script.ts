import { messageOf } from "../../src/errors.js";
import { chatWriter } from "./chat.js";
import { messagesWriter } from "./messages.js";
import type { PreparedReply, ReplyWriter, ScriptedReply, ScriptedRequest, ServerEvent } from "./reply.js";
import { responsesWriter } from "./responses.js";
import { roleFault } from "./roles.js";

/** A list gives one reply a request, and repeats the last. */
export type ScriptedReplies =
  readonly (string | ScriptedReply)[] | ((request: ScriptedRequest) => string | ScriptedReply);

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

/** A request as a server or a mock has received it. Its body is not yet parsed. */
export type Incoming = Omit<ScriptedRequest, "path" | "body"> & { body: string };

/** How a response ends: in good order, with a broken connection, or never. */
export type Ending = "close" | "cut" | "stall";

interface Head {
  status: number;
  headers: Record<string, string>;
}

/** What a server or a mock is to send. */
export type Outgoing =
  | (Head & { type: "whole"; body: string })
  | (Head & { type: "stream"; frames: Iterable<string>; ending: Ending })
  | { type: "nothing"; ending: "cut" | "stall" };

/** The writer of each API, by the end of its path. */
export const WRITERS: ReadonlyMap<string, ReplyWriter> = new Map([
  ["/chat/completions", chatWriter],
  ["/messages", messagesWriter],
  ["/responses", responsesWriter],
]);

/** Records requests, and decides the response to each. It sends nothing itself. */
export class Script {
  readonly requests: ScriptedRequest[] = [];

  constructor(
    private readonly replies: ScriptedReplies,
    private readonly options: ScriptedOptions,
  ) {}

  respond(incoming: Incoming): Outgoing {
    try {
      const path = new URL(incoming.url).pathname;
      const writer = [...WRITERS].find(([ending]) => path.endsWith(ending))?.[1];
      if (!writer) return whole(404, chatWriter.error(`The scripted provider has no route ${path}`).data);
      return this.#reply(writer, { ...incoming, path, body: JSON.parse(incoming.body) });
    } catch (error) {
      return whole(400, chatWriter.error(`The script failed: ${messageOf(error)}`).data);
    }
  }

  #reply(writer: ReplyWriter, request: ScriptedRequest): Outgoing {
    const { replies, options } = this;
    const number = this.requests.push(request);
    const wrongRoles = options.strictRoles ? roleFault(request.body) : undefined;
    if (wrongRoles) return whole(400, writer.error(wrongRoles).data);
    const given = typeof replies === "function" ? replies(request) : (replies[number - 1] ?? replies.at(-1) ?? "");
    const reply = typeof given === "string" ? { text: given } : given;
    const { status, fault } = reply;
    const ids = { "x-request-id": `req_${number}`, "request-id": `req_${number}` };
    if (status)
      return whole(status, writer.error(reply.text ?? `Scripted ${status}`).data, { ...ids, "retry-after-ms": "1" });
    const prepared = prepare(reply, request.body, number, options);
    const ending = fault === "cut" || fault === "stall" ? fault : "close";
    if (request.body.stream) {
      const { body, ending: finish } = writer.stream(prepared);
      const events = [...body, ...(fault === "error" ? [writer.error("Scripted error")] : fault ? [] : finish)];
      const headers = { ...ids, "content-type": "text/event-stream" };
      return { type: "stream", status: 200, headers, frames: framesOf(events), ending };
    }
    if (ending !== "close") return { type: "nothing", ending };
    if (fault === "error") return whole(500, writer.error("Scripted error").data, ids);
    return whole(200, fault ? {} : writer.whole(prepared), ids);
  }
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

function whole(status: number, body: object, headers?: Head["headers"]): Outgoing {
  return {
    type: "whole",
    status,
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify(body),
  };
}

function* framesOf(events: readonly ServerEvent[]): Generator<string> {
  for (const { name, data } of events)
    yield `${name ? `event: ${name}\n` : ""}data: ${typeof data === "string" ? data : JSON.stringify(data)}\n\n`;
}
