// What a streaming consumer gets while code is held. The tests assert on order and counts, never on the time taken.
import { setTimeout as sleep } from "node:timers/promises";
import { MessageStream } from "@anthropic-ai/sdk/lib/MessageStream";
import { jsonSchema, streamText, wrapLanguageModel } from "ai";
import { createGuide, GuideBlockedError } from "guiderail";
import { guideMiddleware } from "guiderail/ai-sdk";
import { scriptedProvider } from "guiderail/testing";
import { ChatCompletionStream } from "openai/lib/ChatCompletionStream";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Endpoint } from "../adapters/providers/endpoint.js";
import { chat } from "../adapters/wire/chat/format.js";
import { createProvider } from "../adapters/wire/create-provider.js";
import { AI_MODELS } from "./support/adapters.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { IS_AI_5, IS_AI_7, IS_ANTHROPIC_0, IS_OPENAI_5 } from "./support/versions.js";

const guide = await createGuide({ schema: "recommended" });
const answer = (call) => `Here it is:\n\n\`\`\`python\ndef parse(text):\n    return ${call}(text)\n\`\`\`\n\nDone.`;
const [GOOD, BAD] = [answer("int"), answer("undefined_name(,")];
const UNFINISHED = { text: GOOD.slice(0, GOOD.indexOf("return")), fault: "stall" };

async function serve(replies, options = { delayMs: 4, chunkSize: 8 }) {
  const provider = await scriptedProvider(replies, options);
  onTestFinished(provider.close);
  return provider;
}

function apiOf(route, provider, options, fetch) {
  return route.resource(route.wrap(new route.Sdk({ ...connection(provider), fetch }), guide, options));
}

