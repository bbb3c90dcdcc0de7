// What a retry or a resume sends must be a request that the provider takes, and what comes back must be valid history.
import { createOpenAI } from "@ai-sdk/openai";
import Anthropic from "@anthropic-ai/sdk";
import { generateText, streamText, wrapLanguageModel } from "ai";
import { GuideBlockedError } from "guiderail";
import { guideMiddleware } from "guiderail/ai-sdk";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import { http } from "msw";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { AI_MODELS } from "./support/adapters.js";
import { BAD, BAD_CODE, fenced, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { intercept, network } from "./support/network.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { collect, finished, retryingGuide as guide } from "./support/streams.js";

const user = { role: "user", content: "Write a parser." };
const assistant = (content) => ({ role: "assistant", content });
const params = { model: "scripted", messages: [user] };
const REST = "    return 1\n```";
const rolesOf = (messages) => messages.map(({ role }) => role);
const write = (content) => ({ name: "write_file", arguments: { path: "a.py", content } });
const chunk = (delta, finish_reason = null) => ({ id: "c", choices: [{ index: 0, delta, finish_reason }] });
const saying = (content) => [chunk({ role: "assistant", content }), chunk({}, "stop")];

/** Connection options for an address that answers each request with the next JSON body, or list of events. */
function mocked(...replies) {
  const requests = [];
  const answer = async ({ request }) => {
    const number = requests.push({ body: await request.json(), headers: request.headers });
    const reply = replies[number - 1] ?? replies.at(-1);
    if (!Array.isArray(reply)) return Response.json(reply);
    const frame = (event) => `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`;
    // Under msw, an SDK that leaves a body waits until it closes, so this one closes with its only chunk.
    const start = (controller) => {
      controller.enqueue(Buffer.from(reply.map(frame).join("")));
      controller.close();
    };
    return new Response(new ReadableStream({ start }));
  };
  network.use(http.post("http://own.test/*", answer));
  return { requests, ...connection({ baseURL: "http://own.test" }) };
}

function chatOn(replies, options, script) {
  const provider = intercept(replies, { strictRoles: true, ...script });
  const api = guideOpenAI(new OpenAI(connection(provider)), guide, options).chat.completions;
  const ask = async (more) => (await api.stream({ ...params, ...more }).finalMessage()).content;
  return { api, ask, sent: () => provider.requests.map(({ body }) => body) };
}

const guided = (model, options) => wrapLanguageModel({ model, middleware: guideMiddleware(guide, options) });

describe("roles", () => {
  const system = { role: "system", content: "Be brief." };
  const call = { role: "assistant", tool_calls: [{ id: "a" }] };
  const use = assistant([{ type: "tool_use", id: "a" }]);

  test.each([
    ["user, user", { messages: [user, user] }],
    ["user, system, user", { messages: [user, system, user] }],
    ["tool, user", { messages: [user, call, { role: "tool", tool_call_id: "a" }, user] }],
    ["two of the assistant", { messages: [user, assistant("A"), assistant("B")] }],
    ["a call with no result", { messages: [user, call, user] }],
    ["a result with no call", { messages: [user, assistant("A"), { role: "tool", tool_call_id: "a" }] }],
    ["a tool_use with no result", { messages: [user, use, user] }],
    ["a function_call with no output", { input: [user, { type: "function_call", call_id: "a" }] }],
  ])("strictRoles refuses %s", async (_, body) => {
    for (const strictRoles of [true, false]) {
      const { baseURL } = intercept(["Hi"], { strictRoles });
      const { status } = await fetch(`${baseURL}/chat/completions`, { method: "POST", body: JSON.stringify(body) });
      expect(status).toBe(strictRoles ? 400 : 200);
    }
  });

  test("a resume's reminder has the assistant's turn before it", async () => {
    const { ask, sent } = chatOn([BAD, REST], { provider: "groq" });
    await ask({ messages: [user, system] });
    expect(rolesOf(sent()[1].messages)).toEqual(["user", "system", "assistant", "user", "assistant"]);
  });

  test("that turn has reasoning_content only for a server that uses it beside tools", async () => {
    const tools = [{ type: "function", function: { name: "write_file" } }];
    const standIn = async (reasoning, more) => {
      const { ask, sent } = chatOn([{ reasoning, text: BAD }, GOOD]);
      await ask(more);
      return Object.keys(sent()[1].messages.at(-2));
    };
    const history = [user, { ...assistant("Which?"), reasoning_content: "Hm." }, user];
    expect(await standIn("Hm.", { tools })).toContain("reasoning_content");
    expect(await standIn(undefined, { messages: history })).toContain("reasoning_content");
    expect(await standIn(undefined, { tools })).toEqual(["role", "content"]);
  });
});

describe("refusals", () => {
  const options = { capabilities: { maxBiasTokens: 9, tokenizer: (text) => [text.length] } };
  const refusal = [{ error: { message: "logit_bias is not supported with speculative decoding", code: 400 } }];

  test.each([
    [
      "the SDK",
      (mock) => {
        const api = guideOpenAI(new OpenAI(mock), guide, options).chat.completions;
        return api.stream(params).finalContent();
      },
    ],
    [
      "the AI SDK",
      async (mock) =>
        (await finished(streamText({ model: guided(createOpenAI(mock).chat("mine"), options), prompt: "Go." }))).text,
    ],
  ])("one in a stream's first event is heeded, through %s", async (_, ask) => {
    const mock = mocked(saying(BAD), refusal, saying(GOOD));
    expect(await ask(mock)).toBe(SPLICED);
    expect(mock.requests.map(({ body }) => "logit_bias" in body)).toEqual([false, true, false]);
  });

  test("another error in the first event reaches the caller", async () => {
    const mock = mocked(saying(BAD), [{ error: { message: "Overloaded", code: 503 } }]);
    const api = guideOpenAI(new OpenAI(mock), guide, options).chat.completions;
    await expect(api.stream(params).finalContent()).rejects.toThrow("Overloaded");
    expect(mock.requests).toHaveLength(2);
  });

  test("an unrelated 400 does not turn resuming off for later calls", async () => {
    const long = { status: 400, text: "The maximum context length is 4096 tokens. Shorten the last message." };
    const { ask, sent } = chatOn([BAD, long, GOOD, BAD, REST], { capabilities: { continuation: "assistant" } });
    await ask();
    await ask();
    expect(sent().map(({ messages }) => messages.at(-1).role)).toEqual([
      "user",
      "assistant",
      "user",
      "user",
      "assistant",
    ]);
  });

  test("a block that cannot be finished gives the provider's own words", async () => {
    const text = "Assistant response prefill is incompatible with enable_thinking.";
    const replies = [fenced("one = 1\ntwo = 2\neval(two)"), { status: 400, text }];
    const { api } = chatOn(replies, { provider: "groq", delivery: "statements" });
    const error = await collect(await api.create({ ...params, stream: true })).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GuideBlockedError);
    expect(error.message).toContain(text);
    expect(error.cause).toBeInstanceOf(OpenAI.BadRequestError);
  });
});

