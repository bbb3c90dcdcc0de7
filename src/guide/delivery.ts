import type { ReviewedBlock } from "./block-review.js";
import type { Emit } from "./events.js";

/** What the consumer has been given, over all attempts. */
export interface Delivered {
  text: string;
  blocks: ReviewedBlock[];
  /** `text` ends inside a block that has not passed yet. */
  midBlock: boolean;
}

export type Release =
  /** Everything as it arrives, judged or not. */
  | "everything"
  /** Whatever has passed, up to the first rejected block. */
  | "passed"
  /** Whatever has passed, around the rejected blocks. */
  | "around"
  /** As `passed`, but from the first block that the consumer has not had: this attempt continues an earlier one. */
  | "continuation"
  /** Nothing, until `finish`. */
  | "nothing";

/** Decides which part of one attempt's text the consumer may have: the range from `from` to `cleared`. */
export class Delivery {
  from = 0;
  cleared = 0;
  /** The text is held because a code block is open, not merely because its last few characters are ambiguous. */
  inBlock = false;
  /** The blocks that the consumer had before this attempt. */
  readonly earlier: readonly ReviewedBlock[];
  /** The text after `cleared`, kept apart so that a long answer is never copied again. */
  #held = "";
  #heldBlocks: ReviewedBlock[] = [];
  /** `from` is not settled yet. */
  #seeking: boolean;
  #shut: boolean;

  constructor(
    readonly release: Release,
    private readonly delivered: Delivered,
    private readonly emit: Emit | undefined,
    /** How much of the attempt's text the consumer has already. That part is not received. */
    released = 0,
  ) {
    this.from = released;
    this.cleared = released;
    this.earlier = [...delivered.blocks];
    this.#seeking = release === "continuation";
    this.#shut = release === "nothing";
  }

  /** Whether anything may go out now, text or not. */
  get flowing(): boolean {
    return !this.#seeking && !this.#shut;
  }

  receive(text: string): void {
    this.#held += text;
  }

  received(end: number): void {
    if (this.release === "everything") this.clear(end);
  }

  clear(end: number): void {
    if (!this.flowing || end <= this.cleared) return;
    const text = this.#advance(end);
    this.delivered.text += text;
    this.emit?.({ type: "text", text });
  }

  /** Releases the start of a block that is still open. */
  clearStatements(end: number): void {
    if (this.flowing && end > this.cleared) this.delivered.midBlock = true;
    this.clear(end);
  }

  settle(block: ReviewedBlock): void {
    if (this.#seeking) {
      // A model that is asked for one block often repeats those before it.
      const repeated = this.earlier.some(({ code }) => code.trim() === block.code.trim());
      this.#skip(repeated ? block.end : block.start);
      if (repeated) return;
      this.#seeking = false;
    }
    if (block.verdict.status === "rejected" && this.release !== "everything") {
      if (this.release === "around") this.#skip(block.end);
      else this.#shut = true;
    }
    this.inBlock = this.#shut;
    this.delivered.midBlock &&= this.#shut;
    (this.#shut ? this.#heldBlocks : this.delivered.blocks).push(block);
    this.clear(block.end);
  }

  /** Releases no more until `finish`. */
  hold(): void {
    this.#shut ||= this.release !== "everything";
    this.inBlock ||= this.#shut;
  }

  /** A continuation has come to its tool calls with no block. Its prose only led up to them, as the consumer's did. */
  reachCalls(end: number): void {
    if (this.#seeking && this.delivered.text !== "") this.#skip(end);
    this.#seeking = false;
  }

  /** Releases all that is held. */
  finish(): void {
    this.#seeking = false;
    this.#shut = false;
    this.delivered.blocks.push(...this.#heldBlocks.splice(0));
    this.clear(this.cleared + this.#held.length);
  }

  #skip(end: number): void {
    if (end < this.cleared) return;
    this.#advance(end);
    this.from = end;
  }

  #advance(end: number): string {
    const text = this.#held.slice(0, end - this.cleared);
    this.#held = this.#held.slice(text.length);
    this.cleared = end;
    return text;
  }
}
