import type { Editing } from "../../../languages/editing.js";
import { splitLines } from "../../../languages/source.js";
import { fenced } from "../../../markdown.js";
import type { CodeBlock } from "../../events.js";
import { describeViolation } from "../feedback.js";
import type { Question } from "./questions.js";

/** An edited file can be far longer than the edit, so only this many lines on each side of the question are shown. */
const CONTEXT_LINES = 300;

const WORDINGS: Readonly<Record<Question["reply"], string>> = {
  statement:
    "Reply with one code fence that holds only the lines to put in their place. Put any new import at the top of that fence. Keep every name and signature, and leave out the rest of the code. Only if the whole block has to change, write it in full, followed by the rest of your answer.",
  docstring:
    "In one short sentence, what does `{function_name}` do? Start with a verb. Reply with that sentence only, and no code.",
  annotations:
    "What types do the parameters and the result have? Replace each TYPE in this signature, and answer with the signature alone:",
};

/** The message that asks one question. The code comes first, so that questions about it share a cached prefix. */
export function writeQuestion(
  report: CodeBlock,
  question: Question,
  editing: Editing,
  objection: string | undefined,
): string {
  const { code, language, filename } = report;
  const { first, last, reply, violations } = question;
  const lines = splitLines(code);
  const shown = lines.slice(Math.max(0, first - 1 - CONTEXT_LINES), last + CONTEXT_LINES).join("\n");
  const offending = lines.slice(first - 1, last).join("\n");
  const line = violations[0]?.line ?? first;
  const name = /([\p{L}\p{N}_$]+)\s*[([]/u.exec(lines[line - 1] ?? "")?.[1] ?? "the function";
  // Small models answer the word "rejected" by writing all of the code again.
  const parts = [`Your code${filename ? ` (${filename})` : ""}:`, fenced(shown, language)];
  if (reply === "statement") {
    parts.push(`What to fix:\n${violations.map(describeViolation).join("\n")}`);
    parts.push(
      first === last ? `This is line ${first}:` : `These are lines ${first} to ${last}:`,
      fenced(offending, language),
    );
  }
  if (question.mayDelete) parts.push("An empty code fence deletes the lines.");
  if (objection) parts.push(`An earlier reply was refused, because ${objection}.`);
  parts.push((question.wording ?? WORDINGS[reply]).replaceAll("{function_name}", () => name));
  if (reply === "annotations") parts.push(`\`${editing.headerWithBlanks?.(code, line) ?? offending}\``);
  return parts.join("\n\n");
}