describe("resumes", () => {
  const capabilities = { continuation: "assistant" };

  test.each([
    ["a reasoning field", { reasoning: "Hm.", text: BAD }, {}],
    ["a think tag", `<think>Hm.</think>\n${BAD}`, {}],
    ["the request", BAD, { chat_template_kwargs: { enable_thinking: true } }],
  ])("a self-hosted model that reasons, as %s shows, gets whole blocks and feedback", async (_, reply, more) => {
    network.use(http.post("http://own.test/tokenize", () => Response.json({ tokens: [1] })));
    for (const provider of ["llama.cpp", "vllm"]) {
      const { ask, sent } = chatOn([reply, GOOD], { provider, delivery: "statements" });
      expect((await ask(more)).replace(/<think>.*\n/, "")).toBe(SPLICED);
      expect(sent()[1].messages.at(-1).role).toBe("user");
    }
  });

  test.each(["max_tokens", "max_completion_tokens", "n_predict"])(
    "%s loses what was kept, but not on a retry",
    async (field) => {
      const limits = async (limit, options) => {
        const { ask, sent } = chatOn([BAD, options ? REST : GOOD], options);
        await ask({ [field]: limit });
        return sent().map((body) => body[field]);
      };
      expect(await limits(100, { capabilities })).toEqual([100, 81]);
      expect(await limits(5, { capabilities })).toEqual([5, 1]);
      expect(await limits(-1, { capabilities })).toEqual([-1, -1]);
      expect(await limits(100)).toEqual([100, 100]);
    },
  );

  const through = {
    Anthropic: (provider, options) =>
      guideAnthropic(new Anthropic(connection(provider)), guide, options).messages.create({
        ...params,
        max_tokens: 100,
      }),
    "the AI SDK": (provider, options) =>
      generateText({ model: guided(AI_MODELS.chat(provider), options), prompt: "Go.", maxOutputTokens: 100 }),
  };

  test.each(Object.entries(through))(
    "through %s the limit falls, and no prefix goes without its flags",
    async (_, ask) => {
      const resuming = intercept([BAD, REST]);
      await ask(resuming, { capabilities });
      expect(resuming.requests.map(({ body }) => body.max_tokens)).toEqual([100, 81]);
      for (const continuation of ["vllm", "deepseek", "partial"]) {
        const provider = intercept([BAD, GOOD]);
        await ask(provider, { capabilities: { continuation } });
        expect(provider.requests.map(({ body }) => body.messages.at(-1).role)).toEqual(["user", "user"]);
      }
    },
  );
});

