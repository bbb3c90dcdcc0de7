import type { Emit } from "../events.js";
import type { Exchange } from "../provider.js";
import type { ReviewedBlock } from "../review/code-block.js";
import { isRejected } from "../review/reviewed-code.js";
import { type Delivered, nothingDelivered } from "./delivered.js";
import { HeldChunks } from "./held-chunks.js";
import type { Replacement } from "./replacements.js";
import { Rewrites } from "./rewrites.js";

/** What a holdback lets out before its attempt is accepted. */
export type Release =
  /** Everything goes as it arrives, judged or not. */
  | "everything"
  /** Whatever has passed goes, up to the first rejected block. */
  | "passed"
  /** Whatever has passed goes, and the rejected blocks are left out. */
  | "around"
  /** This is as `passed`, but starts at the first block that the consumer has not had. A retry is delivered so. */
  | "continuation"
  | "nothing";

interface HoldbackOptions<Chunk> {
  /** Takes a `text` event for all text that is released. */
  emit?: Emit;
  /** Slices and writes the provider's chunks. It is left out if the consumer wants no chunks. */
  exchange?: Exchange<Chunk>;
  /** How much of the attempt's text the consumer has already. That part is never added. */
  released?: number;
  choice?: number;
  /** The choices of one attempt share these, since they share its chunks. */
  rewrites?: Rewrites;
}

/**
 * The one owner of what may go out to the consumer. The pipeline tells it what each range of an attempt's text is, and
 * it releases that text, as `text` events and as the provider's own chunks. Offsets count in the attempt's text.
 */
export class Holdback<Chunk> {
  /** The text and the blocks that the consumer had before this attempt. */
  readonly earlierText: string;
  readonly earlierBlocks: readonly ReviewedBlock[];
  readonly #emit: Emit | undefined;
  readonly #choice: number;
  readonly #rewrites: Rewrites;
  readonly #chunks: HeldChunks<Chunk> | undefined;
  /** The text after `#released`. It is kept apart so that a long answer is never copied again. */
  #heldText = "";
  readonly #heldBlocks: ReviewedBlock[] = [];
  /** The text before this offset has gone out, or has been left out. */
  #released: number;
  /** The last text that was left out ends here. */
  #skipped: number;
  /** The text of the chunks so far ends here. */
  #endOfChunks: number;
  /** In a retry, the code of each earlier block that it has not repeated so far. */
  readonly #mayBeRepeated: string[];
  #repeatedBlocks = 0;
  /** A retry has not yet reached the block at which it joins what the consumer has. */
  #isSeekingJoin: boolean;
  /** Nothing more goes out unless the attempt is accepted. */
  #isShut: boolean;
  /** Text is held because of a code block, and not merely because its last few characters might start one. */
  #isAtBlock = false;
  /** What has made every chunk from here on wait for the verdict on the whole answer. */
  #chunksWaitFor: "call" | "finish" | undefined;

  constructor(
    private readonly release: Release,
    private readonly delivered: Delivered,
    { emit, exchange, released = 0, choice = 0, rewrites = new Rewrites() }: HoldbackOptions<Chunk> = {},
  ) {
    this.earlierText = delivered.text;
    this.earlierBlocks = [...delivered.blocks];
    this.#emit = emit;
    this.#choice = choice;
    this.#rewrites = rewrites;
    this.#chunks = exchange && new HeldChunks(exchange, rewrites);
    this.#released = this.#skipped = this.#endOfChunks = released;
    this.#isSeekingJoin = release === "continuation";
    this.#mayBeRepeated = this.#isSeekingJoin ? delivered.blocks.map(({ report }) => report.code.trim()) : [];
    this.#isShut = release === "nothing";
  }

  /** The text before this offset can no longer be changed. */
  get released(): number {
    return this.#released;
  }

  /** How many blocks have been left out because the consumer had them already. */
  get repeatedBlocks(): number {
    return this.#repeatedBlocks;
  }

