// The token ids of the words that Guiderail itself biases, so that an application need not bundle a tokenizer.
import { getEncoding } from "js-tiktoken";
import { parse } from "yaml";
import { idsOf } from "../adapters/providers/tokenizers.js";
import assets from "../src/files/load-assets.cjs";
import { LANGUAGES } from "../src/languages/index.js";
import { FROM_TYPING } from "../src/languages/python/facts/annotations.js";

/** What the placeholders in the built-in rules' `suppress` can stand for. */
const FILLED_IN = ["eval", "exec", "Function"];

export async function tokenIds(): Promise<ReturnType<typeof assets.tokenIds>> {
  const suppressed: string[] = Object.values(assets.shelf("rules")).flatMap(
    (text) => parse(text).steer?.suppress ?? [],
  );
  const words = new Set([
    ...LANGUAGES.flatMap(({ style }) => style?.optionalKeywords ?? []),
    ...suppressed.filter((word) => !word.includes("{")),
    ...FILLED_IN,
    ...FROM_TYPING,
  ]);
  const tableOf = async (name: "o200k" | "cl100k"): Promise<Record<string, number[]>> => {
    const encoder = getEncoding(`${name}_base`);
    const entries = [...words].sort().map(async (word) => [word, await idsOf(word, (text) => encoder.encode(text))]);
    return Object.fromEntries(await Promise.all(entries));
  };
  return { o200k: await tableOf("o200k"), cl100k: await tableOf("cl100k") };
}
