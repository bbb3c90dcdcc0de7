import type { Advice } from "../advice/advice.js";
import type { Verdict, Violation } from "../gate/verdict.js";
import type { Expectation } from "../style/table.js";
import type { Steering } from "./provider.js";

/** Attempts and blocks count from 1. Lines count from 1 within the block. */
interface InBlock {
  attempt: number;
  block: number;
}

/** Text for the consumer. Joined in order, these are the answer. */
export interface TextEvent {
  type: "text";
  text: string;
}

/** A simple statement, or the header of a compound one. The gate has not passed it yet. */
export interface StatementEvent extends InBlock {
  type: "statement";
  language: string;
  text: string;
  line: number;
  column: number;
  /** The number of bodies, such as a function's or a loop's, that the statement is inside. */
  depth: number;
  /** The named idioms that it settles. */
  patterns: string[];
}

/** How well the statement just announced fits the style model. */
export interface ScoreEvent extends InBlock {
  type: "score";
  line: number;
  /** The statement's state: an idiom, or its kind and shape. */
  pattern: string;
  probability: number;
  /** The style model's confidence in the block so far, from 0 to 1. */
  confidence: number;
  /** The likeliest patterns in its place. */
  expected: readonly Expectation[];
}

export interface AdviceEvent extends InBlock, Advice {
  type: "advice";
}

export interface ViolationEvent extends InBlock {
  type: "violation";
  violation: Violation;
}

export interface CodeBlock {
  /** As it was judged: without its fence and margin, and with LF line endings. */
  code: string;
  /** The fence's label if Guiderail does not know the language; empty if nothing tells. */
  language: string;
  filename?: string;
  /** The tool whose call holds it, or the name of the structured output. */
  tool?: string;
  verdict: Verdict;
}

export interface VerdictEvent extends InBlock, CodeBlock {
  type: "verdict";
}

/** A change that Guiderail made to rejected code before it went out. */
export interface Repair extends InBlock {
  /** A `fix` came from the rule, and a `mend` from the model. */
  step: "fix" | "mend";
  /** The rule that the code broke, and the line on which it did. */
  rule: string;
  line: number;
  /** The lines that were removed, and those that were added. */
  before: string;
  after: string;
}

/** Tells of a repair. This event comes between a block's `rejected` verdict and its new one. */
export interface RepairEvent extends Repair {
  type: "repair";
}

export interface RetryEvent {
  type: "retry";
  /** The attempt that starts now. */
  attempt: number;
  /** Empty if the prefix alone steers the model. */
  feedback: string;
  /** The start of the answer, if the attempt resumes from it; else empty. */
  prefix: string;
}

/** An attempt that has ended. Its text is as the model wrote it, so it may hold rejected code. */
export interface AttemptResult extends Steering {
  number: number;
  /** It continued an earlier attempt's text, which `text` then starts with. */
  resumed: boolean;
  text: string;
  verdict: Verdict;
  blocks: CodeBlock[];
}

export interface GuideResult {
  /** All that the consumer got. */
  text: string;
  /** The worst verdict of the answer's blocks. */
  verdict: Verdict;
  blocks: CodeBlock[];
  /** The fixes and mends in that code. */
  repairs: Repair[];
  attempts: AttemptResult[];
  /** The provider stopped before the model was done, as at a token limit. */
  cutOff: boolean;
}

export interface DoneEvent extends GuideResult {
  type: "done";
}

export type GuideEvent =
  | TextEvent
  | StatementEvent
  | ScoreEvent
  | AdviceEvent
  | ViolationEvent
  | VerdictEvent
  | RepairEvent
  | RetryEvent
  | DoneEvent;

export type Emit = (event: GuideEvent) => void;
