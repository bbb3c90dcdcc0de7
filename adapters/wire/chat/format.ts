import type {
  ChatCompletion,
  ChatCompletionChunk,
  ChatCompletionCreateParams,
} from "openai/resources/chat/completions";
import type { Additions, RequestTraits } from "../../providers/advice-sender.js";
import type { HttpFormat, ReplyHandler } from "../format.js";
import { appended, endingOf, STAND_IN, textOf, withTurns } from "../history.js";
import { withoutBindings, withoutFields } from "../mend.js";
import { remainingLimits } from "../token-limit.js";
import { UsageLedger } from "../usage.js";
import { chatFiller } from "./filler.js";
import { chunkReader, readCompletion } from "./reader.js";
import { asksForReasoning, ReasoningDetails, ReasoningWatch } from "./reasoning.js";
import { rewriteChunk, rewriteCompletion, withoutLogprobs } from "./rewrite.js";

/** OpenAI's Chat Completions API, which many other servers speak too. */
export const chat: HttpFormat<ChatCompletionCreateParams, ChatCompletionChunk, ChatCompletion> = {
  snapshot: (params) => (Array.isArray(params.messages) ? { ...params, messages: [...params.messages] } : params),
  request,
  traits,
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
  filler: chatFiller,
  unstreamed,
  frame: (chunk) => `data: ${JSON.stringify(chunk)}\n\n`,
  lastFrame: "data: [DONE]\n\n",
};

type Message = ChatCompletionCreateParams["messages"][number];

/** The field that marks a last message as one to go on from. */
const MESSAGE_FLAGS: Readonly<Record<string, string>> = { deepseek: "prefix", partial: "partial" };

function traits(params: ChatCompletionCreateParams): RequestTraits {
  const { prefill, takesPrefix, takesQuestion } = endingOf(params.messages);
  const last = Object(Array.isArray(params.messages) && params.messages.at(-1));
  return {
    model: String(params.model),
    reasoning: asksForReasoning(params),
    nucleus: typeof params.top_p === "number",
    hasTemperature: typeof params.temperature === "number",
    bias: params.logit_bias ?? {},
    prefill,
    takesQuestion,
    goesOn: Boolean(last.prefix || last.partial || Reflect.get(params, "continue_final_message")),
    takesPrefix: takesPrefix && (params.n ?? 1) <= 1 && !params.response_format?.type.startsWith("json"),
    takesPrefixFlags: true,
  };
}

/**
 * In thinking mode, DeepSeek and Kimi want `reasoning_content` on the assistant's turns once tools are in use. Others
 * refuse a field that they do not know, so it is sent only to a server that has been seen to use it.
 */
function needsReasoning({ messages, tools }: ChatCompletionCreateParams, { reasoningField }: Additions): boolean {
  const inHistory = messages.some((message) => typeof Reflect.get(message, "reasoning_content") === "string");
  return inHistory || (reasoningField === "reasoning_content" && Boolean(tools?.length));
}

/** Leaves the model no way to answer but in plain text. */
function forMend(given: ChatCompletionCreateParams, dropsTools: boolean): ChatCompletionCreateParams {
  const params = withoutFields(withoutBindings(given), "tool_choice", "function_call");
  const last = params.messages.at(-1);
  if (last?.role === "assistant")
    params.messages = params.messages.with(-1, withoutFields(last, ...Object.values(MESSAGE_FLAGS)));
  // OpenRouter searches the web for a model with this suffix.
  if (typeof params.model === "string") params.model = params.model.replace(/:online\b/, "");
  if (dropsTools) return withoutFields(params, "tools", "functions", "parallel_tool_calls");
  // OpenAI refuses a choice if there is nothing to choose from.
  if (params.tools?.length) params.tool_choice = "none";
  if (params.functions?.length) params.function_call = "none";
  return params;
}

function request(given: ChatCompletionCreateParams, additions: Additions): ChatCompletionCreateParams {
  const params = additions.mend ? forMend(given, additions.mend.dropsTools) : given;
  const { briefing, temperature, bias, prefix } = additions;
  let messages = withTurns(params.messages, additions, (role, content) => ({
    role,
    content,
    ...(role === "assistant" && needsReasoning(params, additions) && { reasoning_content: STAND_IN }),
  }));
  const flag = prefix && MESSAGE_FLAGS[String(prefix.continuation)];
  if (flag) messages = messages.with(-1, { ...messages.at(-1), [flag]: true } as Message);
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
    ...remainingLimits(params, additions),
    ...(temperature !== undefined && { temperature }),
    ...(bias && { logit_bias: bias }),
    ...(prefix?.continuation === "vllm" && { continue_final_message: true, add_generation_prompt: false }),
  };
}

