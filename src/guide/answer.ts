import { LIMITS, overLimit } from "../limits.js";
import { BlockFinder, type Segment } from "../stream/blocks.js";
import { BlockReview, Precedent, type ReviewedBlock } from "./block-review.js";
import { Calls } from "./calls.js";
import type { Delivery } from "./delivery.js";
import type { Settings } from "./options.js";
import type { CallPart } from "./provider.js";
import type { Opening } from "./resumes.js";
import type { Trace } from "./trace.js";

type Step = Segment | { type: "calls"; end: number };

export interface AnswerPlan {
  attempt: number;
  /** When to stop reading once code is blocked, if it is not to be resumed. */
  stop: Settings["stop"] | "never";
  /** Release each statement as it is cleared. */
  statements: boolean;
  /** Whether blocked code would be resumed from its fault. */
  resumes(trace: Trace, block: number): boolean;
  opening: Opening | undefined;
  /** The name of the structured output that the text is. */
  structured: string | undefined;
}

/** The pipeline for one text of one attempt: text -> code blocks -> statements, scores and verdicts -> delivery. */
export class Answer {
  text = "";
  /** Those in its text. */
  readonly blocks: ReviewedBlock[] = [];
  calls: Calls | undefined;
  /** A block was rejected and the rest is not worth reading. `text` then ends where the reading did. */
  stopped = false;
  /** Set once the provider has said why the text ends. */
  ending: "complete" | "cut-off" | undefined;
  readonly #finder = new BlockFinder((segment) => this.#segments.push(segment));
  #segments: Step[] = [];
  #next = 0;
  /** The characters in its tool calls' arguments. */
  #inCalls = 0;
  readonly #precedent: Precedent;
  #review: BlockReview | undefined;

  /** The segment at hand is a part of the opening that an earlier attempt has told of. */
  #retelling = false;
  /** Once blocked code has been read past, nothing after it is resumed from. */
  #resumable = true;
  readonly #settings: Settings;

  constructor(
    private readonly plan: AnswerPlan,
    readonly delivery: Delivery,
    settings: Settings,
  ) {
    this.#precedent = new Precedent(delivery.earlier);
    const { opening } = plan;
    const { onEvent } = settings;
    this.#settings =
      opening && onEvent ? { ...settings, onEvent: (event) => this.#retelling || onEvent(event) } : settings;
    if (!opening) return;
    this.text = opening.text.slice(0, opening.released);
    this.#finder.feed(this.text);
  }

  /** The number of the block that is open, or was rejected. A resume goes on with the same numbers. */
  get blockNumber(): number {
    const { blocks, plan, delivery } = this;
    const passed = this.stopped ? blocks.filter(({ verdict }) => verdict.status !== "rejected").length : blocks.length;
    return (plan.opening ? delivery.earlier.length : 0) + passed + 1;
  }

  feed(text: string): void {
    if (this.stopped) return;
    this.text += text;
    this.delivery.receive(text);
    this.#checkHeld();
    if (this.#settings.mode === "off") this.delivery.received(this.text.length);
    else if (this.plan.structured === undefined) this.#finder.feed(text);
    else {
      this.delivery.received(this.text.length);
      this.call("", { name: this.plan.structured, text, form: "output" });
    }
  }

  gap(): void {
    if (!this.stopped && this.text !== "") this.#finder.pause();
  }

  call(key: string, part: CallPart): void {
    if (this.stopped || this.#settings.mode === "off") return;
    this.#resumable = false;
    if (part.form !== "output") this.#inCalls += part.text?.length ?? 0;
    this.#checkHeld();
    if (!this.calls) {
      this.#finder.pause();
      this.#segments.push({ type: "calls", end: this.text.length });
      const opening = this.#segments.filter(({ type }) => type === "open").length + Number(this.#review !== undefined);
      this.calls = new Calls(this.plan, this.blockNumber + opening, this.#settings);
    }
    this.calls.add(key, part);
  }

  end(): void {
    if (!this.stopped) this.#finder.end(this.ending === "cut-off");
  }

  /** Judges all that has been fed. It returns a promise only if a rule has to wait. */
  judge(): Promise<void> | undefined {
    while (this.#next < this.#segments.length && !this.stopped) {
      const waiting = this.#take(this.#segments[this.#next++] as Step);
      if (waiting) return waiting.then(() => this.judge());
    }
    this.#segments = [];
    this.#next = 0;
    return this.stopped ? undefined : this.calls?.judge();
  }

  #checkHeld(): void {
    const held = this.text.length - this.delivery.cleared + this.#inCalls;
    if (held > LIMITS.heldText) throw overLimit("heldText", "The text that is held back");
  }

  #take(segment: Step): Promise<void> | undefined {
    const review = this.#review as BlockReview;
    const { opening } = this.plan;
    this.#retelling = opening !== undefined && "end" in segment && segment.end <= opening.told;
    switch (segment.type) {
      case "received":
        this.delivery.received(segment.end);
        break;
      case "calls":
        if (!this.#review) this.delivery.reachCalls(segment.end);
        this.delivery.hold();
        break;
      case "prose":
        this.delivery.clear(segment.end);
        break;
      case "open":
        if (this.blocks.length >= LIMITS.blocks) throw overLimit("blocks", "The answer");
        this.#review = new BlockReview(
          segment,
          { attempt: this.plan.attempt, block: this.blockNumber },
          this.#precedent,
          this.#settings,
        );
        this.delivery.inBlock = true;
        break;
      case "code":
        review.trace.line(segment.start, segment.end);
        review.line(segment.text);
        if (review.exempt) this.delivery.clear(segment.end);
        else if (!review.doomed && this.plan.statements) this.delivery.clearStatements(review.cleared);
        else if (review.doomed && (this.plan.stop === "early" || this.#resumes(review.trace))) {
          this.#retelling = false;
          this.#settle(review.abandon(segment.end));
        }
        break;
      case "close": {
        const block = review.close(segment.end, segment.tail);
        if (block instanceof Promise) return block.then((settled) => this.#settle(settled));
        this.#settle(block);
      }
    }
    return undefined;
  }

  #resumes(trace: Trace): boolean {
    this.#resumable &&= this.plan.resumes(trace, this.blockNumber);
    return this.#resumable;
  }

  #settle(block: ReviewedBlock): void {
    const stops = block.verdict.status === "rejected" && (this.plan.stop !== "never" || this.#resumes(block.trace));
    this.#review = undefined;
    this.blocks.push(block);
    this.#precedent.add(block);
    this.delivery.settle(block);
    if (!stops) return;
    this.stopped = true;
    this.text = this.text.slice(0, block.end);
  }
}
