// Corners of the SDKs: helpers, parts and parameters that a plain request never meets.
import { createOpenAI } from "@ai-sdk/openai";
import Anthropic from "@anthropic-ai/sdk";
import { generateText, streamText, wrapLanguageModel } from "ai";
import { guideMiddleware } from "guiderail/ai-sdk";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, BAD_CODE, fenced, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { connection } from "./support/routes.js";
import { collect, finished, guide, serve } from "./support/streams.js";
import { IS_ANTHROPIC_0 } from "./support/versions.js";

const user = { role: "user", content: "Write a parser." };
const params = { model: "scripted", max_tokens: 9, messages: [user] };
const text = (words) => ({ type: "text", text: words });
const SHELL = fenced("pip install x", "bash").trimEnd();

/** Connection options that answer each request with the next JSON body, or list of events. */
function mocked(...replies) {
  const bodies = [];
  const fetch = async (_, init) => {
    const reply = replies[bodies.push(JSON.parse(init.body)) - 1] ?? replies.at(-1);
    if (!Array.isArray(reply)) return Response.json(reply);
    return new Response(reply.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(""));
  };
  return { bodies, options: { apiKey: "none", baseURL: "http://127.0.0.1:9", maxRetries: 0, fetch } };
}

describe("Anthropic", () => {
  const message = (...content) => ({ type: "message", role: "assistant", content, stop_reason: "end_turn" });
  const search = { type: "server_tool_use", id: "s", name: "web_search", input: {} };
  const scripted = async (replies) => {
    const provider = await serve(replies);
    return [guideAnthropic(new Anthropic(connection(provider)), guide), provider.requests];
  };
  const mock = (...replies) => {
    const { bodies, options } = mocked(...replies);
    return [guideAnthropic(new Anthropic(options), guide).beta.messages, bodies];
  };

  test.for([true, false])("the tool runner is guarded, and uses no thread (stream: %s)", async (stream, { skip }) => {
    const [client, requests] = await scripted([BAD, GOOD]);
    skip(IS_ANTHROPIC_0 && !client.beta.messages.toolRunner, "this version has no tool runner");
    const { content } = await client.beta.messages.toolRunner({ ...params, tools: [], stream });
    expect([content[0].text, requests.map(({ body }) => body.thread)]).toEqual([
      stream ? SPLICED : GOOD,
      [undefined, undefined],
    ]);
    expect(() => client.beta.messages.create({ ...params, thread: { type: "create" } })).toThrow(/Drop "thread"/);
  });

  test("text before and after a server's tool is judged apart, and cited text as one", async () => {
    const [api, bodies] = mock(
      message(text(SHELL), search, text(BAD)),
      message(text(fenced(GOOD_CODE).trimEnd()), search, text("Done.")),
    );
    expect((await api.create(params)).content.at(-1).text).toBe("Done.");
    expect(bodies).toHaveLength(2);
    await expect(mock(message(text("```python\nev"), text("al(x)\n```")))[0].create(params)).rejects.toThrow(/no-eval/);
  });

  test("a prefill is judged with the reply on any host", async () => {
    const messages = [user, { role: "assistant", content: "```python\nx = max(" }];
    await expect(mock(message(text("1, eval(y))\n```")))[0].create({ ...params, messages })).rejects.toThrow(/no-eval/);
  });

  test("a retry keeps a paused turn last, and does not spend a credit again", async () => {
    const [api, bodies] = mock(message(text(BAD)), message(text(GOOD)));
    const paused = { role: "assistant", content: [text("Searching."), search] };
    await api.create({ ...params, messages: [user, paused], fallback_credit_token: "credit" });
    expect(bodies.map((body) => [body.messages.length, body.messages.at(-1), body.fallback_credit_token])).toEqual([
      [2, paused, "credit"],
      [4, paused, undefined],
    ]);
  });

  test("a retry that only calls a tool leaves no empty text", async () => {
    const [client] = await scripted([fenced(BAD_CODE), { toolCalls: [{ name: "search", arguments: { query: "a" } }] }]);
    expect((await client.messages.stream(params).finalMessage()).content.map(({ type }) => type)).toEqual(["tool_use"]);
  });

  test("blocks keep their numbers after content that came in the first event", async () => {
    const events = [
      { type: "message_start", message: { ...message(search), stop_reason: null } },
      { type: "content_block_start", index: 1, content_block: text("") },
      { type: "content_block_delta", index: 1, delta: { type: "text_delta", text: "Hello" } },
      { type: "content_block_stop", index: 1 },
      { type: "message_delta", delta: { stop_reason: "end_turn" } },
    ];
    expect(await collect(await mock(events)[0].create({ ...params, stream: true }))).toEqual(events);
  });
});