function streamed(): () => ReplyHandler<ChatCompletionChunk> {
  const ledger = new UsageLedger();
  /** The attempt whose chunks the consumer got first, their id, and whether one of them has named the role. */
  const seen: { handler?: object; id?: string; created?: number; role?: boolean } = {};
  const details = new ReasoningDetails();
  let attempts = 0;

  return () => {
    const attempt = ++attempts;
    const reasoning = new ReasoningWatch();
    const account = ledger.open();
    const callKeys = new WeakMap<object, string>();
    const readChunk = chunkReader(callKeys);
    /** The slices that stop short of their chunk's end. The log probabilities of their text go with its last slice. */
    const earlySlices = new WeakSet<ChatCompletionChunk>();
    let earlySliceChanged = false;
    const handler: ReplyHandler<ChatCompletionChunk> = {
      read(chunk, sink) {
        if (chunk.usage) account.record(chunk.usage);
        for (const { delta, index } of chunk.choices ?? []) {
          reasoning.see(delta);
          details.read(delta, index ?? 0, attempt);
        }
        readChunk(chunk, sink);
      },

      reasoningField: () => reasoning.field,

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
        const early = { ...envelope, choices: [head] };
        earlySlices.add(early);
        return early;
      },

      rewrite(chunk, change, changeCall) {
        const rewritten = rewriteChunk(chunk, change, changeCall, callKeys);
        if (earlySlices.has(chunk)) earlySliceChanged ||= rewritten !== chunk;
        else if (earlySliceChanged) {
          earlySliceChanged = false;
          return { ...rewritten, choices: rewritten.choices.map(withoutLogprobs) };
        }
        return rewritten;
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
        seen.handler ??= handler;
        const choice = chunk.choices?.[0];
        let written = chunk;
        if (seen.handler !== handler && choice?.delta) {
          const { role: _role, ...delta } = choice.delta;
          written = { ...chunk, choices: [{ ...choice, delta: seen.role ? delta : { role: "assistant", ...delta } }] };
        }
        const [sole] = written.choices ?? [];
        const said = sole && details.write(sole.delta, sole.index ?? 0, attempt);
        if (sole && said && said !== sole.delta)
          written = { ...written, choices: written.choices.with(0, { ...sole, delta: said }) };
        if (seen.handler !== handler && seen.id && chunk.id)
          written = { ...written, id: seen.id, created: seen.created ?? chunk.created };
        if (!seen.id) Object.assign(seen, { id: chunk.id, created: chunk.created });
        seen.role ||= Boolean(written.choices?.[0]?.delta?.role);
        const usage = account.total(chunk.usage);
        out.push(usage === chunk.usage ? written : { ...written, usage });
      },
    };
    return handler;
  };
}

/** Drops reasoning and the like, which went out with the chunk's first part. */
function withoutText(delta: ChatCompletionChunk.Choice.Delta): ChatCompletionChunk.Choice.Delta {
  return Object.fromEntries(
    Object.entries(delta).filter(([key, value]) => !key.startsWith("reasoning") && typeof value !== "string"),
  );
}

function unstreamed(): () => ReplyHandler<ChatCompletion> {
  const ledger = new UsageLedger();
  const details = new ReasoningDetails();
  let attempts = 0;
  return () => {
    const attempt = ++attempts;
    const reasoning = new ReasoningWatch();
    const account = ledger.open();
    return {
      read(completion, sink) {
        account.record(completion?.usage);
        for (const [index, { message }] of (completion?.choices ?? []).entries()) {
          reasoning.see(message);
          details.read(message, index, attempt);
        }
        readCompletion(completion, sink);
      },
      reasoningField: () => reasoning.field,
      slice: (completion, from, to) => changeFirstText(completion, (text) => text.slice(from, to)),
      lead: (start, completion) => [changeFirstText(completion, (text) => start + text)],
      rewrite: rewriteCompletion,
      write(completion, out) {
        if (completion.usage) completion.usage = account.total(completion.usage);
        for (const [index, choice] of (completion.choices ?? []).entries())
          if (choice.message) choice.message = details.write(choice.message, index, attempt);
        out.push(completion);
      },
    };
  };
}

/** A whole completion is changed in place, to keep hidden fields such as an SDK's `_request_id`. */
function changeFirstText(completion: ChatCompletion, change: (text: string) => string): ChatCompletion {
  const message = completion?.choices?.[0]?.message;
  if (message) message.content = change(textOf(message.content));
  return completion;
}
