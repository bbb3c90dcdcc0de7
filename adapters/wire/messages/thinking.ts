import type { RawContentBlockStartEvent, RawMessageStreamEvent } from "@anthropic-ai/sdk/resources/messages";
import type { MessageSplice } from "./splice.js";

// A thinking block's signature is bound to the messages before it. A retry's is bound to feedback that the caller's
// history lacks, so their next request would be refused. The first attempt's thinking takes its place.

type Event = RawMessageStreamEvent;

export function isThinkingBlock({ type }: { type: string }): boolean {
  return type === "thinking" || type === "redacted_thinking";
}

export function isThinking(event: Event, starts: ReadonlyMap<number, RawContentBlockStartEvent>): boolean {
  const start = "index" in event ? starts.get(event.index) : undefined;
  return start !== undefined && isThinkingBlock(start.content_block);
}

/** The first attempt's thinking events, for an answer that is delivered whole from a later one. */
export class FirstThinking {
  readonly #events: Event[] = [];

  add(event: Event): void {
    this.#events.push(event);
  }

  /** A block that was cut short has no signature, and is left out. */
  replay(splice: MessageSplice, out: Event[]): void {
    let start: RawContentBlockStartEvent | undefined;
    for (const event of this.#events.slice(
      0,
      this.#events.findLastIndex(({ type }) => type === "content_block_stop") + 1,
    )) {
      if (event.type === "content_block_start") start = event;
      splice.write(event, start, out);
    }
  }
}
