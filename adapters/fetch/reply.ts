// Reads a provider's HTTP response as the chunks of its format.

import { createParser, type EventSourceMessage } from "eventsource-parser";
import { GuideError } from "../../src/errors.js";
import { LIMITS, overLimit } from "../../src/limits.js";
import { ProviderError } from "./failures.js";
import type { Originals } from "./originals.js";

/** The error of a request that failed. Its response can still be read. */
export async function errorOf(response: Response): Promise<ProviderError> {
  const bytes = await response.arrayBuffer();
  const text = new TextDecoder().decode(bytes);
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    body = `${response.status} ${text.slice(0, 500)}`;
  }
  return new ProviderError(body, withNewBody(response, bytes.byteLength > 0 ? bytes : null));
}

export async function wholeOf(response: Response, originals: Originals): Promise<object> {
  const text = await response.text();
  const whole = parse(text, "reply");
  // OpenRouter, for one, tells of an error under the status 200.
  if (whole.error && !whole.choices?.length && !whole.output?.length && !whole.content?.length)
    throw new ProviderError(whole, withNewBody(response, text));
  originals.note(whole, text);
  return whole;
}

/** `onComment` is given each comment, with which a provider keeps a silent stream alive. */
export async function* eventsOf(
  response: Response,
  originals: Originals,
  onComment: (frame: string) => void,
): AsyncGenerator<object, void> {
  const reader = response.body?.getReader();
  if (!reader) return;
  const events: EventSourceMessage[] = [];
  const parser = createParser({
    maxBufferSize: 2 * LIMITS.heldText,
    onEvent: (event) => events.push(event),
    onComment: (comment) => onComment(`: ${comment}\n\n`),
    onError({ type }) {
      if (type === "max-buffer-size-exceeded") throw overLimit("heldText", "An event of the provider's stream");
    },
  });
  const decoder = new TextDecoder();
  try {
    for (let isOver = false; !isOver; ) {
      const { done, value } = await reader.read();
      isOver = done;
      // The last event may lack its blank line.
      parser.feed(done ? `${decoder.decode()}\n\n` : decoder.decode(value, { stream: true }));
      for (const { event: name, data } of events.splice(0)) {
        // The body is read on to its end, so that its connection can be used again.
        if (data.trim() === "" || data.startsWith("[DONE]")) continue;
        const frame = frameOf(name, data);
        if (name === "error" && !data.trimStart().startsWith("{")) throw new ProviderError(data, frame);
        const chunk = parse(data, "event");
        if (name === "error" || chunk.error || /^(?:error|response\.failed)$/.test(chunk.type))
          throw new ProviderError(chunk, withoutAnswer(chunk, name) ?? frame);
        originals.note(chunk, data, frame);
        yield chunk;
      }
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** A response with the same status and headers. The headers that describe the old body's bytes are dropped. */
export function withNewBody(original: Response, body: ConstructorParameters<typeof Response>[0]): Response {
  const headers = new Headers(original.headers);
  for (const name of ["content-length", "content-encoding", "content-digest", "etag"]) headers.delete(name);
  const { status, statusText, url } = original;
  return Object.defineProperty(new Response(body, { status, statusText, headers }), "url", { value: url });
}

type Json = ReturnType<typeof JSON.parse>;

function parse(text: string, what: string): Json {
  try {
    return Object(JSON.parse(text));
  } catch {
    // The parser's own message would quote the text, which may be code that has not been judged.
    throw new GuideError("incomplete", `The provider's ${what} is not JSON.`);
  }
}

function frameOf(name: string | undefined, data: string): string {
  return `${name ? `event: ${name}\n` : ""}data: ${data.includes("\n") ? data.replaceAll("\n", "\ndata: ") : data}\n\n`;
}

/** An event of failure may hold the answer so far, which has not passed. This is the event without it, if it does. */
function withoutAnswer(event: Json, name: string | undefined): string | undefined {
  if (event.response?.output?.length)
    return frameOf(name, JSON.stringify({ ...event, response: { ...event.response, output: [] } }));
  const choices: Json[] = Array.isArray(event.choices) ? event.choices : [];
  if (!choices.some((choice) => choice?.delta?.content || choice?.delta?.tool_calls)) return undefined;
  return frameOf(name, JSON.stringify({ ...event, choices: choices.map((choice) => ({ ...choice, delta: {} })) }));
}
