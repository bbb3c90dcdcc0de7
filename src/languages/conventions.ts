import type { CodeChange } from "./editing.js";
import type { Span } from "./source.js";

/** A choice that code makes again and again, and that a project may nearly always make in one way. */
export interface Choice {
  /** Lower-case words joined by hyphens, such as `quotes`. Models and configs store it, so it never changes. */
  id: string;
  /** A heading for it, such as "Quotes". */
  topic: string;
  /** The ways to make the choice, by name. Models store these names, so they never change. */
  ways: Readonly<Record<string, Way>>;
  /** What a model is asked for where no rewrite keeps behaviour. Without it, such a use stays a warning. */
  mend?: "statement" | "docstring" | "annotations";
  /** The context in the syntax chain whose states the ways list as `patterns`. Without it, they list idioms. */
  context?: string;
}

export interface Way {
  /** The way in words that can follow "uses", such as "double quotes". */
  words: string;
  /** One plain sentence for a contributor or a model, such as "Write strings in double quotes." */
  instruction: string;
  /** Whole, valid code that takes this way. The examples of one choice differ in nothing else. */
  example: string;
  /** It leaves something out, such as a docstring or a type. Nothing is ever removed to follow it. */
  isOmission?: boolean;
  /** The states or idioms that count as this way in a model that was trained before choices were counted. */
  patterns?: readonly string[];
}

/**
 * One place where code makes a choice. A place where the other ways are not open, such as a string that holds the other
 * quote, is no use. Its span is short, and starts on the line that a reader would point to.
 */
export interface Use extends Span {
  choice: string;
  way: string;
  /**
   * The changes that would make it take another way and keep its behaviour, each of them whole by itself. It is called
   * only after all of the code has been read.
   */
  rewrites?(way: string): readonly CodeChange[];
}
