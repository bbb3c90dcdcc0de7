// scripts/test-sdks.ts runs the adapters' tests on other versions too, which lack some features or have faults of their own.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { VERSION as anthropic } from "@anthropic-ai/sdk/version";
import { VERSION as openai } from "openai/version";

const versionOf = (name) =>
  JSON.parse(readFileSync(createRequire(import.meta.url).resolve(`${name}/package.json`), "utf8")).version;

export const IS_OPENAI_5 = openai.startsWith("5.");
export const IS_AI_5 = versionOf("ai").startsWith("5.");
export const IS_AI_7 = versionOf("ai").startsWith("7.");
export const IS_MSW_3 = versionOf("msw").startsWith("3.");
export const IS_ANTHROPIC_0 = anthropic.startsWith("0.");