describe("the caller's own prefill", () => {
  const PREFILL = "```python\ndef parse(text):\n";
  const GOES_ON = "    return int(text)\n";

  describe.each(SDK_ROUTES.slice(0, 3))("$name", (route) => {
    async function ask(prefill, replies, chunkSize) {
      const provider = intercept(replies, { chunkSize, strictRoles: true });
      const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide));
      const request = { ...route.params, ["input" in route.params ? "input" : "messages"]: [user, assistant(prefill)] };
      const final = await (chunkSize ? route.final(api.stream(request)) : api.create(request));
      return { text: route.finalText(final), last: provider.requests.map(({ body }) => route.sent(body).at(-1)) };
    }

    test.each([
      ["goes on until a stop sequence", "    return eval(text)\n", GOES_ON],
      ["goes on and closes the fence", "    return eval(text)\n```\nDone.", `${GOES_ON}\`\`\`\nDone.`],
      ["repeats it", `${PREFILL}    return eval(text)\n\`\`\``, `${PREFILL}${GOES_ON}\`\`\``],
      ["starts afresh", fenced(BAD_CODE), fenced("def read(raw):\n    return int(raw)")],
    ])("is judged, and stays last, if the provider %s", async (_, bad, good) => {
      for (const chunkSize of [1, 1000, undefined]) {
        expect(await ask(PREFILL, [good], chunkSize)).toEqual({ text: good, last: [assistant(PREFILL)] });
        expect(await ask(PREFILL, [bad, good], chunkSize)).toEqual({
          text: good,
          last: Array(2).fill(assistant(PREFILL)),
        });
      }
    });
  });

  test.each([
    ["an introduction", PREFILL, GOOD],
    ["an introduction that names a call", PREFILL, `Here is parse(text):\n\n${fenced(GOOD_CODE)}`],
    ["a bare fence", PREFILL, fenced(GOOD_CODE, "")],
    ["a refusal", PREFILL, "I cannot help with that."],
    ["a docstring that goes on", `${PREFILL}    """`, `Parse the text.\n    """\n${GOES_ON}\`\`\``],
    ["an earlier answer that is mere history", BAD, GOOD],
  ])("a sound reply with %s passes", async (_, prefill, reply) => {
    for (const chunkSize of [1, 1000]) {
      const { ask, sent } = chatOn([reply], {}, { chunkSize });
      expect(await ask({ messages: [user, assistant(prefill)] })).toBe(reply);
      expect(sent()).toHaveLength(1);
    }
  });

  test.each([
    ["an introduction", PREFILL, BAD],
    ["a capital", "```python\nx = ", "None if y else eval(y)\n"],
    ["a capital and a later fence", "```python\nx = ", `None if y else eval(y)\n\`\`\`\n${fenced("y = 1")}`],
    ["a capital and no closing fence", "```python\nx = ", `None if y else eval(y)\n${fenced("y = 1")}`],
    ["a fence in a string", "```python\n", 'X = eval(y)\nP = """\n```python\ny\n```\n"""\n```'],
  ])("eval in a reply with %s is rejected", async (_, prefill, reply) => {
    const { ask } = chatOn([reply], { maxAttempts: 1 });
    await expect(ask({ messages: [user, assistant(prefill)] })).rejects.toThrow("no-eval");
  });

  test("is judged through the AI SDK", async () => {
    const model = guided(AI_MODELS.chat(intercept(["    return eval(text)\n", GOES_ON], { strictRoles: true })));
    expect(await (await finished(streamText({ model, messages: [user, assistant(PREFILL)] }))).text).toBe(GOES_ON);
  });
});

