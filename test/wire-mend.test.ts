// The mend request on each format, against the scripted provider.
import { describe, expect, onTestFinished, test } from "vitest";
import { partsFormat } from "../adapters/ai-sdk/format.js";
import { chunksOf } from "../adapters/ai-sdk/parts.js";
import { Endpoint } from "../adapters/providers/endpoint.js";
import { scriptedProvider } from "../adapters/testing/index.js";
import { chat } from "../adapters/wire/chat/format.js";
import { createProvider } from "../adapters/wire/create-provider.js";
import { STAND_IN } from "../adapters/wire/history.js";
import { messages } from "../adapters/wire/messages/format.js";
import { responses } from "../adapters/wire/responses/format.js";
import { peek } from "../src/guide/provider.js";
import { AI_MODELS } from "./support/adapters.js";

const QUESTION = "Write line 2 again.";
const ASK = { role: "user", content: "Go." };
const FIRST = { text: "The first answer.", reasoning: "Hm.", toolCalls: [{ name: "f", arguments: { a: 1 } }] };
const MEND = { text: "The mend.", reasoning: "Other thoughts." };
const attempt = (fields) => ({ number: 1, prefix: "", mend: false, signal: new AbortController().signal, ...fields });
const mend = (fields) => attempt({ mend: true, feedback: QUESTION, ...fields });