  /** The holdback of another choice. It releases nothing, since this one holds the chunks of every choice. */
  forChoice(choice: number): Holdback<Chunk> {
    return new Holdback("nothing", nothingDelivered(), { choice, rewrites: this.#rewrites });
  }

  get holdsChunks(): boolean {
    return this.#chunks?.isEmpty === false;
  }

  addText(text: string): void {
    this.#heldText += text;
  }

  /** Takes the chunk that carried the text that has been added since the chunk before it. */
  addChunk(chunk: Chunk): void {
    const start = this.#endOfChunks;
    this.#endOfChunks = this.#released + this.#heldText.length;
    // Text that shares a chunk with a tool call cannot go out before the call does.
    if (this.#chunksWaitFor === "call" && this.#endOfChunks > start) this.holdRest();
    this.#chunks?.add(chunk, start, this.#endOfChunks, this.#chunksWaitFor !== undefined);
  }

  /** From the next chunk on, chunks wait for the verdict on the whole answer. */
  holdChunks(cause: "call" | "finish"): void {
    if (this.#chunksWaitFor !== "call") this.#chunksWaitFor = cause;
  }

  /** No more text goes out unless the attempt is accepted. */
  holdRest(): void {
    this.#isShut ||= this.release !== "everything";
    this.#isAtBlock ||= this.#isShut;
  }

  /** The text up to `end` has arrived, and has not been judged. */
  markArrived(end: number): void {
    if (this.release === "everything") this.markSafe(end);
  }

  /** The text up to `end` holds nothing that could be rejected. */
  markSafe(end: number): void {
    if (!this.#isFlowing || end <= this.#released) return;
    const start = this.#released;
    const written = this.#takeText(end);
    const text = this.#rewrites.applyToText(this.#choice, written, start);
    this.delivered.text += text;
    if (text !== "") this.#emit?.({ type: "text", text });
  }

  /** The statements up to `end` can no longer be rejected, though their block is still open. */
  markSafeStatements(end: number): void {
    if (this.#mayBeRepeated.length > 0) return;
    if (this.#isFlowing && end > this.#released) this.delivered.endsInBlock = true;
    this.markSafe(end);
  }

  /** The open block has no rules to pass, and has arrived up to `end`. It waits only if it may be a repeat. */
  markExempt(end: number): void {
    if (this.#mayBeRepeated.length === 0) this.markSafe(end);
  }

  startBlock(): void {
    this.#isAtBlock = true;
  }

  /** What began as a block has ended at `end` with no code in it, so it is prose. */
  cancelBlock(end: number): void {
    this.#isAtBlock = this.#isShut;
    this.markSafe(end);
  }

  endBlock(block: ReviewedBlock): void {
    // A model that is asked for one block often repeats those before it, ahead of the new block or after it.
    const repeated = this.#mayBeRepeated.indexOf(block.report.code.trim());
    if (repeated >= 0) {
      this.#mayBeRepeated.splice(repeated, 1);
      this.#repeatedBlocks += block.pieces.length;
      if (this.#isSeekingJoin) this.#skipTo(block.end);
      else if (block.start >= this.#released) this.replace({ start: block.start, end: block.end, text: "" });
      this.#isAtBlock = !this.#isFlowing;
      this.markSafe(block.end);
      return;
    }
    if (this.#isSeekingJoin) this.#joinAt(block);
    this.#isSeekingJoin = false;
    if (isRejected(block) && this.release !== "everything") {
      const { start, marker } = block.opening;
      const openFence = start < block.start && start < this.#released ? marker : "";
      if (this.release !== "around") this.#isShut = true;
      else if (openFence) this.replace({ start: block.start, end: block.end, text: `${openFence}\n` });
      else this.#skipTo(block.end);
      if (openFence && this.#isShut) this.delivered.openFence = openFence;
    }
    this.#isAtBlock = this.#isShut;
    this.delivered.endsInBlock &&= this.#isShut;
    (this.#isShut ? this.#heldBlocks : this.delivered.blocks).push(block);
    this.markSafe(block.end);
  }

  /** The tool calls start at `offset`. They go out together or not at all, so that a retry cannot run one twice. */
  startCalls(offset: number, insideBlock: boolean): void {
    if (!insideBlock) {
      // The prose of a retry that has had no block only led up to its calls, as the prose that the consumer has did.
      if (this.#isSeekingJoin && this.delivered.text !== "") this.#skipTo(offset);
      this.#isSeekingJoin = false;
    }
    this.holdRest();
  }

  /** Makes other text go out in place of a range that is still held. */
  replace(replacement: Replacement): void {
    const { start, end } = replacement;
    if (start < this.#released || end <= start || end > this.#released + this.#heldText.length) {
      throw new RangeError(`The text from ${start} to ${end} is not held, so it cannot be replaced.`);
    }
    this.#rewrites.addToText(this.#choice, replacement);
  }

  /** Makes other text go out in place of a range of a call's arguments, which are held until the attempt is accepted. */
  replaceInCall(key: string, original: string, replacement: Replacement): void {
    this.#rewrites.addToCall(this.#choice, key, original, replacement);
  }

  /** Moves to `out` the chunks whose text has been released. */
  flush(out: Chunk[]): void {
    this.#moveChunks(out, this.release === "everything");
  }

  /** The attempt is accepted, so all that is still held goes out. */
  releaseAll(out: Chunk[]): void {
    this.#isSeekingJoin = false;
    this.#isShut = false;
    this.delivered.blocks.push(...this.#heldBlocks.splice(0));
    this.markSafe(this.#released + this.#heldText.length);
    this.#moveChunks(out, true);
  }

  /** A retry goes out from this block's own fence, so any fence that the consumer's text ends in is closed first. */
  #joinAt(block: ReviewedBlock): void {
    const { openFence } = this.delivered;
    this.#skipTo(block.opening.start);
    if (!openFence) return;
    const start = this.#released;
    this.replace({ start, end: start + 1, text: `${openFence}\n${this.#heldText[0]}` });
    if (!isRejected(block)) this.delivered.openFence = undefined;
  }

  get #isFlowing(): boolean {
    return !this.#isSeekingJoin && !this.#isShut;
  }

  #moveChunks(out: Chunk[], all: boolean): void {
    this.#chunks?.moveTo(out, {
      from: this.#skipped,
      to: this.#released,
      all,
      textless: this.#isFlowing,
      splits: this.#isAtBlock,
      dropsEarlier: this.release === "continuation",
    });
  }

  #skipTo(end: number): void {
    if (end < this.#released) return;
    this.#takeText(end);
    this.#skipped = end;
  }

  #takeText(end: number): string {
    const text = this.#heldText.slice(0, end - this.#released);
    this.#heldText = this.#heldText.slice(text.length);
    this.#released = end;
    return text;
  }
}
