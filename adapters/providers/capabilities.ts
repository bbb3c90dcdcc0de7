import * as v from "valibot";

/** Gives the token ids of a text, with no start or end token. */
export type Tokenize = (text: string) => readonly number[] | Promise<readonly number[]>;

const CONTINUATIONS = ["assistant", "assistant-trimmed", "vllm", "deepseek", "partial"] as const;
const TOKENIZERS = ["o200k", "cl100k", "llama.cpp", "llama-cpp-python", "vllm"] as const;

/** What a provider accepts. `false` means that Guiderail never sends it. */
export interface Capabilities {
  /** The highest temperature. The lowest is 0. */
  maxTemperature: number | false;
  /** The most entries in a logit bias. */
  maxBiasTokens: number | false;
  /**
   * How it continues a partial answer. `assistant` is a last message from the assistant; `assistant-trimmed` is one
   * that may not end in white space; `vllm` adds `continue_final_message` to the request; `deepseek` and `partial` mark
   * the message with `prefix` or `partial`. Only the Chat API, through `guideOpenAI`, can carry those flags.
   */
  continuation: (typeof CONTINUATIONS)[number] | false;
  /** Where token ids come from: a local encoding, the server's own route, or a function. */
  tokenizer: (typeof TOKENIZERS)[number] | Tokenize | false;
}

export const NOTHING: Capabilities = {
  maxTemperature: false,
  maxBiasTokens: false,
  continuation: false,
  tokenizer: false,
};

const off = v.literal(false);
const limit = v.optional(v.union([v.pipe(v.number(), v.gtValue(0, "must be above 0")), off]));

export const CAPABILITY_ENTRIES = {
  maxTemperature: limit,
  maxBiasTokens: limit,
  continuation: v.optional(v.union([v.picklist(CONTINUATIONS), off])),
  tokenizer: v.optional(v.union([v.picklist(TOKENIZERS), v.function(), off])),
};
