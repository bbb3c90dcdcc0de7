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
  toolCalls: [
    { name: "f", arguments: {} },
    { name: "g", arguments: { code: "a § b §§§§§§§§" } },
  ],
};
const replace = (text) => text.replaceAll("§", "<new>");
const CHANGES = { longer: replace, empty: (text) => text.replaceAll("§", "") };

async function served(reply, use) {
  const provider = await scriptedProvider([reply]);
  return use(provider).finally(provider.close);
}

function overHttp(format, path, stream) {
  return {
    handler: () => (stream ? format.streamed() : format.unstreamed())(),
    chunks: (reply = REPLY) =>
      served(reply, async ({ baseURL }) => {
        const body = await (await fetch(baseURL + path, { method: "POST", body: JSON.stringify({ stream }) })).text();
        return stream ? [...body.matchAll(/^data: (\{.*)$/gm)].map(([, data]) => JSON.parse(data)) : [JSON.parse(body)];
      }),
  };
}

function overAiSdk(modelOf, stream, splices = true) {
  const format = partsFormat(modelOf({ baseURL: "http://127.0.0.1" }), splices);
  const params = { prompt: [{ role: "user", content: [{ type: "text", text: "Go." }] }], includeRawChunks: true };
  return {
    handler: () => (stream ? format.streamed() : format.unstreamed())(),
    chunks: (reply = REPLY) =>
      served(reply, async (provider) => {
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

/** All that `rewrite` has to offer of a chunk: its pieces of text, and its pieces of arguments. */
function reportsOf(handler, chunk) {
  const reports = [];
  const text = (piece, choice = 0) => reports.push({ piece, choice });
  const call = (key, part, choice = 0) => argumentsOf(part) !== undefined && reports.push({ key, part, choice });
  handler.read(chunk, { text, gap() {}, call, hold() {}, finish() {} });
  return reports;
}

const argumentsOf = ({ whole, text }) => whole ?? text;
const piecesOf = (handler, chunk) => reportsOf(handler, chunk).filter(({ part }) => !part);
const forCalls = (change) => (_, part) => change(argumentsOf(part));

/** Reads every chunk, and then releases them all. Rewriting starts at the first mark or call, as the core's would. */
function release(handler, chunks, change) {
  const reported = chunks.map((chunk) => reportsOf(handler, chunk));
  const first = reported.findIndex((reports) => reports.some(({ piece, part }) => part || piece.includes("§")));
  const out = [];
  for (const [at, chunk] of chunks.entries()) {
    const asked = [];
    const rewrites = change && at >= first;
    const text = (piece, choice) => asked.push({ piece, choice }) && change(piece, choice);
    const call = (key, part, choice) => asked.push({ key, part, choice }) && change(argumentsOf(part));
    handler.write(rewrites ? handler.rewrite(chunk, text, call) : chunk, out);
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

  test("carries new arguments in place of the old, when the text stays", async () => {
    const given = await chunks({ ...REPLY, text: "Plain." });
    const before = JSON.stringify(given);
    const out = release(handler(), given, replace);
    const own = handler();
    const parts = out.flatMap((chunk) => reportsOf(own, chunk)).flatMap(({ part }) => part ?? []);
    expect(before).toContain("§");
    expect(parts.map(({ text }) => text ?? "").join("") + parts.at(-1).whole).toContain(
      replace(JSON.stringify(REPLY.toolCalls[1].arguments)),
    );
    expect(JSON.stringify(out)).not.toContain("§");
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
        for (const slice of slices) own.write(own.rewrite(slice, replace, forCalls(replace)), out);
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

describe("arguments", () => {
  const choice = (delta) => ({ choices: [{ index: 0, delta }] });
  const CHAT_CALLS = {
    "a legacy call": { function_call: { name: "f", arguments: '{"a":"§"}' } },
    "a custom tool": { tool_calls: [{ id: "a", custom: { name: "f", input: "§" } }] },
    "an object": { tool_calls: [{ id: "a", function: { name: "f", arguments: { a: "§" } }, extra_content: "signed" }] },
  };
  const ITEMS = {
    "a custom tool": { type: "custom_tool_call", name: "f", input: "§" },
    "a patch": { type: "apply_patch_call", operation: { type: "create_file", path: "a.py", diff: "+§" } },
    "a shell call": { type: "shell_call", action: { commands: ["ls", "echo §"] } },
    "a local shell call": { type: "local_shell_call", action: { command: ["echo", "§"] } },
  };
  const item = (stage, item) => ({ type: `response.output_item.${stage}`, output_index: 0, item });
  const completed = (item) => ({ type: "response.completed", response: { status: "completed", output: [item] } });
  const event = (type, fields) => ({ type: `response.${type}`, output_index: 0, ...fields });
  const use = { type: "tool_use", id: "a", name: "f", input: { a: "§" } };

  test.each([
    ...Object.entries(CHAT_CALLS).flatMap(([name, said]) => [
      [`chat, ${name}`, chat.streamed(), [choice(said)]],
      [`chat, ${name}, whole`, chat.unstreamed(), [{ choices: [{ message: said }] }]],
    ]),
    ...Object.entries(ITEMS).flatMap(([name, one]) => [
      [`responses, ${name}`, responses.streamed(), [item("added", one), item("done", one), completed(one)]],
      [`responses, ${name}, whole`, responses.unstreamed(), [completed(one).response]],
    ]),
    [
      "responses, a custom tool's deltas",
      responses.streamed(),
      [event("custom_tool_call_input.delta", { delta: "§" }), event("custom_tool_call_input.done", { input: "§" })],
    ],
    ["messages, a block's start", messages.streamed(), [{ type: "content_block_start", index: 0, content_block: use }]],
    ["messages, the first event", messages.streamed(), [{ type: "message_start", message: { content: [use] } }]],
  ])("%s: only the arguments change", (name, handler, chunks) => {
    const out = release(handler(), structuredClone(chunks), replace);
    const expected = JSON.parse(replace(JSON.stringify(chunks)));
    if (name.startsWith("chat")) expect(out).toMatchObject(expected);
    else expect(out).toEqual(expected);
  });

  test.each([
    ["a patch", "apply_patch_call_operation_diff", "diff", {}, "+"],
    ["a shell call", "shell_call_command", "command", { command_index: 1 }, "echo "],
  ])("the events that preview %s show its new text", (name, type, field, at, start) => {
    const stream = (first, second) => [
      item("added", { type: ITEMS[name].type }),
      event(`${type}.delta`, { ...at, delta: first }),
      event(`${type}.delta`, { ...at, delta: second }),
      event(`${type}.done`, { ...at, [field]: first + second }),
      item("done", ITEMS[name]),
      completed(ITEMS[name]),
    ];
    const out = release(responses.streamed()(), stream(start, "§"), replace);
    expect(JSON.stringify(out)).toBe(replace(JSON.stringify(stream(`${start}§`, ""))));
  });

  test("a raw part that comes before its rewritten call is dropped", () => {
    const chunks = [
      [
        { type: "raw", rawValue: "§" },
        { type: "tool-input-start", id: "a", toolName: "f" },
      ],
      [{ type: "tool-call", toolCallId: "a", toolName: "f", input: '"§"' }],
      [{ type: "finish", finishReason: { unified: "stop" } }],
    ];
    const [own, out] = [ROUTES["AI SDK chat, streamed"].handler(), []];
    for (const chunk of chunks) own.write(own.rewrite(chunk, replace, forCalls(replace)), out);
    expect(out.flat().map(({ type }) => type)).toEqual(["tool-input-start", "tool-call", "finish"]);
  });
});

test.each([
  ["streamed", true, true],
  ["streamed, as one answer", true, false],
  ["whole", false, true],
])("the AI SDK keeps no id of a rewritten answer's stored items: %s", async (_, stream, splices) => {
  const { handler, chunks } = overAiSdk(AI_MODELS.responses, stream, splices);
  const idsAfter = async (change) => {
    const [own, given, out] = [handler(), await chunks(), []];
    for (const chunk of given) reportsOf(own, chunk);
    for (const chunk of given) own.write(own.rewrite(chunk, change, forCalls(change)), out);
    const parts = stream
      ? out.flat().filter(({ type }) => /^(?:text-end|reasoning-end|tool-call)$/.test(type))
      : out[0].content;
    return parts.map(({ providerMetadata }) => providerMetadata.openai?.itemId);
  };
  expect(await idsAfter((piece) => piece)).toEqual(Array(4).fill(expect.any(String)));
  expect(await idsAfter(replace)).toEqual(Array(4).fill(undefined));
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
