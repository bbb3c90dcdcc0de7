import { chat } from "../wire/chat/format.js";
import type { HttpFormat } from "../wire/format.js";
import { messages } from "../wire/messages/format.js";
import { responses } from "../wire/responses/format.js";

export interface Params {
  stream?: boolean | null;
  previous_response_id?: string | null;
}

/** An error as both OpenAI and Anthropic write it, with whatever else its provider has added. */
export interface WireError {
  type?: string;
  code?: string | null;
  message?: string;
}

/** What has gone out in a stream that is to end in an error. */
export interface Sent {
  /** The latest response of the Responses API. */
  response?: { id?: string };
  sequence?: number;
}

/** One of the HTTP APIs that can be guided. */
export interface Api {
  /** The end of its path. */
  path: RegExp;
  format: HttpFormat<Params, unknown, unknown>;
  /** Tells a request for an answer from another service's request that happens to have the same path. */
  asksForAnswer(params: Params): boolean;
  /** The event that ends a stream in an error. With `isFinal`, it has the shape that no client answers with a retry. */
  errorFrame(error: WireError, isFinal: boolean, sent: Sent): string;
}

const FINAL = "invalid_request_error";

const CHAT: Api = {
  path: /\/chat\/completions$/,
  format: chat,
  asksForAnswer: () => true,
  errorFrame(error, isFinal) {
    // LiteLLM, and so aider, tells what kind of error is in a stream by its message alone.
    const told = isFinal ? { ...error, message: `${FINAL}: ${error.message}` } : error;
    return `data: ${JSON.stringify({ error: told })}\n\n`;
  },
};

const RESPONSES: Api = {
  path: /\/responses$/,
  format: responses,
  asksForAnswer: (params) => ["model", "input", "prompt"].some((field) => field in params),
  errorFrame(error, isFinal, { response, sequence = -1 }) {
    // Codex stops only at this code, and Python's SDK raises only if the error stands at the top level too.
    const failure = { ...error, code: isFinal ? "invalid_prompt" : (error.code ?? "server_error") };
    const failed = { object: "response", ...response, status: "failed", output: [], error: failure };
    const event = { type: "response.failed", sequence_number: sequence + 1, response: failed, error: failure };
    return RESPONSES.format.frame(event);
  },
};

const MESSAGES: Api = {
  path: /\/messages$/,
  format: messages,
  asksForAnswer: (params) => "messages" in params && ("model" in params || "max_tokens" in params),
  errorFrame: (error) => MESSAGES.format.frame({ type: "error", error }),
};

const APIS: readonly Api[] = [CHAT, RESPONSES, MESSAGES];

/** The API that a request is for, and the base URL before its path. A server may read a path loosely, so this does too. */
export function apiOf(method: string, url: string): { api: Api; baseURL: string } | undefined {
  if (method.toUpperCase() !== "POST") return undefined;
  const address = url
    .replace(/[?#].*/s, "")
    .replace(/%([2-7][\da-f])/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/(?<!:)\/{2,}/g, "/")
    .replace(/\/$/, "");
  for (const api of APIS) {
    const match = api.path.exec(address.toLowerCase());
    if (match) return { api, baseURL: address.slice(0, match.index) };
  }
  return undefined;
}

export function finalError(code: string, message: string): WireError {
  return { type: FINAL, code, message: `Guiderail: ${withoutStatusCodes(message)}` };
}

/** opencode tries again if an error's text holds one of these numbers, even as a line's. A word joiner hides them. */
function withoutStatusCodes(message: string): string {
  return message.replace(/4(?=29)|5(?=0[0234]|24)/g, "$&\u2060");
}

/** An HTTP error with a body that the clients of all three APIs can read. */
export function errorResponse(status: number, error: WireError, headers: Record<string, string> = {}): Response {
  const mayRetry = status === 429 || status >= 500;
  return new Response(JSON.stringify({ type: "error", error }), {
    status,
    headers: { "content-type": "application/json", ...(!mayRetry && { "x-should-retry": "false" }), ...headers },
  });
}