describe("finish reasons", () => {
  const code = "```python\ndef load(raw):\n    value = int(raw)\n";
  const routes = {
    chat: (reason, onEvent) =>
      guideOpenAI(new OpenAI(mocked([chunk({ role: "assistant", content: code }, reason)])), guide, { onEvent })
        .chat.completions.stream(params)
        .done(),
    messages: (stop_reason, onEvent) =>
      guideAnthropic(new Anthropic(mocked({ content: [{ type: "text", text: code }], stop_reason })), guide, {
        onEvent,
      }).messages.create({ ...params, max_tokens: 9 }),
    responses: (status, onEvent) =>
      guideOpenAI(
        new OpenAI(mocked({ status, output: [{ type: "message", content: [{ type: "output_text", text: code }] }] })),
        guide,
        { onEvent },
      ).responses.create({}),
    "AI SDK": (raw, onEvent) =>
      guideMiddleware(guide, { onEvent }).wrapGenerate({
        params: { prompt: [] },
        model: {
          provider: "own",
          modelId: "m",
          doGenerate: async () => ({
            content: [{ type: "text", text: code }],
            finishReason: { unified: "other", raw },
          }),
        },
      }),
  };

  test.each(Object.entries(routes))("only a listed one is complete in %s", async (_, ask) => {
    const cutOff = [];
    for (const reason of [
      "eos",
      "end_turn",
      "STOP",
      "stop_sequence",
      "completed",
      "abort",
      "repetition",
      "sensitive",
      "MAX_TOKENS",
    ])
      await ask(reason, (event) => event.type === "done" && event.cutOff && cutOff.push(reason));
    expect(cutOff).toEqual(["abort", "repetition", "sensitive", "MAX_TOKENS"]);
  });
});

