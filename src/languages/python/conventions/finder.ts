import type { Choice, Use } from "../../conventions.js";
import type { CodeChange, TextEdit } from "../../editing.js";
import type { Source } from "../../source.js";
import type { Observer } from "../facts/fact.js";
import type { Names } from "../syntax/names.js";

export interface FinderContext {
  source: Source;
  names: Names;
  /** Whether the code may be part of a file whose rest is not shown. */
  isPartial: boolean;
  /** Whether it is an edit's lines, whose last body may go on past them. */
  isFragment: boolean;
  isTestFile: boolean;
  use(use: Use): void;
}

/** Some related choices, and the observer that finds their uses. */
export interface Finder {
  choices: readonly Choice[];
  observe(context: FinderContext): Observer;
}

/** The rewrites of a use that has one candidate. */
export function oneChange(...edits: TextEdit[]): CodeChange[] {
  return [{ edits }];
}

/** A rewrite joins no lines into one that is longer than this, which is the default of Black and Ruff. */
export const LINE_WIDTH = 88;
