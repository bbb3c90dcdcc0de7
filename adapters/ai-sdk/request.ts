import type { Additions, RequestTraits } from "../providers/advice-sender.js";
import type { ProviderName } from "../providers/table.js";
import { endsWithAssistant, prefillOf } from "../wire/history.js";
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
    prefill:
      params.responseFormat?.type === "json" || provider.endsWith(".responses") ? undefined : prefillOf(params.prompt),
    midAnswer: isClaude(model) && endsWithAssistant(params.prompt),
  };
}

export function withAdditions(
  params: Params,
  { feedback, briefing, temperature, bias, prefix, prefilled }: Additions,
): Params {
  const prompt = [...params.prompt];
  const start = prefilled ? prompt.pop() : undefined;
  if (feedback !== undefined) prompt.push({ role: "user", content: [{ type: "text", text: feedback }] });
  if (prefix) prompt.push({ role: "assistant", content: [{ type: "text", text: prefix.text }] });
  else if (start) prompt.push(start);
  const [first] = prompt;
  if (briefing && first?.role === "system") prompt[0] = { ...first, content: `${first.content}\n\n${briefing}` };
  else if (briefing) prompt.unshift({ role: "system", content: briefing });
  const { providerOptions } = params;
  return {
    ...params,
    prompt,
    ...(temperature !== undefined && { temperature }),
    ...(bias && { providerOptions: { ...providerOptions, openai: { ...providerOptions?.openai, logitBias: bias } } }),
  };
}
