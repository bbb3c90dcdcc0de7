import { LANGUAGES } from "../languages/index.js";
import { FENCE_TAIL, mayOpenFence, possibleFenceLength } from "./fence.js";
import type { Form } from "./form.js";
import { findMarker, MARKER_TAIL, possibleMarkerLength } from "./markers.js";

/** A line that could still be code after this many characters is held until it ends. */
export const LOOKAHEAD = 96;

const SIGN = /[`<[{]/;

/** Follows a line outside any block as it arrives, and tells how much of it is sure to be prose. */
export class ProseLine {
  /** How many of the line's starts could open a block; -1 once one could not. */
  #viable = 0;
  #length = 0;
  /** The line has had a character that a fence or a marker starts with. Until then, none of it needs a closer look. */
  #hasSign = false;
  /** The end of the line since then, kept apart so that a long line is never copied again. */
  #tail = "";
  /** Where the first marker is. The line is held from there until it ends. */
  #marker: number | undefined;

  constructor(private readonly forms: readonly Form[]) {}

  get length(): number {
    return this.#length;
  }

  /** The length of the prose, provided that the line's start opens no block. */
  get safeLength(): number {
    const tail = this.#tail;
    if (!this.#hasSign) return this.#length;
    const unsure = Math.max(possibleFenceLength(tail.slice(-FENCE_TAIL)), possibleMarkerLength(tail));
    return this.#marker ?? this.#length - unsure;
  }

  /** Goes on to the next line. */
  reset(): void {
    this.#viable = this.#length = 0;
    this.#hasSign = false;
    this.#tail = "";
    this.#marker = undefined;
  }

  add(text: string): void {
    this.#length += text.length;
    this.#hasSign ||= SIGN.test(text);
    if (!this.#hasSign) return;
    const recent = this.#tail + text;
    this.#tail = recent.slice(-MARKER_TAIL);
    if (this.#marker !== undefined) return;
    // A marker at the very start of a full tail has been looked at, along with the character before it.
    const found = findMarker(recent, recent.length - text.length === MARKER_TAIL ? 1 : 0);
    if (found >= 0) this.#marker = this.#length - recent.length + found;
  }

  /** Tries each start of the line in turn, so that the answer cannot depend on where the chunks ended. */
  couldStartBlock(line: string): boolean {
    for (; this.#viable >= 0 && this.#viable < Math.min(line.length, LOOKAHEAD); this.#viable++) {
      const start = line.slice(0, this.#viable + 1);
      const mayOpen =
        mayOpenFence(start) ||
        LANGUAGES.some(({ unfenced }) => unfenced?.mayStart(start)) ||
        this.forms.some((form) => form.mayStart?.(start));
      if (!mayOpen) {
        this.#viable = -1;
        break;
      }
    }
    return this.#viable >= 0;
  }
}
