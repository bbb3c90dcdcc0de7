import type { RawContentBlockStartEvent, RawMessageStreamEvent } from "@anthropic-ai/sdk/resources/messages";
import { type BlockKind, signedHead } from "../signed-head.js";
import type { MessageSplice } from "./splice.js";

type Event = RawMessageStreamEvent;
type Block = { type: string; tool_use_id?: string };

export function kindOf({ type }: Block): BlockKind {
  if (type === "thinking" || type === "redacted_thinking") return "thinking";
  return type === "text" || type === "tool_use" ? "answer" : "other";
}

/**
 * Tells whether a later attempt's block gives way to the first attempt's `head`. Thinking always does. So do a second
 * mark of a fallback, and a second result for the call at which a turn was paused.
 */
export function isSuperseded(block: Block, head: readonly Block[]): boolean {
  if (kindOf(block) === "thinking") return true;
  if (block.type === "fallback") return head.some(({ type }) => type === "fallback");
  return block.tool_use_id !== undefined && head.some(({ tool_use_id: id }) => id === block.tool_use_id);
}

interface StreamedBlock {
  start: RawContentBlockStartEvent;
  /** The block's events. The list stays empty for a part of the answer, which is never replayed. */
  events: Event[];
}

/** The first attempt's thinking events, for an answer that is delivered whole from a later one. */
export class FirstThinking {
  readonly #blocks = new Map<number, StreamedBlock>();
  #head: StreamedBlock[] | undefined;

  add(event: Event): void {
    if (event.type === "content_block_start") this.#blocks.set(event.index, { start: event, events: [] });
    const block = "index" in event ? this.#blocks.get(event.index) : undefined;
    if (block && kindOf(block.start.content_block) !== "answer") block.events.push(event);
  }

  /** `start` began a block of a later attempt. */
  supersedes(start: RawContentBlockStartEvent | undefined): boolean {
    if (!start || kindOf(start.content_block) === "answer") return false;
    const head = this.#signed().map((block) => block.start.content_block);
    return isSuperseded(start.content_block, head);
  }

  replay(splice: MessageSplice, out: Event[]): void {
    for (const { start, events } of this.#signed()) for (const event of events) splice.write(event, start, out);
  }

  /** A block that was cut short has no signature, and is left out. */
  #signed(): StreamedBlock[] {
    this.#head ??= signedHead([...this.#blocks.values()], ({ start, events }) =>
      events.at(-1)?.type === "content_block_stop" ? kindOf(start.content_block) : "answer",
    );
    return this.#head;
  }
}
