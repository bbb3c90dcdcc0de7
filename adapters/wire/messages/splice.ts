import type { RawContentBlockStartEvent, RawMessageStreamEvent } from "@anthropic-ai/sdk/resources/messages";

type Event = RawMessageStreamEvent;

/** The one message that the consumer sees. Later attempts' content blocks are numbered on from the earlier ones'. */
export class MessageSplice {
  started = false;
  #count = 0;
  /** The consumer's open block, and the attempt's start event that feeds it. */
  #open: { isText: boolean; source: RawContentBlockStartEvent | undefined } | undefined;
  /** The open block's start waits for its text: a block that a retry leaves empty would be refused as history. */
  #empty: Event | undefined;

  /** `start` is the event that began the block that `event` belongs to. It may have been skipped. */
  write(event: Event, start: RawContentBlockStartEvent | undefined, out: Event[]): void {
    switch (event.type) {
      case "message_start":
        if (this.started) return;
        out.push(event);
        this.started = true;
        this.#count = event.message.content?.length ?? 0;
        return;
      case "content_block_start":
        if (this.#open?.isText && event.content_block.type === "text") {
          this.#open.source = start;
          const { text } = event.content_block;
          if (text)
            this.#add(
              { type: "content_block_delta", index: this.#count - 1, delta: { type: "text_delta", text } },
              out,
            );
          return;
        }
        this.#close(out);
        this.#begin(event, start, out);
        return;
      case "content_block_delta":
        if (start && this.#open?.source !== start) this.#join(start, out);
        this.#add(event, out);
        return;
      case "content_block_stop":
        if (!this.#open || this.#open.source !== start) return;
        this.#add(event, out);
        this.#open = undefined;
        return;
      case "message_delta":
        this.#close(out);
        out.push(event);
        return;
      default:
        out.push(event);
    }
  }

  /** A retry's text goes on in the text block that the blocked attempt left open. */
  #join(start: RawContentBlockStartEvent, out: Event[]): void {
    if (this.#open?.isText && start.content_block.type === "text") {
      this.#open.source = start;
      return;
    }
    this.#close(out);
    const block = start.content_block;
    this.#begin(block.type === "text" ? { ...start, content_block: { ...block, text: "" } } : start, start, out);
  }

  #begin(event: RawContentBlockStartEvent, source: RawContentBlockStartEvent | undefined, out: Event[]): void {
    this.#count++;
    this.#open = { isText: event.content_block.type === "text", source };
    if (event.content_block.type === "text" && !event.content_block.text) this.#empty = this.#numbered(event);
    else this.#add(event, out);
  }

  #add(event: Event & { index: number }, out: Event[]): void {
    if (this.#empty) out.push(this.#empty);
    this.#empty = undefined;
    out.push(this.#numbered(event));
  }

  #close(out: Event[]): void {
    if (this.#empty) this.#count--;
    else if (this.#open) out.push({ type: "content_block_stop", index: this.#count - 1 });
    this.#open = undefined;
    this.#empty = undefined;
  }

  #numbered<Indexed extends { index: number }>(event: Indexed): Indexed {
    return event.index === this.#count - 1 ? event : { ...event, index: this.#count - 1 };
  }
}
