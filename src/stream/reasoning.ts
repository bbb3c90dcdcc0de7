import { BlockFinder, type Segment } from "./blocks.js";
import type { Form } from "./form.js";

const TAGS: readonly (readonly [opening: string, closing: string])[] = [
  ["<think>", "</think>"],
  ["<thinking>", "</thinking>"],
  ["<thought>", "</thought>"],
  ["<reasoning>", "</reasoning>"],
  ["<seed:think>", "</seed:think>"],
  ["[THINK]", "[/THINK]"],
  ["◁think▷", "◁/think▷"],
  ["<|begin_of_thought|>", "<|end_of_thought|>"],
  ["<|START_THINKING|>", "<|END_THINKING|>"],
];
const LONGEST_TAG = Math.max(...TAGS.map(([, closing]) => closing.length));
/** Text that opens with more white space than this opens with no tag. */
const LONGEST_LEAD = 64;

export type AnswerSegment =
  | Segment
  /** A segment of the reasoning, whose blocks are drafts unless it turns out to have been the answer. */
  | { type: "draft"; segment: Segment }
  /** The reasoning is over: at its closing tag, where the text broke off, or with the model's whole reply. */
  | { type: "reasoned"; ending: "closed" | "interrupted" | "reply" };

/**
 * Finds the blocks of an answer, and sets apart those in the reasoning that opens it. Anywhere else a reasoning tag is
 * ordinary text, so it cannot hide code from the gate.
 */
export class AnswerFinder {
  /** The finder of blocks is missing while the text so far may yet be the tag that opens reasoning. */
  #finder: BlockFinder | undefined;
  /** The tags that would close the reasoning. There are none outside it. */
  #closings: readonly string[] = [];
  /** The text that may be the start of a tag. */
  #tail = "";
  #received = 0;

  constructor(
    private readonly emit: (segment: AnswerSegment) => void,
    private readonly forms: readonly Form[],
    startsInReasoning: boolean,
  ) {
    if (startsInReasoning)
      this.#startReasoning(
        TAGS.map(([, closing]) => closing),
        0,
      );
  }

  feed(chunk: string): void {
    this.#received += chunk.length;
    if (!this.#finder) this.#open(this.#tail + chunk, false);
    else if (this.#closings.length > 0) this.#reason(chunk);
    else this.#finder.feed(chunk);
  }

  /** `cutOff` tells that the text stops short, as at a token limit. */
  end(cutOff: boolean): void {
    if (!this.#finder) this.#open(this.#tail, true);
    // Reasoning that stops inside a block has been cut off, whatever the provider says.
    this.#finder?.end(cutOff || this.#closings.length > 0);
    if (this.#closings.length > 0) this.#startAnswer(this.#received, cutOff ? "interrupted" : "reply");
  }

  /** The text breaks off for something else, such as a tool call. That ends any reasoning. */
  pause(): void {
    if (this.#received === 0) return;
    if (!this.#finder) this.#open(this.#tail, true);
    if (this.#closings.length > 0) {
      this.#finder?.end(false);
      this.#startAnswer(this.#received, "interrupted");
    } else this.#finder?.pause();
  }

  /** `written` is all of the text so far. */
  #open(written: string, isOver: boolean): void {
    const trimmed = written.trimStart();
    const lead = written.length - trimmed.length;
    const tags = lead > LONGEST_LEAD ? [] : TAGS;
    const [opening, closing] = tags.find(([tag]) => trimmed.startsWith(tag)) ?? [];
    if (opening && closing) {
      this.#startReasoning([closing], lead + opening.length);
      this.#reason(trimmed.slice(opening.length));
    } else if (!isOver && tags.some(([tag]) => tag.startsWith(trimmed))) {
      this.#tail = written;
      this.emit({ type: "received", end: this.#received });
    } else {
      const start = written.startsWith("\uFEFF") ? 1 : 0;
      this.#startAnswer(start).feed(written.slice(start));
    }
  }

  #reason(chunk: string): void {
    const text = this.#tail + chunk;
    const ends = this.#closings.filter((tag) => text.includes(tag)).map((tag) => text.indexOf(tag) + tag.length);
    const answer = text.slice(Math.min(text.length, ...ends));
    this.#tail = text.slice(-LONGEST_TAG);
    this.#finder?.feed(chunk.slice(0, chunk.length - answer.length));
    if (ends.length > 0) this.#startAnswer(this.#received - answer.length, "closed").feed(answer);
  }

  #startReasoning(closings: readonly string[], start: number): void {
    this.#closings = closings;
    this.#tail = "";
    const emit = (segment: Segment): void =>
      this.emit(segment.type === "received" ? segment : { type: "draft", segment });
    this.#finder = new BlockFinder(emit, this.forms, start);
  }

  #startAnswer(start: number, ending?: "closed" | "interrupted" | "reply"): BlockFinder {
    this.#closings = [];
    if (ending) this.emit({ type: "reasoned", ending });
    this.emit({ type: "prose", end: start });
    this.#finder = new BlockFinder(this.emit, this.forms, start);
    return this.#finder;
  }
}
