import { join } from "node:path";
import Anthropic from "@anthropic-ai/sdk";
import { createGuide, train } from "guiderail";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import { http } from "msw";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, GOOD } from "./support/answers.js";
import { intercept, network } from "./support/network.js";
import { project } from "./support/project.js";
import { retryingGuide as guide } from "./support/streams.js";

const messages = [{ role: "user", content: "Write a parser." }];
const IDS = { eval: [11], " eval": [12], assert: [21], " assert": [22] };
const tokenize = (text) => IDS[text] ?? [1, 2];

/** A client with the address as it is, whose requests msw answers. */
async function setUp({
  baseURL = "http://own.test/v1",
  replies = [BAD, GOOD],
  server,
  using = guide,
  ...options
} = {}) {
  const provider = intercept(replies, { baseURL, server });
  const tokenized = [];
  network.use(
    http.post(new URL("/tokenize", baseURL).href, async ({ request }) => {
      const body = await request.json();
      tokenized.push([new URL(request.url).pathname, body]);
      return Response.json({ tokens: tokenize(body.content ?? body.prompt) });
    }),
  );
  let attempts;
  const onEvent = (event) => {
    attempts = event.attempts ?? attempts;
  };
  const connection = { baseURL, apiKey: "none", maxRetries: 0 };
  const all = { temperature: () => 1.5, onEvent, ...options };
  const api = baseURL.includes("anthropic")
    ? guideAnthropic(new Anthropic(connection), using, all).messages
    : guideOpenAI(new OpenAI(connection), using, all).chat.completions;
  return async (params = {}) => {
    await api.create({ model: "own", messages, ...params }).catch((error) => {
      if (error.name !== "GuideBlockedError") throw error;
      attempts = error.attempts;
    });
    const bodies = provider.requests.map(({ body }) => body);
    return { bodies, retry: bodies.at(-1), attempts, tokenized };
  };
}

const leversOf = ({ temperature, logit_bias, messages: sent }) =>
  [temperature, logit_bias && "bias", sent.at(-1).role === "assistant" && "prefix"].filter(Boolean);

