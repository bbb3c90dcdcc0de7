import type { Additions, RequestTraits } from "../providers/advice-sender.js";
import type { ProviderName } from "../providers/table.js";
import { endingOf, withTurns } from "../wire/history.js";
import { remainingLimits } from "../wire/token-limit.js";
import type { Model, Params } from "./types.js";

/** The AI SDK does not show a model's address. `openai` is also the name of any server that `createOpenAI` points at. */
export function providerOf({ provider }: Model): ProviderName | undefined {
  return (["anthropic", "openai"] as const).find((name) => provider.startsWith(`${name}.`));
}

/** Directly, or through a gateway or a cloud. */
export function isClaude({ provider, modelId }: Model): boolean {
  return provider.includes("anthropic") || modelId.includes("claude");
}

export function traitsOf(params: Params, model: Model): RequestTraits {
  const { provider, modelId } = model;
  const { openai, anthropic } = params.providerOptions ?? {};
  const effort = openai?.reasoningEffort ?? Object(anthropic?.thinking).type ?? Reflect.get(params, "reasoning");
  return {
    model: modelId,
    reasoning: effort && effort !== "provider-default" ? effort !== "none" && effort !== "disabled" : undefined,
    nucleus: params.topP !== undefined,
    hasTemperature: params.temperature !== undefined,
    bias: provider === "openai.chat" ? Object(openai?.logitBias) : undefined,
    ...endingOf(params.prompt),
    ...((params.responseFormat?.type === "json" || provider.endsWith(".responses")) && { takesPrefix: false }),
    goesOn: isClaude(model),
  };
}

export function withAdditions(params: Params, additions: Additions): Params {
  const { briefing, temperature, bias } = additions;
  const prompt = [
    ...withTurns(params.prompt, additions, (role, text) => ({ role, content: [{ type: "text" as const, text }] })),
  ];
  const [first] = prompt;
  if (briefing && first?.role === "system") prompt[0] = { ...first, content: `${first.content}\n\n${briefing}` };
  else if (briefing) prompt.unshift({ role: "system", content: briefing });
  const { providerOptions } = params;
  const openai = { ...remainingLimits(providerOptions?.openai, additions), ...(bias && { logitBias: bias }) };
  return {
    ...params,
    prompt,
    ...remainingLimits(params, additions),
    ...(temperature !== undefined && { temperature }),
    ...(Object.keys(openai).length > 0 && {
      providerOptions: { ...providerOptions, openai: { ...providerOptions?.openai, ...openai } },
    }),
  };
}

/** A server that sees an idempotency key again either refuses the new body or replays the rejected answer. */
export function withoutIdempotencyKey(params: Params): Params {
  const headers = Object.entries(params.headers ?? {});
  const kept = headers.filter(([name]) => !/^(?:x-)?idempotency-key$/i.test(name));
  return kept.length === headers.length ? params : { ...params, headers: Object.fromEntries(kept) };
}
