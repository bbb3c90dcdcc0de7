import type {
  ContentBlock,
  Message,
  RawContentBlockStartEvent,
  RawMessageStreamEvent,
} from "@anthropic-ai/sdk/resources/messages";
import type { ChunkSink } from "../../../src/guide/provider.js";
import { isCutOff } from "../finish-reasons.js";

/** Reads one event. The event that starts each of the attempt's blocks is kept in `starts`, by the block's index. */
export function readEvent(
  event: RawMessageStreamEvent,
  starts: Map<number, RawContentBlockStartEvent>,
  sink: ChunkSink,
): void {
  if (event.type === "content_block_delta") {
    const { delta, index } = event;
    if (delta.type === "text_delta") sink.text(delta.text);
    else if (delta.type === "input_json_delta" && starts.get(index)?.content_block.type === "tool_use") {
      sink.call(String(index), { text: delta.partial_json });
    }
  } else if (event.type === "content_block_start") {
    starts.set(event.index, event);
    const block = event.content_block;
    if (block.type === "tool_use") sink.call(String(event.index), { name: block.name });
    readBlock(block, `whole ${event.index}`, sink);
  } else if (event.type === "message_start" && event.message.content?.length > 0) {
    // A call that a server tool's code makes arrives whole, in the first event.
    sink.hold();
    for (const [index, block] of event.message.content.entries()) readBlock(block, `start ${index}`, sink);
    if (event.message.stop_reason) sink.finish(isCutOff(event.message.stop_reason));
  } else if (event.type === "message_delta" && event.delta.stop_reason) {
    sink.finish(isCutOff(event.delta.stop_reason));
  }
}

export function readMessage(message: Message, sink: ChunkSink): void {
  for (const [index, block] of message.content.entries()) readBlock(block, String(index), sink);
  sink.finish(isCutOff(message.stop_reason));
}

function readBlock(block: ContentBlock, key: string, sink: ChunkSink): void {
  if (block.type === "text") sink.text(block.text ?? "");
  // Citations split a line into text blocks, so only a block of another kind parts them.
  else sink.gap();
  if (block.type === "tool_use" && Object.keys(block.input ?? {}).length > 0) {
    sink.call(key, { name: block.name, text: JSON.stringify(block.input) });
  }
}
