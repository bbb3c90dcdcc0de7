import { createParser } from "eventsource-parser";
import { GuideError, messageOf } from "../../src/errors.js";
import type { ChunkSink } from "../../src/guide/provider.js";
import { chunkReader } from "../wire/chat/reader.js";
import { readEvent } from "../wire/messages/reader.js";
import { ResponseReader } from "../wire/responses/reader.js";

type Bytes = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export interface SSEOptions {
  /**
   * The most characters in one event.
   * @default 16,777,216
   */
  maxBufferSize?: number;
}

const LONGEST_ERROR = 500;

/**
 * The text deltas of a stream of server-sent events from OpenAI's Chat or Responses API, or Anthropic's Messages API.
 * It throws if the request failed, if the provider sends an error, or if the stream ends before the answer does.
 *
 * @example
 * const run = guide.generate(async ({ signal }) => fromSSE(await fetch(url, { method: "POST", headers, body, signal })));
 */
export function fromSSE(
  source: Response | Bytes,
  options: SSEOptions = {},
): AsyncGenerator<string, { cutOff: boolean }> {
  const { maxBufferSize = 2 ** 24 } = options;
  const response = "ok" in Object(source) ? (source as Response) : undefined;
  const bytes = response ? (response.body ?? []) : (source as Bytes);
  const reader = "getReader" in Object(bytes) ? (bytes as ReadableStream<Uint8Array>).getReader() : undefined;
  const deltas = decode(reader ? chunksOf(reader) : (bytes as AsyncIterable<string>), response, maxBufferSize);
  const leave = deltas.return.bind(deltas);
  // A generator that is waiting for bytes, or has not begun, would not get to close the connection.
  deltas.return = (value) => {
    reader?.cancel().catch(() => {});
    return leave(value);
  };
  return deltas;
}

async function* chunksOf(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

async function* decode(
  chunks: AsyncIterable<Uint8Array | string>,
  response: Response | undefined,
  maxBufferSize: number,
): AsyncGenerator<string, { cutOff: boolean }> {
  const events: string[] = [];
  const parser = createParser({
    maxBufferSize,
    onEvent: ({ data }) => events.push(data),
    onError({ type }) {
      if (type === "max-buffer-size-exceeded")
        throw new GuideError("limit", `An event is longer than ${maxBufferSize} characters. Raise maxBufferSize.`);
    },
  });
  const texts: string[] = [];
  let ending: { cutOff: boolean } | undefined;
  const read = dataReader({
    text: (text, choice = 0) => choice === 0 && text !== "" && texts.push(text),
    gap() {},
    call() {},
    hold() {},
    finish(cutOff, choice = 0) {
      if (choice === 0) ending = { cutOff };
    },
  });
  function* feed(text: string): Generator<string> {
    parser.feed(text);
    for (const data of events.splice(0)) {
      read(data);
      yield* texts.splice(0);
    }
  }

  const decoder = new TextDecoder();
  let start = "";
  for await (const chunk of chunks) {
    const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
    const isFirst = start === "";
    if (start.length < LONGEST_ERROR) start += text.slice(0, LONGEST_ERROR);
    if (response?.ok !== false) yield* feed(isFirst ? text.replace(/^\uFEFF/, "") : text);
    else if (start.length >= LONGEST_ERROR) break;
  }
  if (response?.ok === false) throw failed(`status ${response.status}: ${start.slice(0, LONGEST_ERROR)}`);
  // The last event may lack its blank line.
  yield* feed(`${decoder.decode()}\n\n`);
  if (ending) return ending;
  throw failed(
    /^\s*[{[<]/.test(start)
      ? 'the reply is not a stream of events; ask with "stream": true'
      : "the stream ended before the answer did",
  );
}

/** Each event says by its shape which API it is from. */
function dataReader(sink: ChunkSink): (data: string) => void {
  const [chat, responses, starts] = [chunkReader(), new ResponseReader(), new Map()];
  return (data) => {
    if (data.trim() === "" || data.startsWith("[DONE]")) return;
    let event: ReturnType<typeof JSON.parse>;
    try {
      event = Object(JSON.parse(data));
    } catch (error) {
      throw failed(`an event is not JSON (${messageOf(error)})`);
    }
    if (event.error) throw failed(String(event.error.message ?? JSON.stringify(event.error)));
    if (event.choices) chat(event, sink);
    else if (/^(?:response\.|error$)/.test(event.type)) responses.event(event, sink);
    else readEvent(event, starts, sink);
  };
}

function failed(reason: string): GuideError {
  return new GuideError("incomplete", `The request failed: ${reason}.`);
}
