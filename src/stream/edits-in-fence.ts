import { MAY_BE_SEARCH, REPLACE, SEARCH } from "./edit-markers.js";
import type { Body, Reading } from "./form.js";

/** The body of a fence of any kind. */
export interface Fenced extends Body {
  /** Whether the code so far ends inside a string. */
  readonly isInString: boolean;
  /** The line without the fence's margin. */
  content(line: string): string;
  /** Whether the line is a closing fence and nothing else. */
  isClosing(line: string): boolean;
}

/** Keeps a fence open across the search/replace edits in it, whose text may have fences of its own. */
export class EditsInFence implements Body {
  #isInEdit = false;
  /** The open edit has had a line that closes the fence, unless a REPLACE marker is still to come. */
  #mayHaveClosed = false;

  constructor(private readonly fence: Fenced) {}

  take(line: string): Reading {
    const { fence } = this;
    if (!this.#isInEdit) {
      this.#isInEdit = MAY_BE_SEARCH.test(line) && SEARCH.test(fence.content(line)) && !fence.isInString;
      if (!this.#isInEdit) return fence.take(line);
    }
    const text = fence.content(line);
    if (this.#mayHaveClosed && SEARCH.test(text)) return { type: "closed-earlier" };
    const beforeFence = /^(.*(?:REPLACE|UPDATED))(?:`{3,}|<\/\w+>)\s*$/.exec(text)?.[1];
    if (beforeFence && REPLACE.test(beforeFence)) return { type: "closing", code: beforeFence };
    this.#isInEdit = !REPLACE.test(text);
    this.#mayHaveClosed = this.#isInEdit && (this.#mayHaveClosed || fence.isClosing(line));
    return { type: this.#mayHaveClosed ? "undecided" : "code", text };
  }
}