function overHttp(format, path, params) {
  return ({ baseURL }, stream, extra) => ({
    format,
    params: { model: "scripted", stream, stream_options: { include_usage: true }, ...params, ...extra },
    async send(body) {
      const response = await fetch(baseURL + path, { method: "POST", body: JSON.stringify(body) });
      const text = await response.text();
      if (!response.ok) throw Object.assign(new Error(text), { status: response.status });
      const events = [...text.matchAll(/^data: (\{.*)$/gm)].map(([, data]) => JSON.parse(data));
      return { chunks: stream ? events : [JSON.parse(text)] };
    },
  });
}

function overAiSdk(modelOf) {
  return (server, stream, extra) => ({
    format: partsFormat(modelOf(server), true),
    params: {
      prompt: [{ role: "user", content: [{ type: "text", text: "Go." }] }],
      tools: [{ type: "function", name: "f", inputSchema: { type: "object" } }],
      toolChoice: { type: "required" },
      ...extra,
    },
    async send(params, signal) {
      const model = modelOf(server);
      return {
        chunks: stream ? chunksOf((await model.doStream(params)).stream, signal) : [await model.doGenerate(params)],
      };
    },
  });
}

const ROUTES = {
  chat: overHttp(chat, "/chat/completions", {
    messages: [ASK],
    tools: [{ type: "function", function: { name: "f" } }],
    tool_choice: "required",
  }),
  responses: overHttp(responses, "/responses", {
    input: [ASK],
    tools: [{ type: "web_search" }],
    tool_choice: "required",
  }),
  messages: overHttp(messages, "/messages", { messages: [ASK], tools: [{ name: "f" }], tool_choice: { type: "any" } }),
  ...Object.fromEntries(Object.entries(AI_MODELS).map(([name, modelOf]) => [`AI SDK ${name}`, overAiSdk(modelOf)])),
};

async function start(route, replies, { streams = false, extra, options = {} } = {}) {
  const server = await scriptedProvider(replies, { strictRoles: true });
  onTestFinished(server.close);
  const endpoint = new Endpoint("", options, undefined);
  const provider = createProvider({ ...ROUTES[route](server, streams, extra), streams, endpoint });
  return { provider, bodies: () => server.requests.map(({ body }) => body) };
}

async function readAll(exchange) {
  const read = { chunks: [], text: "" };
  for await (const chunk of exchange.chunks) {
    read.text += peek(exchange, chunk).text;
    read.chunks.push(chunk);
  }
  return read;
}

function written(exchange, chunks) {
  const out = [];
  for (const chunk of chunks) exchange.write(chunk, out);
  return out;
}

/** Parts what was written into its count of output tokens, and all the rest that is the same from run to run. */
function split(out) {
  let tokens;
  const rest = JSON.stringify(out, (key, value) => {
    // The AI SDK's `response.body` is the provider's own, with the usage of one request.
    if (key === "body") return undefined;
    if (key === "usage" && value) tokens = value.completion_tokens ?? value.output_tokens ?? value.outputTokens.total;
    return ["usage", "headers", "providerMetadata"].includes(key) &&
      (key !== "providerMetadata" || value?.anthropic?.usage)
      ? undefined
      : value;
  });
  return { tokens, rest };
}

describe.each(Object.keys(ROUTES).flatMap((route) => [true, false].map((streams) => [route, streams])))(
  "%s, streams: %s",
  (route, streams) => {
    async function alone(reply) {
      const first = await (await start(route, [reply], { streams })).provider.open(attempt());
      return split(written(first, (await readAll(first)).chunks));
    }

    test("two mends keep the request's start, call no tool, and add only their usage", async () => {
      const { provider, bodies } = await start(route, [FIRST, MEND], { streams });
      const first = await provider.open(attempt());
      const { chunks } = await readAll(first);
      const mends = await Promise.all([provider.open(mend()), provider.open(mend())]);
      for (const one of mends) expect((await readAll(one)).text).toBe(MEND.text);
      const [own, asked] = bodies();
      const turns = asked.messages ?? asked.input;
      expect(turns.slice(0, -2)).toEqual(own.messages ?? own.input);
      expect(JSON.stringify(turns.at(-1))).toContain(QUESTION);
      expect(asked.tools).toEqual(own.tools);
      expect(asked.tool_choice.type ?? asked.tool_choice).toBe("none");
      const [plain, { tokens }] = [await alone(FIRST), await alone(MEND)];
      expect(split(written(first, chunks))).toEqual({ rest: plain.rest, tokens: plain.tokens + 2 * tokens });
    });

    test("a mend can be written as the answer", async () => {
      const { provider } = await start(route, [FIRST, MEND], { streams });
      await readAll(await provider.open(attempt()));
      const second = await provider.open(mend());
      const out = written(second, (await readAll(second)).chunks);
      const reader = await provider.open(mend());
      expect(out.map((chunk) => peek(reader, chunk).text).join("")).toBe(MEND.text);
      expect(split(out).tokens).toBe((await alone(FIRST)).tokens + (await alone(MEND)).tokens);
    });

    test.each([400, 422])("a mend that is refused with %i gives nothing", async (status) => {
      const { provider } = await start(route, [FIRST, { status }], { streams });
      await provider.open(attempt());
      expect(await provider.open(mend())).toBeUndefined();
    });
  },
);

const START = { role: "assistant", content: "```python" };
const TURNS = [ASK, START, { role: "user", content: QUESTION }];

test.each([
  [
    "chat",
    {
      ...{
        response_format: { type: "json_object" },
        stop: ["`"],
        n: 2,
        prediction: {},
        audio: {},
        modalities: ["audio"],
      },
      ...{ grammar: "a", guided_json: {}, web_search_options: {}, continue_final_message: true, tools: undefined },
      ...{ functions: [{ name: "f" }], function_call: { name: "f" }, messages: [ASK, { ...START, prefix: true }] },
    },
    { functions: [{ name: "f" }], function_call: "none", messages: TURNS },
  ],
  [
    "responses",
    { text: { format: { type: "json_object" }, verbosity: "low" }, tools: undefined, input: [ASK, START] },
    { text: { format: { type: "text" }, verbosity: "low" }, input: TURNS },
  ],
  [
    "messages",
    {
      output_config: { format: {}, effort: "low" },
      output_format: {},
      stop_sequences: ["`"],
      tools: undefined,
      messages: [ASK, START],
    },
    { output_config: { effort: "low" }, messages: TURNS },
  ],
])("%s: a mend is not bound by the caller's format or prefill", async (route, extra, expected) => {
  const { provider, bodies } = await start(route, [MEND], { extra });
  expect((await provider.open(mend())).prefill).toBeUndefined();
  expect(bodies()).toEqual([
    { model: "scripted", stream: false, stream_options: { include_usage: true }, ...expected },
  ]);
});

test("the AI SDK's mend is not bound by the caller's format", async () => {
  const providerOptions = { openai: { prediction: { type: "content", content: "a" }, user: "u" } };
  const extra = { responseFormat: { type: "json" }, stopSequences: ["`"], providerOptions };
  const { provider, bodies } = await start("AI SDK chat", [MEND], { extra });
  await provider.open(mend());
  expect(Object.keys(bodies()[0]).sort()).toEqual(["messages", "model", "tool_choice", "tools", "user"]);
});

test("Ollama, which ignores the choice, gets no tools", async () => {
  const { provider, bodies } = await start("chat", [MEND], { options: { provider: "ollama" } });
  await provider.open(mend());
  expect(bodies()[0].messages[1].content).toBe(STAND_IN);
  expect(Object.keys(bodies()[0]).filter((name) => name.startsWith("tool"))).toEqual([]);
});

test.each([
  ["a stored conversation", "responses", { conversation: "conv_1" }],
  [
    "a paused turn",
    "messages",
    { messages: [ASK, { role: "assistant", content: [{ type: "server_tool_use", id: "a" }] }] },
  ],
])("no mend is sent for %s", async (_, route, extra) => {
  const { provider, bodies } = await start(route, [MEND], { extra });
  expect(await provider.open(mend())).toBeUndefined();
  expect(bodies()).toEqual([]);
});

test("a refused mend costs a later attempt neither its advice nor its prefix", async () => {
  const replies = [FIRST, { status: 400 }, { status: 400 }, MEND];
  const { provider, bodies } = await start("chat", replies, { options: { provider: "vllm" } });
  const advice = { temperature: 0.5 };
  await provider.open(attempt());
  expect(await provider.open(mend({ advice }))).toBeUndefined();
  expect(provider.continues()).toBe(true);
  await provider.open(attempt({ feedback: "Again.", advice }));
  expect(bodies().map(({ temperature }) => temperature)).toEqual([undefined, 0.5, undefined, 0.5]);
});

test("any other failure of a mend is thrown", async () => {
  const { provider } = await start("chat", [{ status: 429 }]);
  await expect(provider.open(mend())).rejects.toMatchObject({ status: 429 });
});

test.each([
  ["llama-cpp-python", true],
  ["llama.cpp", false],
])("%s takes one request at a time: %s", async (name, expected) => {
  expect((await start("chat", [], { options: { provider: name } })).provider.oneAtATime()).toBe(expected);
});