describe("OpenAI", () => {
  const said = (words, phase) => ({
    type: "message",
    id: phase,
    role: "assistant",
    phase,
    content: [{ type: "output_text", text: words, annotations: [] }],
  });
  const response = (...output) => ({ id: "r", status: "completed", output });
  const streamed = (...output) => [
    { type: "response.created", response: { id: "r", output: [] } },
    ...output.flatMap((item, output_index) => [
      { type: "response.output_item.added", output_index, item: { ...item, content: [] } },
      { type: "response.content_part.added", output_index, content_index: 0, part: { type: "output_text", text: "" } },
      { type: "response.output_text.delta", output_index, content_index: 0, delta: item.content[0].text },
      { type: "response.output_item.done", output_index, item },
    ]),
    { type: "response.completed", response: response(...output) },
  ];
  const mock = (replies, options) => guideOpenAI(new OpenAI(mocked(...replies).options), guide, options);

  test("each message of a response is judged apart, and keeps its phase after a retry", async () => {
    const client = mock([
      streamed(said(SHELL, "commentary"), said(BAD, "final_answer")),
      streamed(said("Again.", "commentary"), said(GOOD, "final_answer")),
    ]);
    const { output } = (await collect(await client.responses.create({ stream: true }))).at(-1).response;
    expect(output.map(({ content }) => content[0].text)).toEqual([SHELL, SPLICED]);
  });

  test("a failed response is the error's cause, and a queued one passes in soft mode", async () => {
    const error = { code: "server_error", message: "Down" };
    await expect(mock([{ status: "failed", error }]).responses.create({})).rejects.toMatchObject({ cause: error });
    const queued = mock([{ status: "queued", output: [] }], { mode: "soft" }).responses.create({ background: true });
    expect((await queued).status).toBe("queued");
  });

  test("structured output with no name is judged", async () => {
    const { baseURL } = await serve([JSON.stringify({ path: "a.py", code: BAD_CODE })]);
    const client = guideOpenAI(new OpenAI({ baseURL, apiKey: "none" }), guide);
    await expect(
      client.chat.completions.create({ ...params, response_format: { type: "json_schema" } }),
    ).rejects.toThrow(/no-eval/);
    await expect(client.responses.create({ text: { format: { type: "json_schema" } } })).rejects.toThrow(/no-eval/);
  });

  test("a body given as an option gets the feedback", async () => {
    const { baseURL, requests } = await serve([BAD, GOOD]);
    await guideOpenAI(new OpenAI({ baseURL, apiKey: "none" }), guide).chat.completions.create(params, {
      body: { ...params, own: 1 },
    });
    expect(requests.map(({ body }) => [body.own, body.messages.length])).toEqual([
      [1, 1],
      [1, 3],
    ]);
  });
});

describe("the AI SDK", () => {
  const middleware = guideMiddleware(guide);
  const generating = (...content) =>
    middleware.wrapGenerate({
      params: { prompt: [] },
      model: {
        provider: "own",
        modelId: "m",
        doGenerate: async () => ({ content, finishReason: { unified: "stop" } }),
      },
    });

  test("free text for a tool is judged, and a compaction summary is not", async () => {
    await expect(
      generating({ type: "tool-call", toolName: "python", input: JSON.stringify(BAD_CODE) }),
    ).rejects.toThrow(/no-eval/);
    const summary = { ...text(BAD), providerMetadata: { anthropic: { type: "compaction" } } };
    expect((await generating(summary, text(GOOD))).content).toEqual([summary, text(GOOD)]);
  });

  test.each([
    ["stop", {}, "complete"],
    ["tool-calls", {}, "complete"],
    ["length", {}, "cut off"],
    ["unknown", { outputTokens: 9 }, "cut off"],
    ["unknown", {}, "incomplete"],
    ["error", { outputTokens: 9 }, "incomplete"],
  ])("in ai 5, a stream that ends in %s with the usage %j is %s", async (finishReason, usage, expected) => {
    const sent = [
      { type: "text-start", id: "0" },
      { type: "text-delta", id: "0", delta: GOOD },
      { type: "text-end", id: "0" },
      { type: "finish", finishReason, usage },
    ];
    const doStream = async () => ({ stream: ReadableStream.from(sent) });
    let outcome;
    const onEvent = ({ type, cutOff }) => {
      if (type === "done") outcome = cutOff ? "cut off" : "complete";
    };
    const model = { specificationVersion: "v2", provider: "own", modelId: "m", doStream };
    const { stream } = await guideMiddleware(guide, { onEvent }).wrapStream({ params: { prompt: [] }, model });
    const parts = await collect(stream);
    expect(parts.find(({ type }) => type === "error")?.error.kind ?? outcome).toBe(expected);
    expect(parts.at(-1).finishReason).toBe(expected === "incomplete" ? "error" : finishReason);
  });

  test("a spliced answer goes back to the Responses API as its text, not as stored items", async () => {
    const { baseURL, requests } = await serve([
      { reasoning: "Hm.", text: BAD },
      { reasoning: "Oh.", text: GOOD },
      "Fine.",
    ]);
    const model = wrapLanguageModel({
      model: createOpenAI({ baseURL, apiKey: "none" }).responses("gpt-5"),
      middleware,
    });
    const { messages } = await (await finished(streamText({ model, messages: [user] }))).response;
    await generateText({ model, messages: [user, ...messages, user] });
    // ai 7 sends a lone text as a string.
    const sent = requests[2].body.input.slice(1, -1).map(({ role, content }) => [role, content?.[0].text ?? content]);
    expect(sent).toEqual([["assistant", SPLICED]]);
    await expect(
      generateText({ model, prompt: "Hi", providerOptions: { openai: { conversation: "c" } } }),
    ).rejects.toThrow(/Drop "conversation"/);
  });
});
