import Anthropic from "@anthropic-ai/sdk";
import { generateText, streamText, wrapLanguageModel } from "ai";
import { guideMiddleware } from "guiderail/ai-sdk";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import { fromSSE } from "guiderail/sse";
import OpenAI, { AzureOpenAI } from "openai";
import { describe, expect, test } from "vitest";
import { AI_MODELS } from "./support/adapters.js";
import { BAD, BAD_CODE, CANARY, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { connection } from "./support/routes.js";
import { collect, finished, guide, serve } from "./support/streams.js";

const messages = [{ role: "user", content: "Write a parser." }];
const params = { model: "scripted", messages };
const write = (content) => ({ name: "write_file", arguments: { path: "a.py", content } });
const frames = (events) => events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join("");

/** Connection options whose `fetch` answers each request with the next list of events. */
function mocked(...replies) {
  const fetch = async () => new Response(frames(replies.shift()), { headers: { "content-type": "text/event-stream" } });
  return { apiKey: "none", baseURL: "http://127.0.0.1:9", maxRetries: 0, fetch };
}
const chunk = (delta, finish_reason = null, index = 0) => ({ id: "c", choices: [{ index, delta, finish_reason }] });

describe("chat", () => {
  test("Azure's empty first chunk and its filter chunks pass, around one spliced answer", async () => {
    const reply = (content) => [
      { id: "", model: "", choices: [], prompt_filter_results: [] },
      chunk({ role: "assistant", content }),
      chunk({}, "stop"),
      { id: "", choices: [{ index: 0, finish_reason: null, content_filter_results: {} }] },
    ];
    const client = guideOpenAI(
      new AzureOpenAI({ ...mocked(reply(BAD), reply(GOOD)), apiVersion: "2024-10-21" }),
      guide,
    );
    const chunks = await collect(await client.chat.completions.create({ ...params, stream: true }));
    expect(chunks.map(({ choices }) => choices[0]?.delta?.content ?? "").join("")).toBe(SPLICED);
    expect([chunks[0], chunks.at(-1)]).toEqual([reply("")[0], reply("")[3]]);
  });

  test("with n > 1 every choice must pass", async () => {
    const reply = (second) => [
      chunk({ role: "assistant", content: second }, null, 1),
      chunk({ role: "assistant", content: GOOD }, "stop"),
      chunk({}, "stop", 1),
    ];
    const client = guideOpenAI(new OpenAI(mocked(reply(BAD), reply("No code."))), guide);
    const { choices } = await client.chat.completions.stream({ ...params, n: 2 }).finalChatCompletion();
    expect(choices.map(({ message }) => message.content)).toEqual([GOOD, "No code."]);
  });

  const [first, second] = [write(GOOD_CODE), write(BAD_CODE)].map((call) => JSON.stringify(call.arguments));
  const part = (fields, text, name) => chunk({ tool_calls: [{ ...fields, function: { name, arguments: text } }] });
  test.each([
    [
      "interleaved",
      [
        [{ index: 0, id: "a" }, 0],
        [{ index: 1, id: "b" }, 2],
        [{ index: 0 }, 1],
        [{ index: 1 }, 3],
      ],
    ],
    [
      "with no index",
      [
        [{ id: "a" }, 0],
        [{}, 1],
        [{ id: "b" }, 2],
        [{ id: "" }, 3],
      ],
    ],
    [
      "all at index 0",
      [
        [{ index: 0, id: "a" }, 0],
        [{ index: 0, id: "a" }, 1],
        [{ index: 0, id: "b" }, 2],
        [{ index: 0 }, 3],
      ],
    ],
    [
      "with no id",
      [
        [{ index: 0 }, 0],
        [{ index: 1 }, 2],
        [{ index: 1 }, 3],
        [{ index: 0 }, 1],
      ],
    ],
  ])("calls %s are told apart", async (_, order) => {
    const halves = [first, second].flatMap((json) => [json.slice(0, 30), json.slice(30)]);
    const reply = [
      ...order.map(([fields, half]) => part(fields, halves[half], half % 2 ? undefined : "write_file")),
      chunk({}, "stop"),
    ];
    let blocks;
    const onEvent = (event) => {
      blocks = event.blocks;
    };
    const client = guideOpenAI(new OpenAI(mocked(reply)), guide, { mode: "soft", onEvent });
    expect(await collect(await client.chat.completions.create({ ...params, stream: true }))).toEqual(reply);
    expect(blocks.map(({ verdict }) => verdict.status).sort()).toEqual(["passed", "rejected"]);
  });

  test("a legacy function call is gated", async () => {
    const reply = [chunk({ function_call: { name: "write_file", arguments: second } }, "function_call")];
    const client = guideOpenAI(new OpenAI(mocked(reply)), guide, { maxAttempts: 1 });
    await expect(collect(await client.chat.completions.create({ ...params, stream: true }))).rejects.toThrow("no-eval");
  });

  test.each([true, false])(
    "runTools runs only the fixed call, and its history is clean (stream: %s)",
    async (stream) => {
      const provider = await serve([{ toolCalls: [write(BAD_CODE)] }, { toolCalls: [write(GOOD_CODE)] }, "Done."]);
      const ran = [];
      const tools = [
        {
          type: "function",
          function: { name: "write_file", parameters: {}, parse: JSON.parse, function: (args) => ran.push(args) },
        },
      ];
      const runner = guideOpenAI(new OpenAI(connection(provider)), guide).chat.completions.runTools({
        ...params,
        tools,
        stream,
      });
      expect([await runner.finalContent(), ran]).toEqual(["Done.", [write(GOOD_CODE).arguments]]);
      const history = provider.requests[2].body.messages;
      expect({ history: history.length, id: history[1].tool_calls[0].id }).toEqual({
        history: 3,
        id: history[2].tool_call_id,
      });
      expect(JSON.stringify(history)).not.toContain(CANARY);
    },
  );
});

describe("Responses", () => {
  const request = { model: "scripted", input: "Write a parser." };
  const apiOf = (options, more) => guideOpenAI(new OpenAI(options), guide, more).responses;

  test("a spliced stream is numbered in order, and every event that repeats the text agrees", async () => {
    const provider = await serve(
      [BAD, GOOD].map((text) => ({ text, reasoning: "Hm.", toolCalls: [write("one = 1")] })),
    );
    const events = await collect(await apiOf(connection(provider)).create({ ...request, stream: true }));
    expect(events.map(({ sequence_number }) => sequence_number)).toEqual([...events.keys()]);
    const of = (type) => events.filter((event) => event.type === `response.${type}`);
    expect(of("output_item.added").map(({ output_index, item }) => [output_index, item.type])).toEqual([
      [0, "reasoning"],
      [1, "message"],
      [2, "function_call"],
    ]);
    const { response } = events.at(-1);
    const texts = [
      of("output_text.done")[0],
      of("content_part.done")[0].part,
      of("output_item.done")[1].item.content[0],
      response.output[1].content[0],
    ];
    expect(texts.map(({ text }) => text)).toEqual(Array(4).fill(SPLICED));
    // The provider has stored only the last attempt, so history must be made of that one's ids.
    expect([response.id, ...response.output.map(({ id }) => id)]).toEqual(["resp_2", "rs_2", "msg_2", "fc_call_2_0"]);
  });

  test("the helper's final response has the stored id too", async () => {
    const helper = apiOf(connection(await serve([BAD, GOOD]))).stream(request);
    const ids = (await collect(helper)).flatMap(({ response }) => response?.id ?? []);
    expect([...ids, (await helper.finalResponse()).id]).toEqual(["resp_1", "resp_1", "resp_2", "resp_2"]);
  });

  const created = { type: "response.created", response: { output: [] } };
  const ending = (item, status = "completed") => ({ type: `response.${status}`, response: { status, output: [item] } });
  const message = { type: "message", content: [{ type: "output_text", text: BAD }] };
  test.each([
    ["text with no deltas", ending(message), "no-eval"],
    [
      "a patch",
      ending({
        type: "apply_patch_call",
        operation: { type: "create_file", path: "a.py", diff: `+eval(${CANARY})\n` },
      }),
      "no-eval",
    ],
    ["a custom tool's input", ending({ type: "custom_tool_call", name: "python", input: BAD_CODE }), "no-eval"],
    ["a failed response", ending(message, "failed"), "failed the response"],
    ["a flat error", { type: "error", message: "Overloaded" }, "Overloaded"],
  ])("%s is not let through", async (_, event, problem) => {
    const seen = [];
    const read = async () => {
      for await (const one of await apiOf(mocked([created, event]), { maxAttempts: 1 }).create({
        ...request,
        stream: true,
      }))
        seen.push(one);
    };
    await expect(read()).rejects.toThrow(problem);
    expect(seen).toEqual([created]);
  });

  test("a conversation gets an output for the blocked call, and not the input twice", async () => {
    const provider = await serve([{ toolCalls: [write(BAD_CODE)] }, { toolCalls: [write(GOOD_CODE)] }]);
    await apiOf(connection(provider))
      .stream({ ...request, conversation: "conv_1" })
      .finalResponse();
    expect(provider.requests[1].body.input).toMatchObject([
      { type: "function_call_output", call_id: "call_1_0" },
      { role: "user" },
    ]);
  });

  test("a background response is refused", () => {
    expect(() => apiOf(mocked()).create({ ...request, background: true })).toThrow("background");
  });
});

describe("thinking is signed for the caller's own history", () => {
  const REPLIES = [
    { reasoning: "First.", toolCalls: [write(BAD_CODE)] },
    { reasoning: "Second.", toolCalls: [write(GOOD_CODE)] },
  ];

  test.each(["blocks", "answer", "whole"])("through the SDK: %s", async (way) => {
    const options = way === "answer" ? { delivery: way } : {};
    const api = guideAnthropic(new Anthropic(connection(await serve(REPLIES))), guide, options).beta.messages;
    const request = { ...params, max_tokens: 99 };
    const { content } = await (way === "whole" ? api.create(request) : api.stream(request).finalMessage());
    expect(content).toMatchObject([
      { thinking: "First.", signature: "signature-1" },
      { type: "tool_use", input: write(GOOD_CODE).arguments },
    ]);
  });

  test.each([
    ["blocks", streamText],
    ["answer", streamText],
    ["blocks", generateText],
  ])("through the AI SDK: %s, %o", async (delivery, use) => {
    const provider = await serve([
      { reasoning: "First.", text: BAD },
      { reasoning: "Second.", text: GOOD },
    ]);
    const model = wrapLanguageModel({
      model: AI_MODELS.anthropic(provider),
      middleware: guideMiddleware(guide, { delivery }),
    });
    const content = await (await finished(await use({ model, prompt: "Go." }))).content;
    expect(content.filter(({ type }) => type !== "custom")).toMatchObject([
      { text: "First.", providerMetadata: { anthropic: { signature: "signature-1" } } },
      { text: expect.stringContaining(GOOD_CODE) },
    ]);
  });
});

test("the AI SDK tells onError when the code stays blocked", async () => {
  const model = wrapLanguageModel({ model: AI_MODELS.chat(await serve([BAD])), middleware: guideMiddleware(guide) });
  const errors = [];
  const result = streamText({ model, prompt: "Go.", onError: ({ error }) => errors.push(error.name) });
  await collect(result.textStream);
  expect(errors).toEqual(["GuideBlockedError"]);
  expect(await result.finishReason).toBe("error");
});

describe("fromSSE", () => {
  const STREAM = frames([
    chunk({ content: "é😀" }),
    chunk({ content: "other" }, null, 1),
    chunk({ content: "!" }, "stop"),
  ]);

  test("any bytes give the same text: a BOM, CRLF, comments, empty data and no last blank line", async () => {
    const text = `\uFEFF${STREAM.replace("\n\n", "\n\n: ping\n\ndata:\n\n").replaceAll("\n", "\r\n").trimEnd()}`;
    const bytes = [...Buffer.from(text)].map((byte) => Uint8Array.of(byte));
    for (const source of [bytes, [text], new Response(text), new Response(text).body]) {
      expect(await collect(fromSSE(source))).toEqual(["é😀", "!"]);
    }
  });

  test.each([
    [new Response('{"error":"No key"}', { status: 401 }), 'status 401: {"error":"No key"}'],
    [new Response('{"choices":[]}'), '"stream": true'],
    [["data: {oops\n\n"], "not JSON"],
    [[frames([chunk({ content: "a" })]), "data: [DONE]\n\n"], "ended before"],
  ])("a bad stream is an error: %#", async (source, message) => {
    await expect(collect(fromSSE(source))).rejects.toThrow(message);
  });

  test("an event that never ends does not fill memory", async () => {
    function* endless() {
      for (yield "data: "; ; ) yield "x".repeat(100);
    }
    await expect(collect(fromSSE(endless(), { maxBufferSize: 1000 }))).rejects.toMatchObject({ kind: "limit" });
  });
});
