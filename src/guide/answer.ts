import { BlockFinder, type Segment } from "../stream/blocks.js";
import { BlockReview, Precedent, type ReviewedBlock } from "./block-review.js";
import type { Delivery } from "./delivery.js";
import type { Settings } from "./options.js";

/** The pipeline for one text of one attempt: text -> code blocks -> statements, scores and verdicts -> delivery. */
export class Answer {
  text = "";
  readonly blocks: ReviewedBlock[] = [];
  /** A block was rejected and the rest is not worth reading. `text` then ends where the reading did. */
  stopped = false;
  /** Set once the provider has said why the text ends. */
  ending: "complete" | "cut-off" | undefined;
  readonly #finder = new BlockFinder((segment) => this.#segments.push(segment));
  readonly #segments: Segment[] = [];
  #next = 0;
  readonly #precedent: Precedent;
  #review: BlockReview | undefined;

  constructor(
    private readonly attempt: number,
    readonly delivery: Delivery,
    /** When to stop reading once code is blocked. */
    private readonly stop: Settings["stop"] | "never",
    private readonly settings: Settings,
  ) {
    this.#precedent = new Precedent(delivery.earlier);
  }

  feed(text: string): void {
    if (this.stopped) return;
    this.text += text;
    this.delivery.receive(text);
    if (this.settings.mode === "off") this.delivery.received(this.text.length);
    else this.#finder.feed(text);
  }

  end(): void {
    if (!this.stopped) this.#finder.end(this.ending === "cut-off");
  }

  /** Judges all that has been fed. It returns a promise only if a rule has to wait. */
  judge(): Promise<void> | undefined {
    while (this.#next < this.#segments.length && !this.stopped) {
      const waiting = this.#take(this.#segments[this.#next++] as Segment);
      if (waiting) return waiting.then(() => this.judge());
    }
    this.#segments.length = 0;
    this.#next = 0;
    return undefined;
  }

  #take(segment: Segment): Promise<void> | undefined {
    const review = this.#review as BlockReview;
    switch (segment.type) {
      case "received":
        this.delivery.received(segment.end);
        break;
      case "prose":
        this.delivery.clear(segment.end);
        break;
      case "open":
        this.#review = new BlockReview(
          segment,
          { attempt: this.attempt, block: this.blocks.length + 1 },
          this.#precedent,
          this.settings,
        );
        this.delivery.inBlock = true;
        break;
      case "code":
        review.line(segment.text);
        if (review.exempt) this.delivery.clear(segment.end);
        else if (review.doomed && this.stop === "early") this.#settle(review.abandon(segment.end));
        break;
      case "close": {
        const block = review.close(segment.end, segment.tail);
        if (block instanceof Promise) return block.then((settled) => this.#settle(settled));
        this.#settle(block);
      }
    }
    return undefined;
  }

  #settle(block: ReviewedBlock): void {
    this.blocks.push(block);
    this.#precedent.add(block);
    this.delivery.settle(block);
    if (block.verdict.status !== "rejected" || this.stop === "never") return;
    this.stopped = true;
    this.text = this.text.slice(0, block.end);
  }
}
