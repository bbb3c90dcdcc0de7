import type { RawMessageStreamEvent } from "@anthropic-ai/sdk/resources/messages";
import type { FormatFiller } from "../format.js";

/** Fills a silence with an empty delta if the consumer has a text block open, and else with a ping. */
export function messagesFiller(): FormatFiller<RawMessageStreamEvent> {
  let openText: number | undefined;
  return {
    isPing: ({ type }) => (type as string) === "ping",
    see() {},
    pass(event) {
      if (event.type === "content_block_stop") openText = undefined;
      else if (event.type === "content_block_start")
        openText = event.content_block.type === "text" ? event.index : undefined;
      return event;
    },
    fill(ping) {
      // The API sends pings, though the SDK's types leave them out.
      if (ping || openText === undefined) return [ping ?? ({ type: "ping" } as unknown as RawMessageStreamEvent)];
      return [{ type: "content_block_delta", index: openText, delta: { type: "text_delta", text: "" } }];
    },
  };
}