describe("the table", () => {
  const OPENAI = "https://api.openai.com/v1";
  const ANTHROPIC = "https://api.anthropic.com";
  test.each([
    ["http://own.test/v1", { model: "gpt-4o" }, []],
    [OPENAI, { model: "gpt-4.1-mini" }, [1.5, "bias"]],
    [OPENAI, { model: "gpt-4o-search-preview" }, []],
    [OPENAI, { model: "o3" }, []],
    [OPENAI, { model: "gpt-5-mini" }, []],
    [OPENAI, { model: "gpt-5.1" }, [1.5]],
    [OPENAI, { model: "gpt-5.2", reasoning_effort: "low" }, []],
    [OPENAI, { model: "gpt-5.5" }, []],
    [OPENAI, { model: "gpt-5.4", reasoning_effort: "none" }, [1.5]],
    [OPENAI, { model: "gpt-5.4-pro", reasoning_effort: "none" }, []],
    ["https://own.services.ai.azure.com/openai/v1", { model: "gpt-4o" }, [1.5]],
    ["https://api.mistral.ai/v1", { model: "codestral-latest" }, [1.5, "prefix"]],
    ["https://api.groq.com/openai/v1", { model: "llama" }, [1.5, "prefix"]],
    ["https://api.moonshot.ai/v1", { model: "kimi" }, ["prefix"]],
    ["https://api.moonshot.ai/v1", { model: "kimi", thinking: { type: "enabled" } }, []],
    ["https://dashscope-intl.aliyuncs.com/compatible-mode/v1", { model: "qwen" }, [1.5, "prefix"]],
    ["https://api.deepseek.com", { model: "deepseek-v4", thinking: { type: "disabled" } }, [1.5]],
    ["https://openrouter.ai/api/v1", { model: "anthropic/claude-haiku-4.5" }, [1, "prefix"]],
    ["https://openrouter.ai/api/v1", { model: "anthropic/claude-haiku-4.5", reasoning: { max_tokens: 2000 } }, []],
    ["https://own.openai.azure.com/openai/v1", { model: "gpt-4o" }, [1.5]],
    [ANTHROPIC, { model: "claude-haiku-4-5" }, [1, "prefix"]],
    [ANTHROPIC, { model: "claude-sonnet-4-20250514", top_p: 0.9 }, ["prefix"]],
    [ANTHROPIC, { model: "claude-haiku-4-5", thinking: { type: "adaptive" } }, []],
    [ANTHROPIC, { model: "claude-sonnet-4-6" }, []],
    [ANTHROPIC, { model: "claude-opus-5" }, []],
    ["https://openrouter.ai/api/v1", { model: "anthropic/claude-opus-4.7" }, []],
    ["https://openrouter.ai/api/v1", { model: "qwen/qwen3-coder" }, [1.5]],
    ["https://api.deepseek.com/beta", { model: "deepseek-v4" }, ["prefix"]],
    ["https://generativelanguage.googleapis.com/v1beta/openai", { model: "gemini-3.6-flash" }, []],
    ["http://localhost:11434/v1", { model: "qwen" }, [1.5]],
  ])("%s with %o gets %j", async (baseURL, params, levers) => {
    const { bodies } = await (await setUp({ baseURL }))({ max_tokens: 100, ...params });
    expect(bodies.slice(0, 2).map(leversOf)).toEqual([[], levers]);
  });

  test.each([
    ["gpt-4o", "o200k_base"],
    ["gpt-4-turbo", "cl100k_base"],
  ])("%s is biased by the ids of %s", async (model, encoding) => {
    const encoder = (await import("js-tiktoken")).getEncoding(encoding);
    const { logit_bias } = (await (await setUp({ baseURL: OPENAI }))({ model })).retry;
    const banned = Object.entries(logit_bias).map(([id, bias]) => [encoder.decode([Number(id)]), bias]);
    expect(Object.fromEntries(banned)).toEqual({ eval: -100, " eval": -100 });
  });

  test("llama.cpp is known by its header, and asked for each word's ids once", async () => {
    const ask = await setUp({ server: "llama.cpp", replies: [BAD, "    return 1\n```", BAD, "    return 1\n```"] });
    await ask();
    const { retry, tokenized, attempts } = await ask();
    expect([leversOf(retry), retry.logit_bias]).toEqual([[1.5, "bias", "prefix"], { 11: -100, 12: -100 }]);
    expect(tokenized.map(([path, { model }]) => `${path} ${model}`)).toEqual(Array(2).fill("/tokenize own"));
    expect(attempts[1]).toMatchObject({ applied: { temperature: 1.5, bias: { eval: -100 } } });
  });

  test("vLLM and DeepSeek get their own flags", async () => {
    const { bodies, tokenized } = await (await setUp({ provider: "vllm" }))();
    expect(bodies[1]).toMatchObject({ continue_final_message: true, add_generation_prompt: false });
    expect(tokenized[0][1]).toEqual({ model: "own", prompt: "eval", add_special_tokens: false });
    const deepseek = await (await setUp({ baseURL: "https://api.deepseek.com/beta" }))();
    expect(deepseek.bodies[1].messages.at(-1).prefix).toBe(true);
  });

  test.each([
    ["sglang", { continue_final_message: true }, {}],
    ["mistral", {}, { prefix: true }],
    ["kimi", {}, { partial: true }],
    ["dashscope", {}, { partial: true }],
  ])("%s gets its flag", async (provider, inRequest, inMessage) => {
    const [, resume] = (await (await setUp({ provider }))()).bodies;
    expect(resume).toMatchObject(inRequest);
    expect(resume.messages.at(-1)).toEqual({ role: "assistant", content: expect.any(String), ...inMessage });
  });

  test("a wrong name is refused with the right one", () => {
    const client = new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9" });
    expect(() => guideOpenAI(client, guide, { provider: "llamacpp" })).toThrow(/llama\.cpp/);
    expect(() => guideOpenAI(client, guide, { capabilities: { tokeniser: false } })).toThrow(/tokenizer/);
  });
});

