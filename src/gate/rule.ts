import type { Language, Outline, Params, RawViolation, StyleSink } from "../languages/language.js";
import type { Source } from "../languages/source.js";
import type { ChosenWays } from "../style/conventions.js";
import type { Reading } from "../style/departures.js";
import type { Scoring } from "../style/rank.js";
import type { RuleDefinition } from "./config/shapes.js";
import type { DepartureNote } from "./departure-notes.js";
import type { Severity } from "./verdict.js";

/** Whole, valid code. */
export interface CheckedCode {
  language: Language;
  source: Source;
  outline: Outline;
  filename: string | undefined;
  reading: Reading;
}

/** An edit's two sides: the whole file if it is known, or else the texts that it takes out and puts in. */
export interface EditSides {
  language: Language;
  filename: string | undefined;
  before: Source;
  after: Source;
}

export interface RawRuleViolation extends RawViolation {
  /** The violation is only a warning, whatever the rule's severity. */
  mild?: boolean;
  departure?: DepartureNote;
}

export interface StyleListener {
  sink: StyleSink;
  violations(code: CheckedCode): RawRuleViolation[];
}

/** What a rule's `replace_with` needs of a check whose violations are exact pieces of text. */
export interface Matches {
  /** The placeholders that a match fills. */
  names: readonly string[];
  /** Finds the violations again, without waiting. Each comes with any further matches that it stands for. */
  find(source: Source, language: Language): RawViolation[][];
}

/** A rule's `check`, ready to run. */
export interface Check {
  /** It asks something of a file as a whole, such as a header, which a usage snippet need not have. */
  wholeFile: boolean;
  /** What it finds in a few lines may be put right by the lines around them. */
  needsContext?: boolean;
  /** It parses the code with a parser of its own, so an excerpt must be made whole for it. */
  parsesCode?: boolean;
  /** All its violations are warnings. */
  mild?: boolean;
  /** A fact that the language reports while it reads, as soon as a statement settles it. */
  fact?: string;
  /** Judges each line by itself. It is given the lines from index `from` on. */
  lines?(source: Source, from: number): RawViolation[];
  /** Loads what it needs, and refuses a mistake that only then shows. */
  prepare?(): Promise<void>;
  /** Follows the style chains in the reader's one walk, and reports at the end. */
  listen?(language: Language): StyleListener | undefined;
  /** What a style check scores by. */
  scoring?: Scoring;
  /** The check about conventions has this: the ways that the config sets or switches off. */
  chosenWays?: ChosenWays;
  /** Tells the check which rules are in force beside its own. */
  joins?(ruleSet: RuleSet): void;
  matches?: Matches;
  /** Runs when the code is complete. */
  run?(code: CheckedCode): RawRuleViolation[] | Promise<RawRuleViolation[]>;
  /** Runs on an edit's new text or on code that was cut off, and reports only what the rest could not put right. */
  runOnPart?(code: CheckedCode): Promise<RawRuleViolation[]>;
  /** Runs only on an edit. Its violations are placed in the new side. */
  compare?(sides: EditSides): RawViolation[];
}

export interface Rule {
  id: string;
  severity: Severity;
  /** The rule's severity in code that is for no file, if that differs from its usual one. */
  inSnippets?: Severity;
  languages: readonly string[];
  check: Check;
  params: Params;
  message: string;
  fix: string;
  steer?: RuleDefinition["steer"];
  /** What a model is asked for to mend a violation, if not the statement again. `false` rules a mend out. */
  mend?: RuleDefinition["mend"];
  /** The text that takes the place of a violation, with placeholders. */
  replaceWith?: string;
}

/** The rules that are in force for some code. */
export interface RuleSet {
  name: string;
  version: string;
  rules: readonly Rule[];
  /** The languages that at least one of the schema's rules, in force or not, is for. */
  languages: ReadonlySet<string>;
}

/** Part of every schema, and not to be switched off: code that does not parse cannot be checked for anything else. */
export const VALID_SYNTAX: Omit<Rule, "languages"> = {
  id: "valid-syntax",
  check: { wholeFile: false },
  severity: "block",
  params: {},
  message: "SyntaxError: {reason}",
  fix: "Correct the syntax at line {line}, so that the code compiles as it is written.",
};

/** Whether the check has to see all of the code before it can report. */
export function needsWholeCode({ run, listen, wholeFile }: Check): boolean {
  return Boolean(run || listen || wholeFile);
}
