import type { Capabilities, Tokenize } from "./capabilities.js";

/** Posts JSON to a path on the provider's server, with the caller's own client. */
export type Post = (path: string, body: object) => Promise<unknown>;

const RANKS = {
  o200k: () => import("js-tiktoken/ranks/o200k_base"),
  cl100k: () => import("js-tiktoken/ranks/cl100k_base"),
};

const ROUTES = {
  "llama.cpp": (content: string, model: string) => ["/tokenize", { content, model }] as const,
  "llama-cpp-python": (input: string, model: string) => ["/extras/tokenize", { input, model }] as const,
  vllm: (prompt: string, model: string) => ["/tokenize", { model, prompt, add_special_tokens: false }] as const,
};

const encoders = new Map<string, Promise<Tokenize>>();

async function loadEncoder(name: keyof typeof RANKS): Promise<Tokenize> {
  const [{ Tiktoken }, ranks] = await Promise.all([import("js-tiktoken/lite"), RANKS[name]()]);
  const encoder = new Tiktoken(ranks.default);
  return (text) => encoder.encode(text, [], []);
}

export function tokenizerOf(
  source: Exclude<Capabilities["tokenizer"], false>,
  model: string,
  post: Post | undefined,
): Tokenize {
  if (typeof source === "function") return source;
  if (source === "o200k" || source === "cl100k") {
    if (!encoders.has(source)) encoders.set(source, loadEncoder(source));
    return async (text) => ((await encoders.get(source)) as Tokenize)(text);
  }
  const ask = async (text: string): Promise<number[]> => {
    const [path, body] = ROUTES[source](text, model);
    if (!post) throw new Error(`${path} cannot be reached from here. Give a function as capabilities.tokenizer`);
    const { tokens } = Object(await post(path, body));
    if (!Array.isArray(tokens)) throw new Error(`${path} gave no tokens`);
    return tokens;
  };
  if (source !== "llama-cpp-python") return ask;
  // This one cannot be told to leave out the start token.
  return async (text) => (await ask(text)).slice((await ask("")).length);
}

/**
 * The ids of a word as one token, alone or after a space. The first token of a longer spelling also starts other
 * words, which the code may need.
 */
export async function idsOf(word: string, tokenize: Tokenize): Promise<number[]> {
  const spellings = await Promise.all([word, ` ${word}`].map((text) => tokenize(text)));
  return [...new Set(spellings.flatMap((ids) => (ids.length === 1 ? ids : [])))].filter(Number.isInteger);
}
