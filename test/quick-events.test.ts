// Whatever bytes arrive, a guided OpenAI stream gives the chunks and the error that the bare SDK gives.
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { describe, expect, test, vi } from "vitest";
import { guide } from "./support/streams.js";

const json = (content, finish_reason = null) =>
  JSON.stringify({ id: "c", choices: [{ index: 0, delta: { content }, finish_reason }] });
const [FIRST, SECOND, LAST] = [json("Grüße, "), json("世界 🌍\u2028.\n"), json("", "stop")];
const END = `data: ${LAST}\n\ndata: [DONE]\n\n`;
const between = (middle) => `data: ${FIRST}\n\n${middle}data: ${SECOND}\n\n${END}`;

const BODIES = {
  "ordinary events": between(""),
  "a byte order mark": `\ufeff${between("")}`,
  comments: `: hello\n\n${between(": one\n\n: two\n\n")}`,
  "a comment inside an event": between(": one\n"),
  "CRLF line ends": between("").replaceAll("\n\n", "\r\n\r\n"),
  "CR line ends": between("").replaceAll("\n\n", "\r\r"),
  "no space after the colon": between("").replaceAll("data: ", "data:"),
  "an id and a retry time": between("id: 7\nretry: 10\n"),
  "extra empty lines": between("\n\n\n"),
  "data on two lines": between(`data: ${FIRST.replace(",", ",\ndata: ")}\n\n`),
  "a very long event": between(`data: ${json(`${"é ".repeat(40_000)}\n`)}\n\n`),
  "no [DONE]": between("").replace("data: [DONE]\n\n", ""),
  "events after [DONE]": `${between("")}data: ${FIRST}\n\n`,
  "an error event": `data: ${SECOND}\n\ndata: {"error":{"message":"Overloaded"}}\n\n`,
  "broken JSON": `data: ${SECOND}\n\ndata: {"id":\n\n`,
};

/** The body comes in pieces of `size` bytes. It then fails with `failure`, if there is one. */
function clientFor(text, size, failure) {
  const bytes = Buffer.from(text);
  const fetch = async () => {
    let offset = 0;
    const pull = (controller) => {
      if (offset < bytes.length) controller.enqueue(new Uint8Array(bytes.subarray(offset, offset + size)));
      else if (failure) controller.error(failure);
      else controller.close();
      offset += size;
    };
    const headers = { "content-type": "text/event-stream" };
    return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), { headers });
  };
  return new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9", fetch, logLevel: "off" });
}

async function outcomeOf(client) {
  const chunks = [];
  try {
    for await (const chunk of await client.chat.completions.create({ model: "m", messages: [], stream: true }))
      chunks.push(chunk);
    return { chunks };
  } catch (error) {
    return { chunks, error: { type: error.constructor, message: error.message } };
  }
}

describe.each([1, 7, 1000, 1_000_000])("in pieces of %i bytes", (size) => {
  const fitting = Object.entries(BODIES).filter(([, body]) => body.length / size < 1000);

  test.each(fitting)("%s", async (_, body) => {
    const bare = await outcomeOf(clientFor(body, size));
    expect(bare.chunks.length).toBeGreaterThan(0);
    expect(await outcomeOf(guideOpenAI(clientFor(body, size), guide))).toEqual(bare);
  });

  test("a connection that breaks inside an event", async () => {
    const broken = () => clientFor(`data: ${SECOND}\n\ndata: {"id"`, size, new TypeError("terminated"));
    const bare = await outcomeOf(broken());
    expect(bare.error.message).toBe("terminated");
    expect(await outcomeOf(guideOpenAI(broken(), guide))).toEqual(bare);
  });
});

test.each(["iterator", Symbol.asyncIterator])("a tracer that replaces the stream's %s sees each chunk", async (key) => {
  const client = clientFor(BODIES["ordinary events"], 1000);
  const { completions } = client.chat;
  const create = completions.create.bind(completions);
  const traced = [];
  completions.create = (...args) =>
    create(...args)._thenUnwrap((stream) => {
      const original = stream[key].bind(stream);
      stream[key] = async function* () {
        for await (const chunk of original()) {
          traced.push(chunk);
          yield chunk;
        }
      };
      return stream;
    });
  const { chunks } = await outcomeOf(guideOpenAI(client, guide));
  expect(chunks).toHaveLength(3);
  expect(traced).toEqual(chunks);
});

test("an abort ends a body that does not watch the signal", async () => {
  const cancel = vi.fn();
  const body = new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from(`data: ${SECOND}\n\n`)),
    cancel,
  });
  const fetch = async () => new Response(body, { headers: { "content-type": "text/event-stream" } });
  const client = guideOpenAI(new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9", fetch }), guide);
  const stream = await client.chat.completions.create({ model: "m", messages: [], stream: true });
  for await (const _ of stream) setTimeout(() => stream.controller.abort(), 5);
  expect(cancel).toHaveBeenCalledOnce();
});
