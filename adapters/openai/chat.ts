import type {
  ChatCompletion,
  ChatCompletionChunk,
  ChatCompletionCreateParams,
} from "openai/resources/chat/completions";
import type { Additions } from "../providers/steerer.js";
import type { Dialect, Wire } from "../sdk/dialect.js";
import { appended, prefillOf, textOf, withTurns } from "../sdk/messages.js";
import { UsageLedger } from "../sdk/usage.js";
import { chunkReader, readCompletion } from "./chat-reader.js";

export const chat: Dialect<ChatCompletionCreateParams, ChatCompletionChunk, ChatCompletion> = {
  snapshot: (params) => (Array.isArray(params.messages) ? { ...params, messages: [...params.messages] } : params),
  request,
  traits: (params) => ({
    model: String(params.model),
    reasoning: params.reasoning_effort ? params.reasoning_effort !== "none" : undefined,
    nucleus: typeof params.top_p === "number",
    hasTemperature: typeof params.temperature === "number",
    bias: params.logit_bias ?? {},
    prefill:
      (params.n ?? 1) > 1 || params.response_format?.type.startsWith("json") ? undefined : prefillOf(params.messages),
  }),
  limits: ({ n, response_format: format }) => ({
    whole: (n ?? 1) > 1,
    structured:
      format?.type === "json_schema"
        ? (format.json_schema?.name ?? "output")
        : format?.type === "json_object"
          ? "output"
          : undefined,
  }),
  streamed,
  unstreamed,
  frame: (chunk) => `data: ${JSON.stringify(chunk)}\n\n`,
  lastFrame: "data: [DONE]\n\n",
  throwsAbortReason: true,
};

function request(params: ChatCompletionCreateParams, additions: Additions): ChatCompletionCreateParams {
  const { briefing, temperature, bias, prefix } = additions;
  let messages = withTurns(params.messages, additions);
  if (briefing) {
    // Many chat templates take one system message only, at the top.
    const [first, ...rest] = messages;
    messages =
      first?.role === "system" || first?.role === "developer"
        ? [{ ...first, content: appended(first.content, briefing) }, ...rest]
        : [{ role: "system", content: briefing }, ...messages];
  }
  return {
    ...params,
    messages,
    ...(temperature !== undefined && { temperature }),
    ...(bias && { logit_bias: bias }),
    ...(prefix?.continuation === "vllm" && { continue_final_message: true, add_generation_prompt: false }),
  };
}

function streamed(): () => Wire<ChatCompletionChunk> {
  const ledger = new UsageLedger();
  /** What the consumer has seen: whose chunks came first, and under which id. */
  const seen: { wire?: object; id?: string; created?: number; role?: boolean } = {};

  return () => {
    const account = ledger.open();
    const readChunk = chunkReader();
    const wire: Wire<ChatCompletionChunk> = {
      read(chunk, sink) {
        if (chunk.usage) account.record(chunk.usage);
        readChunk(chunk, sink);
      },

      slice(chunk, from, to) {
        const choice = chunk.choices[0] as ChatCompletionChunk.Choice;
        const text = textOf(choice.delta.content);
        const content = text.slice(from, to);
        // What comes before the text stays with its first part; what describes or follows it, with its last.
        const { role: _role, ...later } = choice.delta;
        const { tool_calls: _calls, function_call: _call, ...earlier } = choice.delta;
        if (to >= text.length)
          return {
            ...chunk,
            choices: [{ ...choice, delta: { ...(from > 0 ? withoutText(later) : choice.delta), content } }],
          };
        const { usage: _usage, ...envelope } = chunk;
        const head = { index: choice.index, finish_reason: null, delta: { ...(from > 0 ? {} : earlier), content } };
        return { ...envelope, choices: [head] };
      },

      lead(content, chunk) {
        const [choice] = chunk.choices ?? [];
        if (!choice?.delta) return undefined;
        const { usage: _usage, ...envelope } = chunk;
        const { role, ...delta } = choice.delta;
        const head = { index: choice.index, finish_reason: null, delta: { ...(role && { role }), content } };
        return [
          { ...envelope, choices: [head] },
          { ...chunk, choices: [{ ...choice, delta }] },
        ];
      },

      write(chunk, out) {
        seen.wire ??= wire;
        const choice = chunk.choices?.[0];
        let written = chunk;
        if (seen.wire !== wire && choice?.delta) {
          const { role: _role, ...delta } = choice.delta;
          written = { ...chunk, choices: [{ ...choice, delta: seen.role ? delta : { role: "assistant", ...delta } }] };
        }
        if (seen.wire !== wire && seen.id && chunk.id)
          written = { ...written, id: seen.id, created: seen.created ?? chunk.created };
        if (!seen.id) Object.assign(seen, { id: chunk.id, created: chunk.created });
        seen.role ||= Boolean(written.choices?.[0]?.delta?.role);
        const usage = account.total(chunk.usage);
        out.push(usage === chunk.usage ? written : { ...written, usage });
      },
    };
    return wire;
  };
}

/** Drops reasoning and the like, which went out with the chunk's first part. */
function withoutText(delta: ChatCompletionChunk.Choice.Delta): ChatCompletionChunk.Choice.Delta {
  return Object.fromEntries(
    Object.entries(delta).filter(([key, value]) => !key.startsWith("reasoning") && typeof value !== "string"),
  );
}

function unstreamed(): () => Wire<ChatCompletion> {
  const ledger = new UsageLedger();
  return () => {
    const account = ledger.open();
    return {
      read(completion, sink) {
        account.record(completion?.usage);
        readCompletion(completion, sink);
      },
      slice: (completion, from, to) => rewrite(completion, (text) => text.slice(from, to)),
      lead: (start, completion) => [rewrite(completion, (text) => start + text)],
      write(completion, out) {
        if (completion.usage) completion.usage = account.total(completion.usage);
        out.push(completion);
      },
    };
  };
}

/** A whole completion is changed in place, to keep the SDK's hidden `_request_id`. */
function rewrite(completion: ChatCompletion, change: (text: string) => string): ChatCompletion {
  const message = completion?.choices?.[0]?.message;
  if (message) message.content = change(textOf(message.content));
  return completion;
}
