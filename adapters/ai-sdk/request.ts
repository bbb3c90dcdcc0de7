import type { Additions, RequestTraits } from "../providers/advice-sender.js";
import type { ProviderName } from "../providers/table.js";
import { endingOf, withTurns } from "../wire/history.js";
import { withoutBindings, withoutFields } from "../wire/mend.js";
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

/** Leaves the model no way to answer but in plain text. */
function forMend(given: Params, dropsTools: boolean): Params {
  const params = withoutFields(
    given,
    "toolChoice",
    "responseFormat",
    "stopSequences",
    ...(dropsTools ? ["tools"] : []),
  );
  if (params.tools?.length) params.toolChoice = { type: "none" };
  // `allowedTools` overrides the choice. With no tools the AI SDK sends no choice, which would leave MCP servers open.
  const calling = ["allowedTools", "tool_choice", ...(params.toolChoice ? [] : ["mcpServers"])];
  if (params.providerOptions)
    params.providerOptions = Object.fromEntries(
      Object.entries(params.providerOptions).map(([name, own]) => [
        name,
        own && withoutFields(withoutBindings(own), ...calling),
      ]),
    );
  return params;
}

export function withAdditions(given: Params, additions: Additions): Params {
  const params = additions.mend ? forMend(given, additions.mend.dropsTools) : given;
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
