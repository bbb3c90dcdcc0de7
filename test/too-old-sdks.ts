// The last versions of the SDKs that cannot be wrapped. scripts/test-sdks.ts installs them, and runs this file.
import { createOpenAI } from "@ai-sdk/openai";
import Anthropic from "@anthropic-ai/sdk";
import { generateText, streamText, wrapLanguageModel } from "ai";
import { guideMiddleware } from "guiderail/ai-sdk";
import { guideFetch } from "guiderail/fetch";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, GOOD, SPLICED } from "./support/answers.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { collect, guide, serve } from "./support/streams.js";

const REFUSAL = /too old to guard\. Upgrade to .* guideFetch from "guiderail\/fetch"/;
const guided = (provider) => ({ ...connection(provider), fetch: guideFetch(guide) });
const [CHAT] = SDK_ROUTES;

describe.each(SDK_ROUTES)("$name", (route) => {
  const apiOf = async (replies) => route.resource(new route.Sdk(guided(await serve(replies))));

  test("is refused when it is wrapped", async () => {
    const client = new route.Sdk(connection(await serve([])));
    expect(() => route.wrap(client, guide)).toThrow(REFUSAL);
  });

  test("guideFetch repairs a whole reply and a stream", async () => {
    expect(route.finalText(await (await apiOf([BAD, GOOD])).create(route.params))).toBe(GOOD);
    const chunks = await collect(await (await apiOf([BAD, GOOD])).create({ ...route.params, stream: true }));
    expect(chunks.map(route.textOf).join("")).toBe(SPLICED);
  });

  test("guideFetch ends in an error if no attempt passes", async () => {
    const api = await apiOf([BAD]);
    await expect(api.create(route.params)).rejects.toThrow("no-eval");
    await expect(api.create({ ...route.params, stream: true }).then(collect)).rejects.toThrow("no-eval");
  });
});

test("guideFetch guards the helpers, which openai 4 keeps under beta", async () => {
  const provider = await serve([BAD, GOOD, BAD, GOOD]);
  expect(await new OpenAI(guided(provider)).beta.chat.completions.stream(CHAT.params).finalContent()).toBe(SPLICED);
  const helper = new Anthropic(guided(provider)).messages.stream({ ...CHAT.params, max_tokens: 99 });
  expect(await helper.finalText()).toBe(SPLICED);
});

describe("the AI SDK", () => {
  test("is refused before any request", async () => {
    const provider = await serve([BAD]);
    const model = wrapLanguageModel({
      model: createOpenAI(connection(provider))("m"),
      middleware: guideMiddleware(guide),
    });
    await expect(generateText({ model, prompt: "Go." })).rejects.toThrow(REFUSAL);
    const parts = await collect(streamText({ model, prompt: "Go." }).fullStream);
    expect(parts).toMatchObject([{ type: "error", error: { message: expect.stringMatching(REFUSAL) } }]);
    expect(provider.requests).toEqual([]);
  });

  test("guideFetch repairs a whole reply and a stream", async () => {
    const model = createOpenAI(guided(await serve([BAD, GOOD, BAD, GOOD])))("m");
    expect((await generateText({ model, prompt: "Go." })).text).toBe(GOOD);
    expect((await collect(streamText({ model, prompt: "Go." }).textStream)).join("")).toBe(SPLICED);
  });
});
