import type {
  ContentBlock,
  Message,
  RawContentBlockStartEvent,
  RawMessageStreamEvent,
} from "@anthropic-ai/sdk/resources/messages";
import type { ChangeCall, ChangeText } from "../../../src/guide/provider.js";

// The keys of the calls here are those that `reader.ts` reports.

/** `starts` has the event that started each of the attempt's blocks. */
export function rewriteEvent(
  event: RawMessageStreamEvent,
  starts: ReadonlyMap<number, RawContentBlockStartEvent>,
  change: ChangeText,
  changeCall: ChangeCall,
): RawMessageStreamEvent {
  if (event.type === "content_block_delta") {
    const { delta, index } = event;
    if (delta.type === "text_delta") return { ...event, delta: { ...delta, text: change(delta.text, 0) } };
    if (delta.type !== "input_json_delta" || starts.get(index)?.content_block.type !== "tool_use") return event;
    return { ...event, delta: { ...delta, partial_json: changeCall(String(index), { text: delta.partial_json }, 0) } };
  }
  if (event.type === "content_block_start")
    return { ...event, content_block: rewriteBlock(event.content_block, `whole ${event.index}`, change, changeCall) };
  if (event.type !== "message_start" || !Array.isArray(event.message.content)) return event;
  const content = event.message.content.map((block, at) => rewriteBlock(block, `start ${at}`, change, changeCall));
  return { ...event, message: { ...event.message, content } };
}

/** A whole message is changed in place, to keep hidden fields such as an SDK's `_request_id`. */
export function rewriteMessage(message: Message, change: ChangeText, changeCall: ChangeCall): Message {
  if (Array.isArray(message?.content))
    message.content = message.content.map((block, at) => rewriteBlock(block, String(at), change, changeCall));
  return message;
}

function rewriteBlock(block: ContentBlock, key: string, change: ChangeText, changeCall: ChangeCall): ContentBlock {
  if (block.type === "tool_use" && Object.keys(block.input ?? {}).length > 0) {
    const before = JSON.stringify(block.input);
    const after = changeCall(key, { name: block.name, text: before }, 0);
    return after === before ? block : { ...block, input: JSON.parse(after) };
  }
  if (block.type !== "text") return block;
  const text = change(block.text ?? "", 0);
  return text === (block.text ?? "") ? block : { ...block, text };
}
