import type { TiktokenBPE } from "js-tiktoken/lite";
import assets from "../../src/files/load-assets.cjs";
import type { Host } from "../../src/host/host.js";
import type { Capabilities, Tokenize } from "./capabilities.js";

/** Posts JSON to a path on the provider's server, with the caller's own client. */
export type Post = (path: string, body: object) => Promise<unknown>;

type Encoding = "o200k" | "cl100k";

const ROUTES = {
  "llama.cpp": (content: string, model: string) => ["/tokenize", { content, model }] as const,
  "llama-cpp-python": (input: string, model: string) => ["/extras/tokenize", { input, model }] as const,
  vllm: (prompt: string, model: string) => ["/tokenize", { model, prompt, add_special_tokens: false }] as const,
};

const encoders = new Map<string, Promise<Tokenize>>();

async function loadEncoder(name: Encoding, host: Host): Promise<Tokenize> {
  const [{ Tiktoken }, ranks] = (await Promise.all(
    ["js-tiktoken/lite", `js-tiktoken/ranks/${name}_base`].map((part) => host.importPackage(part)),
  )) as [typeof import("js-tiktoken/lite"), { default: TiktokenBPE }];
  const encoder = new Tiktoken(ranks.default);
  return (text) => encoder.encode(text, [], []);
}

/** The build has worked out the ids of the built-in words, so only a user's own word loads the whole encoding. */
async function idsInEncoding(word: string, name: Encoding, host: Host): Promise<number[]> {
  const builtIn = assets.tokenIds()[name];
  if (Object.hasOwn(builtIn, word)) return builtIn[word] as number[];
  const loading = encoders.get(name) ?? loadEncoder(name, host);
  encoders.set(name, loading);
  const tokenize = await loading.catch((cause) => {
    const problem = `"${word}" needs js-tiktoken, which a bundle leaves out`;
    throw new Error(`${problem}. Give a function as capabilities.tokenizer`, { cause });
  });
  return idsOf(word, tokenize);
}

/** `idsOf`, with any of the sources that a provider's capabilities can name. */
export function idsFrom(
  source: Exclude<Capabilities["tokenizer"], false>,
  word: string,
  { model, post, host }: { model: string; post: Post | undefined; host: Host },
): Promise<number[]> {
  if (source === "o200k" || source === "cl100k") return idsInEncoding(word, source, host);
  return idsOf(word, typeof source === "function" ? source : serverTokenizer(source, model, post));
}

function serverTokenizer(source: keyof typeof ROUTES, model: string, post: Post | undefined): Tokenize {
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
