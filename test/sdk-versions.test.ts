// What must hold for each version of the SDKs. scripts/test-sdks.ts runs it on the oldest and the newest.
import { expect, test } from "vitest";
import { typeErrorsOf } from "./support/typescript.js";

const PROGRAM = `
import { createOpenAI } from "@ai-sdk/openai";
import Anthropic from "@anthropic-ai/sdk";
import { wrapLanguageModel } from "ai";
import { createGuide } from "guiderail";
import { guideMiddleware } from "guiderail/ai-sdk";
import { guideAnthropic } from "guiderail/anthropic";
import { guideFetch } from "guiderail/fetch";
import { guideOpenAI } from "guiderail/openai";
import { scriptedHandlers } from "guiderail/testing";
import { http } from "msw";
import { setupServer } from "msw/node";
import OpenAI from "openai";

const guide = await createGuide();
const fetch = guideFetch(guide);
const openai: OpenAI = guideOpenAI(new OpenAI({ fetch }), guide);
const anthropic: Anthropic = guideAnthropic(new Anthropic({ fetch }), guide);
wrapLanguageModel({ model: createOpenAI({ fetch })("m"), middleware: guideMiddleware(guide) });
setupServer(...scriptedHandlers(http, ["Hi"]).handlers);

// A type that could not be found would be any, and would allow these.
// @ts-expect-error
guideMiddleware(guide).nothing;
// @ts-expect-error
scriptedHandlers(http, []).handlers[0].nothing;
`;

test("a user's strict program compiles, and so do the package's declarations", () => {
  expect(typeErrorsOf(PROGRAM)).toEqual([]);
}, 300_000);
