import type { CodeChange } from "./editing.js";
import type { Span } from "./source.js";

/** Some code with LF line endings, and the places in it that one fact has reported. */
export interface FaultyCode {
  code: string;
  filename: string | undefined;
  faults: readonly Span[];
}

/** A change, and the faults that it puts right. They are the same objects that the fixer was given. */
export interface FaultFix {
  faults: readonly Span[];
  change: CodeChange;
}

/** Fixes the faults of one fact. It leaves out each fault whose fix could change what the code is meant to do. */
export type Fixer = (faulty: FaultyCode) => FaultFix[];
