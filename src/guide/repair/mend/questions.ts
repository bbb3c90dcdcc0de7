import { departureOf } from "../../../gate/departure-notes.js";
import { type Rule, VALID_SYNTAX } from "../../../gate/rule.js";
import { isBlocking, type Violation } from "../../../gate/verdict.js";
import type { Language } from "../../../languages/language.js";
import { readAll } from "../../../languages/read-all.js";
import { indentationOf, splitLines } from "../../../languages/source.js";
import type { CodeBlock } from "../../events.js";
import { mentions } from "../names.js";

/** A run of lines, from 1. `last` is included. */
export interface Lines {
  first: number;
  last: number;
}

/** One narrow thing to ask the model about rejected code. */
export interface Question extends Lines {
  /** What the reply is to hold: the lines that replace `first` to `last`, or less. */
  reply: "statement" | "docstring" | "annotations";
  /** The rule's own wording, if it has one. */
  wording: string | undefined;
  /** Its rules are met by having no such lines, so an empty fence is an answer. */
  mayDelete: boolean;
  violations: Violation[];
}

/** Asking for more lines than this saves little over a retry. */
const MOST_LINES = 80;

/** A rule about the code as a whole, such as its header or its style, names no lines that could be replaced. */
export function isMendable(violation: Violation, rules: readonly Rule[]): boolean {
  const rule = rules.find(({ id }) => id === violation.rule);
  if (!rule) return violation.rule === VALID_SYNTAX.id;
  return rule.mend !== false && !rule.check.wholeFile && !rule.check.listen;
}

/** The questions that would clear all that rejects some code, in order. It returns none if they could not. */
export function questionsAbout(report: CodeBlock, language: Language, rules: readonly Rule[]): Question[] {
  const violations = report.verdict.violations.filter(isBlocking);
  if (!violations.every((violation) => isMendable(violation, rules))) return [];
  const questions = questionsAboutEach(violations, report, language, rules);
  return questions.flatMap((question) => question.violations).length === violations.length ? questions : [];
}

/** The questions about these violations, less any that would ask for too many lines. */
export function questionsAboutEach(
  violations: readonly Violation[],
  { code }: CodeBlock,
  language: Language,
  rules: readonly Rule[],
): Question[] {
  if (violations.length === 0) return [];
  const lines = splitLines(code);
  const statements = statementsOf(code, language);
  const questions: Question[] = [];
  for (const violation of violations) {
    const mend = rules.find(({ id }) => id === violation.rule)?.mend || undefined;
    const canTake = {
      statement: true,
      docstring: language.editing?.withDocstring,
      annotations: language.editing?.withAnnotations,
    };
    const wanted = departureOf(violation)?.convention.choice.mend ?? mend?.reply;
    const reply = wanted && canTake[wanted] ? wanted : "statement";
    const range = linesOf(violation, statements, lines, reply === "statement");
    range.last = lastUseOfImport(violation, range, lines, language);
    const same = questions.find((one) => one.reply === reply && one.first <= range.last && range.first <= one.last);
    const mayDelete = mend?.may_delete === true;
    if (!same)
      questions.push({
        ...range,
        reply,
        mayDelete,
        wording: mend?.reply === reply ? mend.question : undefined,
        violations: [violation],
      });
    else {
      Object.assign(same, { first: Math.min(same.first, range.first), last: Math.max(same.last, range.last) });
      same.mayDelete &&= mayDelete;
      same.violations.push(violation);
    }
  }
  return questions.filter(({ first, last }) => last - first < MOST_LINES);
}

/** If the fault is the very name that an import binds, the lines that use that name have to change with it. */
function lastUseOfImport(
  { line, column, endLine, endColumn }: Violation,
  { first, last }: Lines,
  lines: readonly string[],
  { editing }: Language,
): number {
  const statement = lines
    .slice(first - 1, last)
    .join(" ")
    .trim();
  const marked = line === endLine ? (lines[line - 1] ?? "").slice(column - 1, endColumn - 1) : "";
  const name = /^["']?([\w$]+)[\w.]*["']?$/.exec(marked)?.[1];
  if (!name || !editing?.isImport(statement) || !editing.importedNames(statement).includes(name)) return last;
  return Math.max(last, lines.findLastIndex((text) => mentions(text, name)) + 1);
}

function statementsOf(code: string, language: Language): Lines[] {
  const spans: { start: number; end: number }[] = [];
  const { source } = readAll(language, code, {
    snippet: true,
    fragment: true,
    onStatement: (statement) => spans.push(statement),
    onSyntaxError() {},
  });
  return spans.map(({ start, end }) => ({ first: source.position(start).line, last: source.position(end).line }));
}

/** The lines of the statement that a violation is in. If all of a header is at fault, its body may have to change too. */
function linesOf(
  violation: Violation,
  statements: readonly Lines[],
  lines: readonly string[],
  withBody: boolean,
): Lines {
  const { line, endLine, column } = violation;
  const own = statements.filter(({ first, last }) => first <= endLine && line <= last);
  let first = Math.min(line, ...own.map((statement) => statement.first));
  let last = Math.max(endLine, ...own.map((statement) => statement.last));
  const depthOf = (at: number): number => indentationOf(lines[at - 1] ?? "").length;
  const isBlank = (at: number): boolean => lines[at - 1]?.trim() === "";
  const isSyntax = violation.rule === VALID_SYNTAX.id;
  if (isSyntax && own.length === 0) {
    // The broken statement starts after the last one that parsed.
    first = (statements.findLast((statement) => statement.last < line)?.last ?? 0) + 1;
    while (first < line && isBlank(first)) first++;
  }
  const startsLine = /^[\s}]*$/.test((lines[line - 1] ?? "").slice(0, column - 1));
  const isHeader = /[:{]\s*$/.test((lines[endLine - 1] ?? "").slice(0, violation.endColumn));
  const isOpen = isSyntax && !/[:{]\s*$/.test(lines[last - 1] ?? "") && /[([,]\s*$/.test(lines[first - 1] ?? "");
  if (withBody && ((startsLine && isHeader && !isSyntax) || isOpen)) {
    const depth = depthOf(isOpen ? first : line);
    for (let next = last + 1; next <= lines.length && (isBlank(next) || depthOf(next) > depth); next++) {
      if (!isBlank(next)) last = next;
    }
    if (depthOf(last + 1) === depth && /^\s*[}\])]/.test(lines[last] ?? "")) last++;
  }
  return { first, last: Math.min(last, lines.length) };
}
