import { isBlocking, type Violation } from "../../gate/verdict.js";
import { fenced } from "../../markdown.js";
import type { Hint } from "../../style/departures.js";
import type { Delivered } from "../deliver/delivered.js";
import type { AttemptResult, CodeBlock } from "../events.js";

const MOST_VIOLATIONS = 30;
const LONGEST_QUOTE = 200;
const LONGEST_CODE = 40_000;

export interface FeedbackSubject {
  attempts: readonly AttemptResult[];
  /** The model has been asked once already, and replied with no code. */
  lostCode: boolean;
  /** It is set if the retry has to continue what the consumer already has. */
  delivered: Delivered | undefined;
  /** How the rejected code departs from the codebase's conventions. */
  hints: readonly Hint[];
  /** The tool calls of the last attempt, none of which was run. */
  calls: readonly { name: string; text: string }[];
}

/** Writes the message that asks for a retry. */
export function writeFeedback({ attempts, lostCode, delivered, hints, calls }: FeedbackSubject): string {
  const latest = attempts.at(-1) as AttemptResult;
  const parts = ["An automatic check rejected the code in your answer."];
  if (delivered?.blocks.length) {
    parts.push("The reader already has this part of the answer:", fenced(delivered.text.trimEnd(), "markdown"));
  }
  for (const block of latest.blocks.filter(({ verdict }) => verdict.status === "rejected"))
    parts.push(...describeBlock(block));

  const current = new Set(latest.verdict.violations.map(({ message }) => message));
  const earlier = attempts
    .slice(0, -1)
    .flatMap(({ verdict }) => verdict.violations)
    .filter((violation) => isBlocking(violation) && !current.has(violation.message))
    .map(({ rule, message }) => `- [${rule}] ${message}`);
  if (earlier.length > 0) {
    parts.push(
      `Earlier attempts were rejected for these. Do not bring them back:\n${[...new Set(earlier)].slice(0, MOST_VIOLATIONS).join("\n")}`,
    );
  }
  if (hints.length > 0)
    parts.push(`While you are at it:\n${hints.map(({ line, message }) => `- Line ${line}: ${message}`).join("\n")}`);
  if (lostCode) parts.push("Your last reply held no code and no tool call, so the work is not done yet.");
  if (calls.length > 0) {
    const made = calls.map(
      ({ name, text }) => `- ${name} ${text.slice(0, LONGEST_QUOTE)}${text.length > LONGEST_QUOTE ? "..." : ""}`,
    );
    parts.push(
      `None of your tool calls was run:\n${made.join("\n")}`,
      "Make all of them again, with the code corrected. Do not mention this check.",
    );
  } else if (delivered) {
    parts.push(
      "Reply with the corrected code block in full, followed by the rest of the answer. Repeat nothing that came before that block, and do not mention this check.",
    );
  } else {
    parts.push("Write the whole answer again with the code corrected, in the same format. Do not mention this check.");
  }
  return parts.join("\n\n");
}

/** The words that go with a resume whose prefix does not lead past the violation by itself. */
export function writeReminder({ verdict }: CodeBlock): string {
  const violations = verdict.violations.filter(isBlocking).slice(0, MOST_VIOLATIONS).map(describeViolation);
  return `An automatic check rejects code like this. Answer without it, and do not mention the check.\n\n${violations.join("\n")}`;
}

export function describeBlock({ code, language, filename, verdict }: CodeBlock, longest = LONGEST_CODE): string[] {
  // An edited file can be far longer than the edit, and each violation quotes its own line.
  const quoted = code.length > longest ? [] : [fenced(code.trimEnd(), language)];
  const blocking = verdict.violations.filter(isBlocking);
  const lines = blocking.slice(0, MOST_VIOLATIONS).map(describeViolation);
  if (blocking.length > MOST_VIOLATIONS) lines.push(`- and ${blocking.length - MOST_VIOLATIONS} more`);
  return [`The rejected code${filename ? ` (${filename})` : ""}:`, ...quoted, `What to fix:\n${lines.join("\n")}`];
}

export function describeViolation({ line, rule, message, source, fix }: Violation): string {
  const quote = source.trim().slice(0, LONGEST_QUOTE);
  const details = [quote && `Code: ${quote}`, fix && `Fix: ${fix}`].filter(Boolean);
  return [`- Line ${line} [${rule}] ${message}`, ...details].join("\n").replaceAll("\n", "\n  ");
}
