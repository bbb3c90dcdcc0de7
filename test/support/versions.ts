// scripts/test-sdks.ts runs the adapters' tests on old SDKs too, which lack some features and have faults of their own.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { VERSION as anthropic } from "@anthropic-ai/sdk/version";
import { VERSION as openai } from "openai/version";

const ai = JSON.parse(readFileSync(createRequire(import.meta.url).resolve("ai/package.json"), "utf8")).version;

export const IS_OPENAI_5 = openai.startsWith("5.");
export const IS_AI_5 = ai.startsWith("5.");
export const IS_ANTHROPIC_0 = anthropic.startsWith("0.");
