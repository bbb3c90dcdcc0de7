// `Exchange.rewrite` on each format, fed with the scripted provider's events.
import { describe, expect, test } from "vitest";
import { partsFormat } from "../adapters/ai-sdk/format.js";
import { chunksOf } from "../adapters/ai-sdk/parts.js";
import { scriptedProvider } from "../adapters/testing/index.js";
import { chat } from "../adapters/wire/chat/format.js";
import { messages } from "../adapters/wire/messages/format.js";
import { responses } from "../adapters/wire/responses/format.js";
import { textProvider } from "../src/guide/text-provider.js";
import { AI_MODELS } from "./support/adapters.js";

// The marks are single characters, so that no chunk size can split them or hide a leak.
const REPLY = {
  text: "One two three § four §§§§§§§§ five.",
  reasoning: "Hm.",
  toolCalls: [{ name: "f", arguments: {} }],
};
const replace = (text) => text.replaceAll("§", "<new>");
const CHANGES = { longer: replace, empty: (text) => text.replaceAll("§", "") };

async function served(use) {
  const provider = await scriptedProvider([REPLY]);
  return use(provider).finally(provider.close);
}

function overHttp(format, path, stream) {
  return {
    handler: () => (stream ? format.streamed() : format.unstreamed())(),
    chunks: () =>
      served(async ({ baseURL }) => {
        const body = await (await fetch(baseURL + path, { method: "POST", body: JSON.stringify({ stream }) })).text();
        return stream ? [...body.matchAll(/^data: (\{.*)$/gm)].map(([, data]) => JSON.parse(data)) : [JSON.parse(body)];
      }),
  };
}

function overAiSdk(modelOf, stream) {
  const format = partsFormat(modelOf({ baseURL: "http://127.0.0.1" }), true);
  const params = { prompt: [{ role: "user", content: [{ type: "text", text: "Go." }] }], includeRawChunks: true };
  return {
    handler: () => (stream ? format.streamed() : format.unstreamed())(),
    chunks: () =>
      served(async (provider) => {
        if (!stream) return [await modelOf(provider).doGenerate(params)];
        const reply = await modelOf(provider).doStream(params);
        const chunks = [];
        for await (const chunk of chunksOf(reply.stream, new AbortController().signal)) chunks.push(chunk);
        return chunks;
      }),
  };
}

const ROUTES = Object.fromEntries(
  Object.entries({ streamed: true, whole: false }).flatMap(([kind, stream]) => [
    [`chat, ${kind}`, overHttp(chat, "/chat/completions", stream)],
    [`responses, ${kind}`, overHttp(responses, "/responses", stream)],
    [`messages, ${kind}`, overHttp(messages, "/messages", stream)],
    ...Object.entries(AI_MODELS).map(([name, modelOf]) => [`AI SDK ${name}, ${kind}`, overAiSdk(modelOf, stream)]),
  ]),
);

function piecesOf(handler, chunk) {
  const pieces = [];
  const text = (piece, choice = 0) => pieces.push({ piece, choice });
  handler.read(chunk, { text, gap() {}, call() {}, hold() {}, finish() {} });
  return pieces;
}

/** Reads every chunk, and then releases them all. Rewriting starts at the first mark, as the core's would. */
function release(handler, chunks, change) {
  const reported = chunks.map((chunk) => piecesOf(handler, chunk));
  const first = reported.findIndex((pieces) => pieces.some(({ piece }) => piece.includes("§")));
  const out = [];
  for (const [at, chunk] of chunks.entries()) {
    const asked = [];
    const rewrites = change && at >= first;
    const record = (piece, choice) => asked.push({ piece, choice }) && change(piece, choice);
    handler.write(rewrites ? handler.rewrite(chunk, record) : chunk, out);
    if (rewrites) expect(asked).toEqual(reported[at]);
  }
  return out;
}

const textOf = (handler, chunks) =>
  chunks.flatMap((chunk) => piecesOf(handler, chunk).map(({ piece }) => piece)).join("");

describe.each(Object.entries(ROUTES))("%s", (name, { handler, chunks }) => {
  test.each(Object.entries(CHANGES))("carries %s text, and no trace of the old", async (_, change) => {
    const given = await chunks();
    const original = JSON.stringify(given);
    const out = release(handler(), given, change);
    expect(textOf(handler(), out)).toBe(change(REPLY.text));
    expect(JSON.stringify(out)).not.toContain("§");
    if (!name.startsWith("AI SDK")) expect(JSON.stringify(out)).toBe(change(original));
    if (name.endsWith("streamed")) expect(JSON.stringify(given)).toBe(original);
  });

  test("is left as it is if no piece changes", async () => {
    const given = await chunks();
    const plain = JSON.stringify(release(handler(), structuredClone(given)));
    expect(JSON.stringify(release(handler(), given, (piece) => piece))).toBe(plain);
  });

  if (name.endsWith("streamed"))
    test("rewrites the slices of a chunk", async () => {
      const [given, own, out] = [await chunks(), handler(), []];
      for (const chunk of given) {
        const { length } = textOf(own, [chunk]);
        const slices = length > 1 ? [own.slice(chunk, 0, 1), own.slice(chunk, 1, length)] : [chunk];
        for (const slice of slices) own.write(own.rewrite(slice, replace), out);
      }
      expect(textOf(handler(), out)).toBe(replace(REPLY.text));
      expect(JSON.stringify(out)).not.toContain("§");
    });

  if (/^\w+, whole/.test(name))
    test("keeps a hidden request id", async () => {
      const [whole] = await chunks();
      Object.defineProperty(whole, "_request_id", { value: "req_1" });
      expect(release(handler(), [whole], replace)[0]._request_id).toBe("req_1");
    });
});

describe("chat", () => {
  const choice = (index, content) => ({ index, delta: { content }, logprobs: { content: [{ token: content }] } });

  test("drops the logprobs of the changed choice alone", () => {
    const [{ choices }] = release(chat.streamed()(), [{ choices: [choice(1, "§"), choice(0, "a")] }], replace);
    expect(choices).toEqual([{ ...choice(1, "<new>"), logprobs: null }, choice(0, "a")]);
  });

  test("drops the logprobs that a last slice holds for a changed first one", () => {
    const [own, chunk] = [chat.streamed()(), { choices: [choice(0, "§a")] }];
    const out = [own.slice(chunk, 0, 1), own.slice(chunk, 1, 2)].map((slice) => own.rewrite(slice, replace));
    expect(JSON.stringify(out)).not.toContain("§");
  });

  test("keeps the other parts of a content list", () => {
    const content = (...texts) => [{ type: "thinking" }, ...texts.map((text) => ({ type: "text", text }))];
    const [whole] = release(chat.unstreamed()(), [{ choices: [{ message: { content: content("a", "§") } }] }], replace);
    expect(whole.choices[0].message.content).toEqual(content("a<new>"));
  });
});

describe("responses", () => {
  const message = (text, logprobs) => ({ type: "message", content: [{ type: "output_text", text, logprobs }] });
  const completed = (text, logprobs) => ({
    type: "response.completed",
    response: { status: "completed", output: [message(text, logprobs)], output_text: text },
  });
  const delta = (output_index, text) => ({
    type: "response.output_text.delta",
    output_index,
    content_index: 0,
    delta: text,
    logprobs: [{ token: text }],
  });

  test.each([
    ["sends no deltas", []],
    ["sends only some deltas", [delta(0, "a"), delta(0, "§")]],
    ["shifts its items in the last event", [delta(1, "a"), delta(1, "§b§")]],
  ])("follows a server that %s", (_, deltas) => {
    const out = release(responses.streamed()(), [...deltas, completed("a§b§", [{ token: "§" }])], replace);
    expect(out.at(-1)).toEqual(completed("a<new>b<new>", []));
    expect(JSON.stringify(out)).not.toContain("§");
  });

  test("offers only the kept text of a sliced last event", () => {
    const [own, event] = [responses.streamed()(), completed("abc")];
    piecesOf(own, event);
    expect(own.rewrite(own.slice(event, 1, 3), (piece) => piece.toUpperCase())).toEqual(completed("aBC"));
  });
});

test("the AI SDK's finish loses its logprobs after a change", () => {
  const finish = (openai) => ({ type: "finish", finishReason: { unified: "stop" }, providerMetadata: { openai } });
  const chunks = [[{ type: "text-delta", id: "0", delta: "§" }], [finish({ id: 1, logprobs: [{ token: "§" }] })]];
  expect(release(ROUTES["AI SDK chat, streamed"].handler(), chunks, replace)[1]).toEqual([finish({ id: 1 })]);
});

test("a text source's deltas are rewritten, and its end is not", async () => {
  const provider = textProvider(
    () => "",
    false,
    () => undefined,
  );
  const { rewrite } = await provider.open({ prefix: "", signal: new AbortController().signal });
  expect([rewrite("a§", replace), rewrite({ cutOff: true }, replace)]).toEqual(["a<new>", { cutOff: true }]);
});
