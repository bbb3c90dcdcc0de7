import type {
  Message,
  MessageCreateParams,
  RawContentBlockStartEvent,
  RawMessageStreamEvent,
} from "@anthropic-ai/sdk/resources/messages";
import { GuideError } from "../../../src/errors.js";
import type { Additions } from "../../providers/advice-sender.js";
import type { HttpFormat, ReplyHandler } from "../format.js";
import { appended, endingOf, withTurns } from "../history.js";
import { withoutFields } from "../mend.js";
import { signedHead } from "../signed-head.js";
import { remainingLimits } from "../token-limit.js";
import { UsageLedger } from "../usage.js";
import { messagesFiller } from "./filler.js";
import { readEvent, readMessage } from "./reader.js";
import { rewriteEvent, rewriteMessage } from "./rewrite.js";
import { MessageSplice } from "./splice.js";
import { FirstThinking, isSuperseded, kindOf } from "./thinking.js";

type Event = RawMessageStreamEvent;

/** The index of the block that `lead` makes. No block of the provider can have it. */
const LEAD = -1;

/** Anthropic's Messages API. */
export const messages: HttpFormat<MessageCreateParams, Event, Message> = {
  snapshot: (params) => (Array.isArray(params.messages) ? { ...params, messages: [...params.messages] } : params),
  request,
  traits: (params) => ({
    model: String(params.model),
    reasoning: params.thinking && params.thinking.type !== "disabled",
    // The SDK's types no longer have these, but it sends them.
    nucleus: typeof Reflect.get(params, "top_p") === "number",
    hasTemperature: typeof Reflect.get(params, "temperature") === "number",
    bias: undefined,
    ...endingOf(params.messages),
    ...(isStructured(params) && { takesPrefix: false }),
    goesOn: true,
  }),
  limits: (params) => ({ structured: isStructured(params) ? "output" : undefined }),
  checkHardMode(params) {
    if (Reflect.get(params, "thread"))
      throw new GuideError(
        "config",
        'A thread keeps a blocked answer and refuses its retry. Drop "thread", and send the history.',
      );
  },
  streamed,
  filler: messagesFiller,
  unstreamed,
  frame: (event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`,
  lastFrame: "",
};

/** Leaves the model no way to answer but in plain text. The choice covers the provider's own tools too. */
function forMend(given: MessageCreateParams): MessageCreateParams {
  const params = withoutFields(given, "tool_choice", "stop_sequences", "output_format", "output_config");
  const config = withoutFields(given.output_config ?? {}, "format");
  if (Object.keys(config).length > 0) params.output_config = config;
  if (params.tools?.length || Reflect.get(params, "mcp_servers")?.length) params.tool_choice = { type: "none" };
  return params;
}

function request(given: MessageCreateParams, additions: Additions): MessageCreateParams {
  const params = additions.mend ? forMend(given) : given;
  const { briefing, temperature, feedback, prefix } = additions;
  const { fallback_credit_token: credit, thread } = params as {
    fallback_credit_token?: unknown;
    thread?: { type: string };
  };
  // A credit, and a thread's system prompt, hold only for the request that they were made for.
  const isRetry = feedback !== undefined || prefix !== undefined;
  const fixed = thread?.type === "continue" || (credit && !isRetry);
  return {
    ...params,
    messages: withTurns(params.messages, additions),
    ...remainingLimits(params, additions),
    ...(briefing && !fixed && { system: appended(params.system, briefing) }),
    ...(temperature !== undefined && { temperature }),
    ...(isRetry && credit !== undefined && { fallback_credit_token: undefined }),
  };
}

function isStructured(params: MessageCreateParams): boolean {
  return Boolean(params.output_config?.format ?? Reflect.get(params, "output_format"));
}

function streamed(): () => ReplyHandler<Event> {
  const ledger = new UsageLedger();
  const splice = new MessageSplice();
  const thinking = new FirstThinking();
  let attempts = 0;

  return () => {
    const account = ledger.open();
    const isFirst = attempts++ === 0;
    const starts = new Map<number, RawContentBlockStartEvent>();
    return {
      read(event, sink) {
        readEvent(event, starts, sink);
        if (event.type === "message_start") account.record(event.message.usage);
        if (event.type === "message_delta") account.record(event.usage);
        if (isFirst) thinking.add(event);
      },

      reasoningField: () =>
        [...starts.values()].some((start) => kindOf(start.content_block) === "thinking") ? "thinking" : undefined,

      slice(event, from, to) {
        if (event.type === "content_block_delta" && event.delta.type === "text_delta") {
          return { ...event, delta: { ...event.delta, text: event.delta.text.slice(from, to) } };
        }
        if (event.type !== "content_block_start" || event.content_block.type !== "text") return event;
        const text = event.content_block.text.slice(from, to);
        if (from === 0) return { ...event, content_block: { ...event.content_block, text } };
        return { type: "content_block_delta", index: event.index, delta: { type: "text_delta", text } };
      },

      lead(text, event) {
        if (event.type === "message_start") return undefined;
        // The text gets a block of its own. That block is never stopped, so the splice joins the next text to it.
        const start = { type: "content_block_start", index: LEAD, content_block: { type: "text", text: "" } } as Event;
        return [start, { type: "content_block_delta", index: LEAD, delta: { type: "text_delta", text } }, event];
      },

      rewrite: (event, change, changeCall) => rewriteEvent(event, starts, change, changeCall),

      write(event, out) {
        if (!isFirst && "index" in event && thinking.supersedes(starts.get(event.index))) return;
        if (event.type !== "message_delta") {
          const opens = event.type === "message_start" && !splice.started;
          splice.write(event, "index" in event ? starts.get(event.index) : undefined, out);
          if (opens && !isFirst) thinking.replay(splice, out);
          return;
        }
        const usage = account.total(event.usage);
        splice.write(usage === event.usage ? event : { ...event, usage }, undefined, out);
      },
    };
  };
}

function unstreamed(): () => ReplyHandler<Message> {
  const ledger = new UsageLedger();
  let thinking: Message["content"] | undefined;
  return () => {
    const isFirst = !thinking;
    const account = ledger.open();
    return {
      read(message, sink) {
        if (!Array.isArray(message?.content)) return;
        account.record(message.usage);
        thinking ??= signedHead(message.content, kindOf);
        readMessage(message, sink);
      },
      reasoningField: () => (thinking?.length ? "thinking" : undefined),
      slice: (message, from) => changeFirstText(message, (text) => text.slice(from)),
      lead: (start, message) => [changeFirstText(message, (text) => start + text)],
      rewrite: rewriteMessage,
      write(message, out) {
        if (!isFirst)
          message.content = [
            ...(thinking ?? []),
            ...message.content.filter((block) => !isSuperseded(block, thinking ?? [])),
          ];
        if (message.usage) message.usage = account.total(message.usage);
        out.push(message);
      },
    };
  };
}

/** Changes the first text of a whole message in place, to keep hidden fields such as an SDK's `_request_id`. */
function changeFirstText(message: Message, change: (text: string) => string): Message {
  const [first] = message?.content ?? [];
  if (first?.type === "text") first.text = change(first.text);
  else message?.content?.unshift({ type: "text", text: change(""), citations: null });
  return message;
}
