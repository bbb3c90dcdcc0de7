import { departureOf } from "../../gate/departure-notes.js";
import type { SteeredViolation } from "../../gate/steered-violation.js";
import type { Language, Statement } from "../../languages/language.js";
import type { Source } from "../../languages/source.js";
import type { Scorer } from "../../style/scorer.js";
import type { CodeBlock, Repair } from "../events.js";
import type { Settings } from "../options.js";
import type { Workspace } from "./workspace.js";

/** The attempt and the code block that an event is about. Both count from 1. */
export interface Place {
  attempt: number;
  block: number;
}

/** Code as its language's reader has read it. */
export interface ParsedCode {
  language: Language;
  source: Source;
}

/** A statement that has just been parsed. The scorer, if there is one, has been shown its patterns. */
export interface ReadStatement extends ParsedCode {
  statement: Statement;
  place: Place;
  scorer: Scorer | undefined;
  /** The tokens that the rejections so far rule out, those of this statement included. Each is listed once. */
  suppressed: readonly string[];
}

/** What every review needs from the pipeline that runs it. */
export interface ReviewContext {
  settings: Settings;
  workspace: Workspace;
  /** The code is kept out of the log, as it is only a draft in the model's reasoning, or a repair on trial. */
  isDraft?: boolean;
  /** Nothing waits for a single statement, so whole code is read in one go, which is quicker, and none is told of. */
  atOnce?: boolean;
  /** It is called for each statement, before the statement's violations are announced. */
  onStatement(read: ReadStatement): void;
}

/** A piece of code that has had its verdict, whether it came from the answer's text or from a tool call. */
export interface ReviewedCode {
  /** What events and results show of it. */
  report: CodeBlock;
  place: Place;
  /** The code is an edit of a file, and not whole code. */
  isEdit?: boolean;
  /** For an edit whose file is not known: the text that it replaces. The report's code is then only its new text. */
  replaces?: string;
  /** If the code is an edit, this is what the code in its report was before the edit. */
  beforeEdit?: string;
  /** The fixes and mends that have made it what it is. */
  repairs?: readonly Repair[];
  /** It is missing if the code was not read statement by statement, as with an edit or an unknown language. */
  parsed?: ParsedCode;
  /** The violations that reject it, if it was read statement by statement. */
  rejections: readonly SteeredViolation[];
  /** The names that it defines, which later blocks of the answer may use. */
  names: readonly string[];
}

export function isRejected({ report }: ReviewedCode): boolean {
  return report.verdict.status === "rejected";
}

/** Emits the events of code that was judged in one go, and not statement by statement. */
export function announce(report: CodeBlock, place: Place, { onEvent }: Settings): ReviewedCode {
  for (const violation of report.verdict.violations) onEvent?.({ type: "violation", ...place, violation });
  onEvent?.({ type: "verdict", ...place, ...report });
  return { report, place, rejections: [], names: [] };
}

export function departsFromConventions({ report }: ReviewedCode): boolean {
  return report.verdict.violations.some(departureOf);
}
