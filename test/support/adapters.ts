import { createAnthropic } from "@ai-sdk/anthropic";
import { createOpenAI } from "@ai-sdk/openai";
import { generateText, jsonSchema, streamText, wrapLanguageModel } from "ai";
import { guideMiddleware } from "guiderail/ai-sdk";
import { guideFetch } from "guiderail/fetch";
import { fromSSE } from "guiderail/sse";
import { onTestFinished } from "vitest";
import { startProxy } from "../../src/cli/proxy/server.js";
import { connection, SDK_ROUTES } from "./routes.js";

// Each adapter's `read(provider, guide, options, consumer)` drives it as a user would. With no guide it drives the bare
// SDK. It calls `consumer.see` with all that a user could look at, and stops reading if that returns true.
// If `consumer.afterTool` is set, the history ends in a tool's result.

/** Each gives a client of the route's SDK that is guided in its own way. */
const WAYS_IN = {
  wrapped: (route, provider, guide, options) => route.wrap(new route.Sdk(connection(provider)), guide, options),
  guideFetch: (route, provider, guide, options) =>
    new route.Sdk({ ...connection(provider), fetch: guideFetch(guide, options) }),
  async proxy(route, provider, guide, client) {
    const limits = { maxBodyBytes: 2 ** 20, maxStreams: 10 };
    const place = { upstream: new URL(provider.baseURL), host: "127.0.0.1", port: 0, hosts: [] };
    const proxy = await startProxy(guide, { ...place, ...limits, client });
    onTestFinished(() => void proxy.close());
    return new route.Sdk(connection({ baseURL: proxy.url }));
  },
};

function sdk(route, way = "wrapped") {
  const apiOf = async (provider, guide, options) =>
    route.resource(guide ? await WAYS_IN[way](route, provider, guide, options) : new route.Sdk(connection(provider)));
  const name = way === "wrapped" ? route.name : `${route.name} through ${way}`;
  const outcome = (final) => ({
    final,
    text: route.finalText(final) ?? "",
    calls: route.finalCalls(final),
    cutOff: route.wasCutOff(final),
  });
  const paramsOf = (afterTool) => (afterTool ? { ...route.params, ...route.afterTool } : route.params);
  const shared = { resumes: route.resumes, tools: true, overHttp: way !== "wrapped" };
  return [
    {
      ...shared,
      name: `${name}, streamed`,
      streams: true,
      async read(provider, guide, options, { see, signal, afterTool }) {
        const helper = (await apiOf(provider, guide, options)).stream(paramsOf(afterTool), { signal });
        for await (const chunk of helper) if (await see(chunk, route.textOf(chunk))) return {};
        return outcome(await route.final(helper));
      },
    },
    {
      ...shared,
      name: `${name}, whole`,
      read: async (provider, guide, options, { signal, afterTool }) =>
        outcome(await (await apiOf(provider, guide, options)).create(paramsOf(afterTool), { signal })),
    },
  ];
}

export const AI_MODELS = {
  chat: (provider) => createOpenAI(connection(provider)).chat("scripted"),
  responses: (provider) => createOpenAI(connection(provider)).responses("scripted"),
  anthropic: (provider) => createAnthropic(connection(provider))("scripted"),
};
globalThis.AI_SDK_LOG_WARNINGS = false;

const TOOL = { toolCallId: "a", toolName: "read_file" };
const AFTER_TOOL = [
  { role: "user", content: "Write a parser." },
  { role: "assistant", content: [{ type: "tool-call", ...TOOL, input: {} }] },
  { role: "tool", content: [{ type: "tool-result", ...TOOL, output: { type: "text", value: "Empty." } }] },
];

function aiSdk([name, modelOf]) {
  const call = (provider, guide, options, abortSignal, ran, afterTool) => {
    const tool = {
      inputSchema: jsonSchema({ type: "object" }),
      execute: async (input) => ran.push(JSON.stringify(input)),
    };
    const model = guide
      ? wrapLanguageModel({ model: modelOf(provider), middleware: guideMiddleware(guide, options) })
      : modelOf(provider);
    return {
      model,
      prompt: afterTool ? AFTER_TOOL : "Write a parser.",
      tools: { write_file: tool, read_file: tool },
      maxRetries: 0,
      abortSignal,
    };
  };
  const outcome = async (result, calls) => {
    const [{ content, text, finishReason, usage, request, response }] = await result.steps;
    const final = { content, finishReason, usage, sent: request.body, body: response.body };
    return { final, text, calls, cutOff: finishReason === "length" };
  };
  const shared = { resumes: name !== "responses", tools: true };
  return [
    {
      ...shared,
      name: `AI SDK ${name}, streamText`,
      streams: true,
      async read(provider, guide, options, { see, signal, afterTool }) {
        const [ran, leaving] = [[], new AbortController()];
        const either = signal ? AbortSignal.any([signal, leaving.signal]) : leaving.signal;
        const result = streamText({
          ...call(provider, guide, options, either, ran, afterTool),
          includeRawChunks: true,
          onError() {},
        });
        for await (const part of result.fullStream) {
          if (part.type === "error") throw part.error;
          // In ai 5.0 the result of an aborted stream never settles.
          if (part.type === "abort") throw either.reason;
          // The AI SDK keeps reading after a `break`, so its users leave by aborting.
          if (await see(part, part.type === "text-delta" ? part.text : "")) return leaving.abort() ?? {};
        }
        return outcome(result, ran);
      },
    },
    {
      ...shared,
      name: `AI SDK ${name}, generateText`,
      async read(provider, guide, options, { signal, afterTool }) {
        const ran = [];
        return outcome(await generateText(call(provider, guide, options, signal, ran, afterTool)), ran);
      },
    },
  ];
}

function sse(path) {
  return {
    name: `fromSSE on ${path}`,
    streams: true,
    resumes: true,
    // It yields text alone, and has no bare counterpart.
    tools: false,
    async read({ baseURL }, guide, { capabilities, ...options }, { see, signal }) {
      const request = async (attempt) =>
        fromSSE(await fetch(baseURL + path, { method: "POST", body: '{"stream":true}', signal: attempt.signal }));
      const run = guide.generate(request, { ...options, signal, continues: Boolean(capabilities?.continuation) });
      for await (const event of run) if (event.type === "text" && (await see(event, event.text))) return {};
      const { text, cutOff } = await run.result;
      return { text, cutOff };
    },
  };
}

export const ADAPTERS = [
  ...SDK_ROUTES.flatMap((route) => sdk(route)),
  ...["guideFetch", "proxy"].flatMap((way) => SDK_ROUTES.slice(0, 3).flatMap((route) => sdk(route, way))),
  ...Object.entries(AI_MODELS).flatMap(aiSdk),
  ...["/chat/completions", "/responses", "/messages"].map(sse),
];
