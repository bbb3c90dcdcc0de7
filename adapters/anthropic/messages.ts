import type {
  Message,
  MessageCreateParams,
  RawContentBlockStartEvent,
  RawMessageStreamEvent,
} from "@anthropic-ai/sdk/resources/messages";
import type { Dialect, Wire } from "../sdk/dialect.js";
import { appended, prefillOf, withTurns } from "../sdk/messages.js";
import { UsageLedger } from "../sdk/usage.js";
import { Splice } from "./splice.js";

type Event = RawMessageStreamEvent;

/** These stop reasons can fall in the middle of a block. */
const CUT_OFF: ReadonlySet<string | null> = new Set([
  "max_tokens",
  "model_context_window_exceeded",
  "refusal",
  "pause_turn",
]);

const LEAD = -1;

export const messages: Dialect<MessageCreateParams, Event, Message> = {
  snapshot: (params) => (Array.isArray(params.messages) ? { ...params, messages: [...params.messages] } : params),
  request: (params, additions) => ({
    ...params,
    messages: withTurns(params.messages, additions),
    ...(additions.briefing && { system: appended(params.system, additions.briefing) }),
    ...(additions.temperature !== undefined && { temperature: additions.temperature }),
  }),
  traits: (params) => ({
    model: String(params.model),
    reasoning: params.thinking && params.thinking.type !== "disabled",
    // The SDK's types no longer have these, but it sends them.
    nucleus: typeof Reflect.get(params, "top_p") === "number",
    hasTemperature: typeof Reflect.get(params, "temperature") === "number",
    bias: undefined,
    prefill: params.output_config?.format ? undefined : prefillOf(params.messages),
  }),
  isWhole: () => false,
  streamed,
  unstreamed,
  frame: (event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`,
  lastFrame: "",
  throwsAbortReason: false,
};

function streamed(): () => Wire<Event> {
  const ledger = new UsageLedger();
  const splice = new Splice();

  return () => {
    const account = ledger.open();
    const starts = new Map<number, RawContentBlockStartEvent>();
    return {
      read(event, sink) {
        if (event.type === "content_block_delta") {
          if (event.delta.type === "text_delta") sink.text(event.delta.text);
        } else if (event.type === "content_block_start") {
          starts.set(event.index, event);
          if (event.content_block.type === "text") sink.text(event.content_block.text ?? "");
        } else if (event.type === "message_start") {
          account.record(event.message.usage);
        } else if (event.type === "message_delta") {
          account.record(event.usage);
          if (event.delta.stop_reason) sink.finish(CUT_OFF.has(event.delta.stop_reason));
        }
      },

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
        // A block of its own, which is never stopped: the splice joins the text that follows to it.
        const start = { type: "content_block_start", index: LEAD, content_block: { type: "text", text: "" } } as Event;
        return [start, { type: "content_block_delta", index: LEAD, delta: { type: "text_delta", text } }, event];
      },

      write(event, out) {
        if (event.type !== "message_delta") {
          splice.write(event, "index" in event ? starts.get(event.index) : undefined, out);
          return;
        }
        const usage = account.total(event.usage);
        splice.write(usage === event.usage ? event : { ...event, usage }, undefined, out);
      },
    };
  };
}

function unstreamed(): () => Wire<Message> {
  const ledger = new UsageLedger();
  return () => {
    const account = ledger.open();
    return {
      read(message, sink) {
        if (!Array.isArray(message?.content)) return;
        account.record(message.usage);
        for (const block of message.content) if (block.type === "text") sink.text(block.text);
        sink.finish(CUT_OFF.has(message.stop_reason));
      },
      slice: (message, from) => rewrite(message, (text) => text.slice(from)),
      lead: (start, message) => [rewrite(message, (text) => start + text)],
      write(message, out) {
        if (message.usage) message.usage = account.total(message.usage);
        out.push(message);
      },
    };
  };
}

/** Changes the first text of a whole message in place, to keep the SDK's hidden `_request_id`. */
function rewrite(message: Message, change: (text: string) => string): Message {
  const [first] = message?.content ?? [];
  if (first?.type === "text") first.text = change(first.text);
  else message?.content?.unshift({ type: "text", text: change(""), citations: null });
  return message;
}