describe("signed reasoning", () => {
  const thinking = (name) => ({ type: "thinking", thinking: name, signature: name });
  const text = (words) => ({ type: "text", text: words });
  const search = { type: "server_tool_use", id: "s", name: "web_search", input: {} };
  const found = { type: "web_search_tool_result", tool_use_id: "s", content: [] };
  const fallback = { type: "fallback", from: { model: "a" }, to: { model: "b" } };
  const message = (content) => ({ role: "assistant", content, stop_reason: "end_turn", usage: {} });
  const events = (content) => [
    { type: "message_start", message: { ...message([]), stop_reason: null } },
    ...content.flatMap((content_block, index) => [
      { type: "content_block_start", index, content_block },
      { type: "content_block_stop", index },
    ]),
    { type: "message_delta", delta: { stop_reason: "end_turn" }, usage: {} },
    { type: "message_stop" },
  ];

  test.each([
    ["a fallback", (n) => [thinking(`a${n}`), fallback, thinking(`b${n}`)]],
    ["the result that a paused turn waited for", (n) => [found, thinking(`a${n}`)]],
  ])("keeps its place around %s", async (_, head) => {
    const replies = [
      [...head(1), text(BAD)],
      [...head(2), text(GOOD)],
    ];
    for (const stream of [false, true]) {
      const mock = mocked(...replies.map(stream ? events : message));
      const api = guideAnthropic(new Anthropic(mock), guide, { delivery: "answer" }).messages;
      const request = { ...params, max_tokens: 9 };
      const { content } = await (stream ? api.stream(request).finalMessage() : api.create(request));
      expect(content).toEqual([...head(1), text(GOOD)]);
    }
  });

  test.each([
    ["is followed by the feedback", [thinking("a"), search, found], ["user"]],
    ["is sampled again if its call is pending", [thinking("a"), search], []],
  ])("a paused turn that has some is not moved, and %s", async (_, content, added) => {
    const mock = mocked(message([text(BAD)]), message([text(GOOD)]));
    const messages = [user, assistant(content)];
    await guideAnthropic(new Anthropic(mock), guide).messages.create({ ...params, max_tokens: 9, messages });
    const sent = mock.requests[1].body.messages;
    expect(sent.slice(0, 2)).toEqual(messages);
    expect(rolesOf(sent.slice(2))).toEqual(added);
  });

  async function detailsAfterRetry(format, way) {
    const attempt = (n, code) => {
      const reasoning_details = [{ type: "reasoning.text", format, index: 0, text: `t${n}`, signature: `s${n}` }];
      const tool_calls = [
        { index: 0, id: `c${n}`, function: { name: "write_file", arguments: JSON.stringify(write(code).arguments) } },
      ];
      return way === "whole"
        ? { choices: [{ message: { reasoning_details, tool_calls }, finish_reason: "tool_calls" }] }
        : [chunk({ role: "assistant", reasoning_details }), chunk({ tool_calls }, "tool_calls")];
    };
    const client = new OpenAI(mocked(attempt(1, BAD_CODE), attempt(2, GOOD_CODE)));
    const api = guideOpenAI(client, guide, way === "answer" ? { delivery: way } : {}).chat.completions;
    const reply = await api.create({ ...params, stream: way !== "whole" });
    const said =
      way === "whole" ? [reply.choices[0].message] : (await collect(reply)).map(({ choices }) => choices[0].delta);
    return said.flatMap((one) => one.reasoning_details ?? []).map(({ index, signature }) => `${index} ${signature}`);
  }

  test.each(["blocks", "answer", "whole"])(
    "OpenRouter's details are Claude's first, and another model's last: %s",
    async (way) => {
      expect(await detailsAfterRetry("anthropic-claude-v1", way)).toEqual(["0 s1"]);
      const others = await detailsAfterRetry("google-gemini-v1", way);
      expect(others).toEqual(way === "blocks" ? ["0 s1", "1 s2"] : ["0 s2"]);
    },
  );
});

describe("an idempotency key goes with the first request only", () => {
  const own = { "Idempotency-Key": "k", "X-Own": "1" };
  const expectKeyOnce = ({ requests }) =>
    expect(requests.map(({ headers }) => `${headers.get("idempotency-key")} ${headers.get("x-own")}`)).toEqual([
      "k 1",
      "null 1",
    ]);

  test.each([
    ["an object", {}, { headers: own }],
    ["Headers", {}, { headers: new Headers(own) }],
    ["pairs", {}, { headers: Object.entries(own) }],
    ["a default", { defaultHeaders: own }, {}],
  ])("given as %s", async (_, client, options) => {
    const mock = mocked(saying(BAD), saying(GOOD));
    const api = guideOpenAI(new OpenAI({ ...mock, ...client }), guide).chat.completions;
    await collect(await api.create({ ...params, stream: true }, options));
    expectKeyOnce(mock);
  });

  test("given to the AI SDK", async () => {
    const mock = mocked(saying(BAD), saying(GOOD));
    await finished(streamText({ model: guided(createOpenAI(mock).chat("own")), prompt: "Go.", headers: own }));
    expectKeyOnce(mock);
  });
});