async function all(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

function isFiller(event) {
  if (event.type === "response.in_progress") return event.sequence_number > 1;
  return (
    event.type === "ping" ||
    event.delta?.text === "" ||
    (JSON.stringify(event.choices?.[0]?.delta) === "{}" && !event.choices[0].finish_reason)
  );
}

/** A `fetch` that adds a frame to each reply once it is inside its code block. */
function adding(frame) {
  return async (url, init) => {
    const frames = (await (await fetch(url, init)).text()).split(/(?<=\n\n)/);
    frames.splice(frames.findIndex((one) => one.includes("parse")) + 1, 0, frame);
    const pull = async (controller) => {
      await sleep(1);
      if (frames.length > 0) controller.enqueue(Buffer.from(frames.shift()));
      else controller.close();
    };
    return new Response(new ReadableStream({ pull }), { headers: { "content-type": "text/event-stream" } });
  };
}

describe.each(SDK_ROUTES.slice(0, 3))("$name", (route) => {
  const streamed = { ...route.params, ...route.streamParams, stream: true };

  describe.each(["blocks", "answer"])("delivery: %s", (delivery) => {
    test.each([
      ["a clean answer", [{ text: GOOD, reasoning: "Hm." }]],
      ["a retry", [BAD, GOOD]],
      ["a tool call", [{ text: "Saving.", toolCalls: [{ name: "f", arguments: { text: "some long words" } }] }]],
    ])("%s gets empty events, which change no result", async (_, replies) => {
      const read = async (keepAliveMs) => {
        const helper = apiOf(route, await serve(replies), { delivery, keepAliveMs }).stream(streamed);
        const events = await all(helper);
        const { id: _id, created: _created, ...final } = await route.final(helper);
        return { events, final };
      };
      const [kept, plain] = [await read(1), await read(0)];
      expect(kept.events.filter(route.isStart)).toHaveLength(1);
      expect(kept.events.map(route.textOf).join("")).toBe(plain.events.map(route.textOf).join(""));
      expect(kept.final).toEqual(plain.final);
      expect(JSON.stringify(kept.events)).not.toContain("undefined_name");
      const numbers = kept.events.flatMap((event) => event.sequence_number ?? []);
      expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
    });

    test("a provider that stalls inside a block leaves no silence, and an abort leaves no timer", async ({ skip }) => {
      skip(IS_ANTHROPIC_0 && route === MESSAGES && delivery === "answer", "0.x gets no ping before message_start");
      const stream = await apiOf(route, await serve([UNFINISHED], {}), { delivery, keepAliveMs: 7 }).create(streamed);
      const [set, clear] = [vi.spyOn(globalThis, "setTimeout"), vi.spyOn(globalThis, "clearTimeout")];
      onTestFinished(() => vi.restoreAllMocks());
      const events = [];
      for await (const event of stream) if (events.push(event) && events.filter(isFiller).length === 4) break;
      expect(JSON.stringify(events)).not.toContain("def ");
      const timer = set.mock.results.findLast((_, at) => set.mock.calls[at][1] <= 7).value;
      expect(timer.hasRef()).toBe(false);
      expect(clear).toHaveBeenCalledWith(timer);
    });
  });

  test("events go on while a retry's request is still opening", async () => {
    let [requests, open] = [0];
    const opened = new Promise((resolve) => (open = resolve));
    const slow = async (url, init) => {
      if (++requests > 1) await opened;
      return fetch(url, init);
    };
    const stream = await apiOf(route, await serve([BAD, GOOD], {}), { keepAliveMs: 2 }, slow).create(streamed);
    let [text, whileOpening] = ["", 0];
    for await (const event of stream) {
      text += route.textOf(event);
      if (requests > 1 && isFiller(event) && ++whileOpening === 3) open();
    }
    expect(text).toBe(GOOD);
  });

  test.each([
    ["soft mode", GOOD, { mode: "soft", keepAliveMs: 1 }],
    ["keepAliveMs: 0", GOOD, { keepAliveMs: 0 }],
  ])("%s gets none", async (_, text, options) => {
    const events = await all(await apiOf(route, await serve([text]), options).create(streamed));
    expect(events.filter(isFiller)).toEqual([]);
  });

  test("asResponse() passes a comment before the block that it came in", async () => {
    const api = apiOf(route, await serve([GOOD], { chunkSize: 16 }), {}, adding(": still here\n\n"));
    const body = await (await api.create(streamed).asResponse()).text();
    expect(body).toMatch(/\n\n: still here\n\n.*parse/s);
  });
});

const [CHAT, RESPONSES, MESSAGES] = SDK_ROUTES;

test.each([
  ["Chat", CHAT, ChatCompletionStream],
  ["Messages", MESSAGES, MessageStream],
])("toReadableStream() gives one answer after a retry: %s", async (_, route, Helper) => {
  const api = apiOf(route, await serve([BAD, GOOD]), { delivery: "answer", keepAliveMs: 1 });
  const stream = await api.create({ ...route.params, stream: true });
  expect(route.finalText(await route.final(Helper.fromReadableStream(stream.toReadableStream())))).toBe(GOOD);
});

test("the raw body has pings before a held message starts, on any version of the SDK", async () => {
  const api = apiOf(MESSAGES, await serve([UNFINISHED], {}), { delivery: "answer", keepAliveMs: 2 });
  const reader = (await api.create({ ...MESSAGES.params, stream: true }).asResponse()).body.getReader();
  for (let count = 0; count < 3; count++)
    expect(String(Buffer.from((await reader.read()).value))).toMatch(/^event: ping/);
  await reader.cancel();
});

test("the Responses helper's snapshot keeps its text across an empty event", async () => {
  const helper = apiOf(RESPONSES, await serve([GOOD]), { keepAliveMs: 1 }).stream(RESPONSES.params);
  let last;
  helper.on("response.output_text.delta", ({ snapshot }) => (last = snapshot));
  expect((await all(helper)).filter(isFiller).length).toBeGreaterThan(0);
  expect(last).toBe(GOOD);
});

test.for([
  ["Chat", CHAT, "ping"],
  ["Responses", RESPONSES, "keepalive"],
  ["Messages", MESSAGES, "ping"],
])("a provider's ping passes once, before the block that it came in: %s", async ([, route, type], { skip }) => {
  skip(IS_OPENAI_5 && route !== MESSAGES, "openai 5.0 wraps a named event in an object of its own");
  const ping = `event: ${type}\ndata: {"type":"${type}"}\n\n`;
  const api = apiOf(route, await serve([GOOD], { chunkSize: 16 }), { keepAliveMs: 60_000 }, adding(ping));
  const body = await (await api.create({ ...route.params, stream: true }).asResponse()).text();
  const [, ...afterPings] = body.split(new RegExp(`data: {"type": ?"${type}"}`));
  expect(afterPings.at(-1)).toContain("parse");
  // The scripted Messages API sends one of its own, as the real one does.
  expect(afterPings).toHaveLength(route === MESSAGES ? 2 : 1);
});

describe.each(Object.entries(AI_MODELS))("AI SDK %s", (_, modelOf) => {
  const modelFor = (provider, options) =>
    wrapLanguageModel({ model: modelOf(provider), middleware: guideMiddleware(guide, options) });

  test.each(["blocks", "answer"])("a held block gets empty parts, after the stream's start: %s", async (delivery) => {
    const model = modelFor(await serve([UNFINISHED], {}), { delivery, keepAliveMs: 2 });
    const { stream } = await model.doStream({ prompt: [{ role: "user", content: [{ type: "text", text: "Go." }] }] });
    const parts = [];
    const isEmpty = (part) => JSON.stringify(part) === '{"type":"response-metadata"}';
    for await (const part of stream) if (parts.push(part) && parts.filter(isEmpty).length === 3) break;
    expect(parts[0].type).toBe("stream-start");
    expect(JSON.stringify(parts)).not.toContain("def ");
  });

  test.each(["blocks", "answer"])("empty parts change no result: %s", async (delivery) => {
    const read = async (keepAliveMs) => {
      const model = modelFor(await serve([BAD, GOOD]), { delivery, keepAliveMs });
      const result = streamText({ model, prompt: "Go.", topK: 1 });
      const types = (await all(result.fullStream)).map(({ type }) => type);
      const [{ content, usage, warnings, response }] = await result.steps;
      return { types, content, usage, warnings, id: response.id };
    };
    expect(await read(1)).toEqual(await read(0));
  });

  test("a timeout between chunks does not end an answer that is held", async ({ skip }) => {
    skip(IS_AI_5, "ai 5 has no timeout option");
    skip(IS_AI_7, "ai 7 restarts its timeout only for a part that is not empty");
    const model = modelFor(await serve([UNFINISHED], {}), { keepAliveMs: 2 });
    const set = vi.spyOn(globalThis, "setTimeout");
    onTestFinished(() => set.mockRestore());
    const leaving = new AbortController();
    const result = streamText({ model, prompt: "Go.", timeout: { chunkMs: 54_321 }, abortSignal: leaving.signal });
    const ended = result.consumeStream();
    // The reply has fewer parts than this, so the empty ones must have restarted the timeout.
    await vi.waitUntil(() => set.mock.calls.filter(([, delay]) => delay === 54_321).length > 40, 10_000);
    leaving.abort();
    await ended;
  });

  const save = { name: "write_file", arguments: { path: "a.py", content: "x = 1\n" } };
  test.each([
    ["a rejection", { text: BAD, toolCalls: [save] }],
    ["a provider's error", { text: GOOD, toolCalls: [save], fault: "error" }],
    ["a cut socket", { text: GOOD, toolCalls: [save], fault: "cut" }],
    ["a stream with no finish", { text: GOOD, fault: "no-finish" }],
  ])("%s reaches onError, runs no tool, and ends the UI stream in order", async (name, reply) => {
    const [onError, execute] = [vi.fn(), vi.fn()];
    const tools = { write_file: { inputSchema: jsonSchema({ type: "object" }), execute } };
    const result = streamText({
      model: modelFor(await serve([reply], { delayMs: 1, chunkSize: 16 })),
      prompt: "Go.",
      tools,
      onError,
    });
    const types = (await all(result.toUIMessageStream())).map(({ type }) => type);
    expect(types.slice(-4)).toEqual(["text-end", "error", "finish-step", "finish"]);
    expect(await result.finishReason).toBe("error");
    expect(onError).toHaveBeenCalledOnce();
    expect(onError.mock.calls[0][0].error instanceof GuideBlockedError).toBe(name === "a rejection");
    expect(execute).not.toHaveBeenCalled();
  });
});

test("a reply that is a plain fetch body can be left after its abort", async () => {
  const { baseURL } = await serve([UNFINISHED], {});
  const send = async (body, signal) => ({
    chunks: (await fetch(`${baseURL}/chat/completions`, { method: "POST", body: JSON.stringify(body), signal })).body,
  });
  const params = { ...CHAT.params, stream: true };
  const provider = createProvider({ format: chat, params, streams: true, endpoint: new Endpoint("", {}), send });
  const controller = new AbortController();
  const chunks = (await provider.open({ prefix: "", signal: controller.signal })).chunks[Symbol.asyncIterator]();
  await chunks.next();
  controller.abort();
  await expect(chunks.return()).resolves.toMatchObject({ done: true });
});