describe("sampling", () => {
  const capabilities = { maxTemperature: 1, maxBiasTokens: 4, tokenizer: tokenize };
  const own = { temperature: 0, logit_bias: { 11: 5 } };

  test("the caller's own parameters win unless they opt in", async () => {
    const { retry, attempts } = await (await setUp({ capabilities }))(own);
    expect({ temperature: retry.temperature, logit_bias: retry.logit_bias }).toEqual({
      temperature: 0,
      logit_bias: { 11: 5, 12: -100 },
    });
    expect(attempts[1].unapplied.temperature).toContain("overrideSampling");
    const opted = await (await setUp({ capabilities, overrideSampling: true }))(own);
    expect([opted.retry.temperature, opted.retry.logit_bias[11]]).toEqual([1, -100]);
    expect(own.logit_bias).toEqual({ 11: 5 });
  });

  test("what is over the cap, or has no ids, is reported", async () => {
    const capped = await (await setUp({ capabilities: { ...capabilities, maxBiasTokens: 1 } }))();
    expect({ logit_bias: capped.retry.logit_bias, bias: capped.attempts[1].unapplied.bias }).toEqual({
      logit_bias: undefined,
      bias: expect.stringContaining("eval"),
    });
    const split = (text) => (text === "eval" ? [11] : [1, 11]);
    expect((await (await setUp({ capabilities: { ...capabilities, tokenizer: split } }))()).retry.logit_bias).toEqual({
      11: -100,
    });
    const tokenizer = () => Promise.reject(new Error("offline"));
    const { retry, attempts } = await (await setUp({ capabilities: { ...capabilities, tokenizer } }))();
    expect([leversOf(retry), attempts[1].unapplied.bias]).toEqual([[1], "The tokenizer failed: offline"]);
  });

  test.each([
    ["Unsupported value: 'temperature'", ["bias"], ["bias"]],
    ["Invalid key in 'logit_bias'", [1], [1]],
    ["Bad request", [], [1, "bias"]],
  ])("after %j the request is repeated once, and only what it names is remembered", async (text, kept, later) => {
    const ask = await setUp({ capabilities, replies: [BAD, { status: 400, text }, GOOD, BAD, GOOD] });
    await ask();
    expect((await ask()).bodies.map(leversOf)).toEqual([[], [1, "bias"], kept, [], later]);
  });

  test("a 400 that was not ours reaches the caller, and nothing is remembered", async () => {
    const long = { status: 400, text: "Too long" };
    const ask = await setUp({ capabilities, replies: [BAD, long, long, BAD, GOOD] });
    await expect(ask()).rejects.toBeInstanceOf(OpenAI.BadRequestError);
    expect(leversOf((await ask()).retry)).toEqual([1, "bias"]);
  });
});

describe("with a codebase's model", () => {
  async function guideFor(options) {
    const code = (n) =>
      `def check_${n}(items):\n    assert items\n    assert len(items) > ${n}\n    return [item for item in items]\n`;
    const cwd = project(Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`src/m${n}.py`, code(n)])));
    await train(join(cwd, "src"), join(cwd, "model.json"));
    return createGuide({ cwd, styleModel: "model.json", ...options });
  }

  test.each([
    ["off", [undefined, undefined]],
    ["retries", [undefined, 2]],
    ["always", [2, 2]],
  ])("styleBias %s", async (styleBias, expected) => {
    const capabilities = { maxBiasTokens: 300, tokenizer: tokenize };
    const { bodies, attempts } = await (await setUp({ using: await guideFor({ styleBias }), capabilities }))();
    expect(bodies.map(({ logit_bias }) => logit_bias?.[22])).toEqual(expected);
    expect(`${Object.keys(attempts[1].applied.bias)} ${attempts[1].unapplied.bias}`).not.toMatch(
      /\b(?:return|def|if)\b/,
    );
  });

  test("a briefing joins the system prompt, the same in every request", async () => {
    const using = await guideFor({ schema: "strict", briefing: true, maxAttempts: 2 });
    const { bodies } = await (await setUp({ using }))({
      messages: [{ role: "system", content: "Be brief." }, ...messages],
    });
    expect(bodies[0].messages[0].content).toMatch(
      /^Be brief\.\n\nRules for python code: .*never call print.*\nConventions of this python codebase: /s,
    );
    expect(bodies[1].messages[0]).toEqual(bodies[0].messages[0]);
    const claude = await (await setUp({ using, baseURL: "https://api.anthropic.com" }))({ max_tokens: 9 });
    expect(claude.bodies[0].system).toMatch(/^Rules for python/);
  });
});
