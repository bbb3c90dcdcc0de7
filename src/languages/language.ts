import type { Choice, Use } from "./conventions.js";
import type { Editing } from "./editing.js";
import type { Completion } from "./excerpts/completion.js";
import type { Fixer } from "./fixer.js";
import type { Project } from "./project.js";
import type { Source, Span } from "./source.js";

/** All that the rest of Guiderail knows about a programming language. */
export interface Language {
  name: string;
  /** Lower-case fence labels, such as `py`. */
  labels: readonly string[];
  /** File name endings, with the dot. */
  extensions: readonly string[];
  /** The names of the facts that rules can ask this language for. */
  facts: readonly string[];
  /** The facts whose violations in a fragment could be put right by the code around it. */
  contextFacts: readonly string[];
  /** Its tree-sitter grammars in `dist/grammars`, which only `query` rules load. The next is tried if one cannot parse. */
  grammars: readonly string[];
  /** Without it the language is only gated: its code is never trained on, scored or advised on. */
  style?: LanguageStyle;
  read(options: ReadOptions): CodeReader;
  /** Whether a first line of code gives the language away. `undefined` for a blank line or a comment. */
  opens(line: string): boolean | undefined;
  /** Whether a whole block with no label is in this language. */
  recognizes(lines: readonly string[]): boolean;
  /** For a language whose strings can hold a fence: takes more lines, and tells whether they end inside a string. */
  followStrings?(): (lines: readonly string[]) => boolean;
  /** For a line from the middle of a statement, such as a dictionary's entry: code that would lead up to it. */
  leadIn(line: string): string | undefined;
  /** What it takes to repair its code in place. Without it, rejected code is only ever written again. */
  editing?: Editing;
  /** The fixes that need no model, by the name of the fact whose violations they put right. */
  fixers?: Readonly<Record<string, Fixer>>;
  /** How its tests are written. Without it, an edit to a test is not compared with what it replaces. */
  tests?: TestSyntax;
  /** How to find this language in prose that has no fence. */
  unfenced?: UnfencedCode;
}

/** Each pattern is tried on a line without its indentation. */
export interface TestSyntax {
  /** A line that switches a test off, or lets it fail. */
  skip: RegExp;
  /** The first line of an assertion. */
  assertion: RegExp;
}

/** What scoring and advice need of a language. One that has this also has a bundled model, `models/<name>.json`. */
export interface LanguageStyle {
  idioms: readonly Idiom[];
  /** The choices that a project may have a convention for. */
  choices: readonly Choice[];
  /** The keyword that starts a statement in this semantic state, if one always does. */
  keywordOf(state: string): string | undefined;
  /** The keywords that code can do without, and that may therefore be biased for a whole request. */
  optionalKeywords: readonly string[];
}

export interface ReadOptions {
  /** Code from a chat answer, which may be indented as a whole, or be a transcript or a notebook cell. */
  snippet?: boolean;
  /** Lines from the middle of a file: a statement may stand where only its missing surroundings would allow it. */
  fragment?: boolean;
  /** The code may be an excerpt, have holes or be printed output. It is valid if some ordinary reading makes it so. */
  excerpt?: boolean;
  /** The code is run as a notebook's cell is, where `await` needs no function. */
  topLevelAwait?: boolean;
  /** Picks the dialect, if the language has several. */
  filename?: string;
  /** Nothing is wanted before `end`, so the reader may leave its work until then. */
  atOnce?: boolean;
  /** Names that earlier blocks of the same answer define. */
  knownNames?: ReadonlySet<string>;
  /** The project that the code is for. Without it, nothing is said of packages and local modules. */
  project?: Project;
  facts?: readonly FactRequest[];
  /** Receives each statement's transitions just before `onStatement` is called for it. */
  style?: StyleSink;
  /** Receives each use of one of the language's `choices`, in any order, by the time that `end` returns. */
  onUse?(use: Use): void;
  onStatement?(statement: Statement): void;
  /** Called at most once. No statement follows it. */
  onSyntaxError(error: RawViolation): void;
  /** Called for each header in an excerpt that has no body. */
  onOutline?(header: RawViolation): void;
}

/** Takes code a line at a time, and parses each statement once. */
export interface CodeReader {
  /** The code as it was judged. */
  readonly source: Source;
  line(text: string): void;
  end(): void;
  /** Ends code that was interrupted inside the line `tail`: what is merely missing is no violation. */
  cutOff(tail: string): void;
  /** The first offset at which a blocking fact may yet report, or where a statement still lacks its body. */
  pending(): number;
  outline(): Outline;
  /** After `end`, for an excerpt that does not parse as it stands: whole code that holds it, if any can be made. */
  completion?(): Completion | "impossible" | undefined;
}

export interface Outline {
  /** What the code defines at its top level. */
  names: Iterable<string>;
  functions: readonly string[];
  classes: readonly string[];
  imports: number;
  /** The line on which the last top-level import ends; 0 if there is none. */
  endOfImports: number;
}

export interface Statement extends Span {
  /** The number of enclosing bodies. */
  depth: number;
}

/** Where code breaks a rule, before the rule gives it a message and a severity. */
export interface RawViolation extends Span {
  /** The values of the placeholders in the rule's message. */
  values?: Readonly<Record<string, string>>;
  steer?: Steer;
}

/** How a model that continues the code can be led past a violation. */
export interface Steer {
  /** The code is kept up to this offset. */
  at: number;
  /** What to write from there, for the model to go on from. */
  text?: string;
  /** Tokens that the model must not write. */
  suppress?: readonly string[];
  /** The code is complete without what follows `at`. */
  close?: boolean;
}

export type Params = Readonly<Record<string, unknown>>;

/** The parameters of a rule that facts read. The gate has checked their types. */
export interface FactParams {
  value?: string;
  required_substrings?: readonly string[];
  decorator_pattern?: readonly string[];
  /** An integer is a `bigint`, so that `1` and `1.0` differ. */
  safe_values?: readonly unknown[];
  safe_contexts?: readonly string[];
  min_count?: number;
}

export interface FactRequest {
  name: string;
  params: FactParams;
  blocking: boolean;
  report(raw: RawViolation): void;
}

/** Where a language sends the steps of its two Markov chains. No state may hold text from the code. */
export interface StyleSink {
  /** A choice made inside a statement, in its context, nearest first. */
  syntax(state: string, parent: string, second: string, third: string, at: number): void;
  /** A statement's state, after the states before it, nearest first. */
  semantic(state: string, previous: string, second: string, third: string, at: number): void;
  /** A named idiom that the current statement settles. */
  idiom(name: string, span: Span): void;
  /** An outermost function starts or has ended. Confidence is calibrated on the code between two such calls. */
  boundary(): void;
}

/** A named way of writing something. */
export interface Idiom {
  name: string;
  description: string;
  example: string;
  /** Code that resembles the example and is not this idiom. */
  lookAlike: string;
}

export interface UnfencedCode {
  /** Whether a line that begins like this could start code. Once false, it is false for every longer start. */
  mayStart(start: string): boolean;
  /**
   * Judges a run of lines, one a call. `code` and `prose` speak for the lines since the last `code`, this one
   * included; `prose` also ends the run.
   */
  scan(): (line: string) => "code" | "prose" | "undecided";
}
