import { guideAnthropic } from "../../adapters/anthropic/index.js";
import { guideOpenAI } from "../../adapters/openai/index.js";
import type { ClientOptions } from "../../adapters/providers/options.js";
import { GuideError } from "../errors.js";
import type { Guide } from "../guide/guide.js";

export interface EndpointFlags {
  model: string;
  baseUrl?: string;
  api?: string;
  system?: string;
  maxTokens?: number;
  temperature?: number;
  provider?: ClientOptions["provider"];
}

/** Sends one prompt through the SDK's guided stream, and reads it to its end. The events tell the rest. */
export type Ask = (prompt: string, guide: Guide, options: ClientOptions, seed?: number) => Promise<void>;

export type Fetch = typeof globalThis.fetch;

/** Anthropic's API has no default. */
const ANTHROPIC_MAX_TOKENS = 8192;

/** `key` stands in for the environment's. */
export async function connect(
  flags: EndpointFlags,
  { key, fetch }: { key?: string; fetch?: Fetch } = {},
): Promise<Ask> {
  const { model, baseUrl: baseURL, system, maxTokens, temperature, provider } = flags;
  if (baseURL !== undefined && !/^https?:\/\/./.test(baseURL)) {
    throw new GuideError("config", `--base-url must start with http:// or https://, as in http://127.0.0.1:8080/v1`);
  }
  if (apiOf(flags) === "anthropic") {
    const { default: Anthropic } = await import("@anthropic-ai/sdk");
    const client = new Anthropic({
      baseURL,
      fetch,
      apiKey: process.env.ANTHROPIC_AUTH_TOKEN ? undefined : keyFor("ANTHROPIC", baseURL),
    });
    return async (content, guide, options) => {
      const request = {
        model,
        system,
        temperature,
        max_tokens: maxTokens ?? ANTHROPIC_MAX_TOKENS,
        messages: [{ role: "user" as const, content }],
      };
      await drain(
        await guideAnthropic(client, guide, { provider, ...options }).messages.create({ ...request, stream: true }),
      );
    };
  }
  const { default: OpenAI } = await import("openai");
  const client = new OpenAI({ baseURL, fetch, apiKey: key ?? keyFor("OPENAI", baseURL) });
  // OpenAI's reasoning models refuse `max_tokens`, and not every other server knows its successor.
  const limit = {
    [client.baseURL.startsWith("https://api.openai.com") ? "max_completion_tokens" : "max_tokens"]: maxTokens,
  };
  return async (content, guide, options, seed) => {
    const messages = [
      ...(system ? [{ role: "system" as const, content: system }] : []),
      { role: "user" as const, content },
    ];
    // Only the benchmark gives a seed, and only it needs the usage.
    const measured = seed !== undefined && { seed, stream_options: { include_usage: true } };
    const request = { model, messages, temperature, ...limit, ...measured };
    await drain(
      await guideOpenAI(client, guide, { provider, ...options }).chat.completions.create({ ...request, stream: true }),
    );
  };
}

async function drain(stream: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of stream);
}

function apiOf({ api, model, baseUrl }: EndpointFlags): "openai" | "anthropic" {
  if (api === "openai" || api === "anthropic") return api;
  if (api) throw new GuideError("config", `--api cannot be "${api}". Use openai or anthropic.`);
  if (baseUrl?.includes("anthropic")) return "anthropic";
  // OpenAI-compatible base URLs end in a version; Anthropic's SDK adds its own.
  if (baseUrl && /\/v\d\w*\/?$/.test(baseUrl)) return "openai";
  const isSet = (prefix: string): boolean =>
    Boolean(process.env[`${prefix}_API_KEY`] || process.env[`${prefix}_BASE_URL`]);
  if (model.startsWith("claude"))
    return !baseUrl && isSet("OPENAI") && !isSet("ANTHROPIC") && process.env.OPENAI_BASE_URL ? "openai" : "anthropic";
  return !baseUrl && process.env.ANTHROPIC_BASE_URL && !isSet("OPENAI") ? "anthropic" : "openai";
}

/** A server of one's own often needs no key, but the SDKs insist on one. */
function keyFor(prefix: string, baseURL: string | undefined): string {
  const key = process.env[`${prefix}_API_KEY`] || (baseURL || process.env[`${prefix}_BASE_URL`] ? "none" : undefined);
  if (key) return key;
  throw new GuideError(
    "config",
    `No API key. Set ${prefix}_API_KEY, or pass --base-url for a local server. "guiderail demo" needs neither.`,
  );
}
