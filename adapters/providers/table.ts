import type { Capabilities } from "./capabilities.js";

/** What a request says about its model. */
export interface ModelTraits {
  model: string;
  /** `undefined` if the request leaves it to the model's default, and no reply has shown any. */
  reasoning: boolean | undefined;
  /** The request sets `top_p`, which some models refuse beside a temperature. */
  nucleus: boolean;
}

/** How one provider is recognized, and what it accepts. */
export interface ProviderRow {
  /** The host, with its port, by which it is known. */
  host?: RegExp;
  /** The `Server` header by which it is known. */
  server?: string;
  /** A new request ends the stream that is running. */
  oneAtATime?: boolean;
  /** The provider lets the model call a tool whatever `tool_choice` says. */
  ignoresToolChoice?: boolean;
  takes(traits: ModelTraits, baseURL: string): Partial<Capabilities>;
}

/** OpenAI's documented cap, and a safe one for the others. */
const BIAS_TOKENS = 300;
const OPENAI_SAMPLING = /^(?:ft:)?(?:chat)?gpt-(?:3\.5|35|4)(?!.*(?:search|audio|realtime))/;
const CL100K = /^(?:ft:)?gpt-(?:3\.5|35|4(?:-|:|$))/;
/** Claude takes a prefill up to the 4.5 models. */
const CLAUDE_WITH_PREFILL = /claude-(?:[23]|(?:haiku|sonnet|opus)-4(?:[-.][015])?(?:-\d{8}|-latest|@|$))/;

function openai({ model, reasoning }: ModelTraits): Partial<Capabilities> {
  if (reasoning) return {};
  // GPT-5.1 and 5.2 do not reason by default. Later ones take a temperature only if they are told not to reason.
  const minor = Number(/^gpt-5\.(\d+)(?!\d|.*(?:codex|pro|chat))/.exec(model)?.[1]);
  if (minor <= 2 || (minor > 2 && reasoning === false)) return { maxTemperature: 2 };
  if (!OPENAI_SAMPLING.test(model)) return {};
  return { maxTemperature: 2, maxBiasTokens: BIAS_TOKENS, tokenizer: CL100K.test(model) ? "cl100k" : "o200k" };
}

function anthropic({ model, reasoning, nucleus }: ModelTraits): Partial<Capabilities> {
  if (reasoning || !CLAUDE_WITH_PREFILL.test(model)) return {};
  return { maxTemperature: !nucleus && 1, continuation: "assistant-trimmed" };
}

function openrouter(traits: ModelTraits): Partial<Capabilities> {
  if (traits.model.startsWith("anthropic/")) return anthropic(traits);
  if (traits.model.startsWith("openai/")) return openai({ ...traits, model: traits.model.slice("openai/".length) });
  return { maxTemperature: 2 };
}

const selfHosted = { maxTemperature: 2, maxBiasTokens: BIAS_TOKENS };

/** Beside reasoning, a server refuses a prefix, or takes what the model adds to it for more reasoning. */
function unlessReasoning(
  { reasoning }: ModelTraits,
  continuation: Capabilities["continuation"],
): Partial<Capabilities> {
  return { continuation: !reasoning && continuation };
}

function vllm(traits: ModelTraits): Partial<Capabilities> {
  return { ...selfHosted, ...unlessReasoning(traits, "vllm"), tokenizer: "vllm" };
}

export const PROVIDERS = {
  openai: { host: /(?:^|\.)api\.openai\.com$/, takes: openai },
  // A deployment's name need not be its model's, so it cannot pick a tokenizer.
  azure: {
    host: /\.(?:openai|cognitiveservices|services\.ai)\.azure\.com$/,
    takes: (traits) => ({ ...openai(traits), tokenizer: false }),
  },
  anthropic: { host: /^api\.anthropic\.com$/, takes: anthropic },
  "llama.cpp": {
    server: "llama.cpp",
    takes: (traits) => ({ ...selfHosted, ...unlessReasoning(traits, "assistant"), tokenizer: "llama.cpp" }),
  },
  "llama-cpp-python": { oneAtATime: true, takes: () => ({ ...selfHosted, tokenizer: "llama-cpp-python" }) },
  vllm: { takes: vllm },
  sglang: { takes: vllm },
  ollama: { host: /:11434$|^ollama\.com$/, ignoresToolChoice: true, takes: () => ({ maxTemperature: 2 }) },
  openrouter: { host: /^openrouter\.ai$/, takes: openrouter },
  deepseek: {
    host: /^api\.deepseek\.com$/,
    takes: ({ model, reasoning }, baseURL) => ({
      maxTemperature: (reasoning === false || model === "deepseek-chat") && 2,
      continuation: /\/beta\/?$/.test(baseURL) && "deepseek",
    }),
  },
  gemini: {
    host: /^generativelanguage\.googleapis\.com$/,
    takes: ({ model }) => ({ maxTemperature: /gemini-[12]/.test(model) && 2 }),
  },
  mistral: {
    host: /^(?:api|codestral)\.mistral\.ai$/,
    takes: (traits) => ({ maxTemperature: 1.5, ...unlessReasoning(traits, "deepseek") }),
  },
  groq: {
    host: /^api\.groq\.com$/,
    takes: (traits) => ({ maxTemperature: 2, ...unlessReasoning(traits, "assistant") }),
  },
  // Kimi's newer models have a fixed temperature.
  kimi: { host: /^api\.moonshot\.(?:ai|cn)$/, takes: (traits) => unlessReasoning(traits, "partial") },
  dashscope: {
    host: /^dashscope(?:-\w+)?\.aliyuncs\.com$/,
    // This provider's range of temperatures stops short of 2.
    takes: (traits) => ({ maxTemperature: 1.9, ...unlessReasoning(traits, "partial") }),
  },
} satisfies Record<string, ProviderRow>;

export type ProviderName = keyof typeof PROVIDERS;

/** Names the provider only if the address or the server's own header leaves no doubt. */
export function inferProvider(baseURL: string, server: string | undefined): ProviderName | undefined {
  const host = URL.canParse(baseURL) ? new URL(baseURL).host : "";
  const rows = Object.entries(PROVIDERS) as [ProviderName, ProviderRow][];
  return (rows.find(([, row]) => server && row.server === server) ?? rows.find(([, row]) => row.host?.test(host)))?.[0];
}
