import type { ContentBlock, Message, RawMessageStreamEvent } from "@anthropic-ai/sdk/resources/messages";
import type { ChangeText } from "../../../src/guide/provider.js";

export function rewriteEvent(event: RawMessageStreamEvent, change: ChangeText): RawMessageStreamEvent {
  if (event.type === "content_block_delta" && event.delta.type === "text_delta")
    return { ...event, delta: { ...event.delta, text: change(event.delta.text, 0) } };
  if (event.type === "content_block_start")
    return { ...event, content_block: rewriteBlock(event.content_block, change) };
  if (event.type === "message_start") return { ...event, message: rewriteMessage({ ...event.message }, change) };
  return event;
}

/** A whole message is changed in place, to keep hidden fields such as an SDK's `_request_id`. */
export function rewriteMessage(message: Message, change: ChangeText): Message {
  if (Array.isArray(message?.content)) message.content = message.content.map((block) => rewriteBlock(block, change));
  return message;
}

function rewriteBlock(block: ContentBlock, change: ChangeText): ContentBlock {
  if (block.type !== "text") return block;
  const text = change(block.text ?? "", 0);
  return text === (block.text ?? "") ? block : { ...block, text };
}
