import type { TextEdit } from "../../editing.js";
import { indentationOf } from "../../source.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Program } from "./program.js";

const SHOWS_OUTPUT = /^\s*#\s*(?:outputs?\b|expected\b|prints\b|should\b|[=-]+>)/i;

/** Statements that follow each other, and the lines of the statements that stay on either side. Lines count from 1. */
interface Run {
  first: number;
  last: number;
  keptAbove: number;
  keptBelow: number | undefined;
}

/**
 * Deletes the lines of some statements, with the comments that belong to them alone and the blank lines that would be
 * left over. Gives nothing if one of them shares a line with a statement that stays.
 */
export function deleteStatements(removed: ReadonlySet<PythonStatement>, program: Program): TextEdit[] | undefined {
  const { statements, lineOf, source, code } = program;
  const runs: Run[] = [];
  for (const [index, statement] of statements.entries()) {
    if (!removed.has(statement)) continue;
    const [previous, next] = [statements[index - 1], statements[index + 1]];
    const end = { last: lineOf(statement.end), keptBelow: next && lineOf(next.start) };
    if (previous && removed.has(previous)) Object.assign(runs.at(-1) as Run, end);
    else runs.push({ first: lineOf(statement.start), keptAbove: previous ? lineOf(previous.end) : 0, ...end });
  }
  if (runs.some(({ first, last, keptAbove, keptBelow }) => first === keptAbove || last === keptBelow)) return undefined;
  return runs.map((run) => {
    const { first, last } = widen(run, source.lines);
    const [start, end] = [source.offsetOfLine(first), source.offsetOfLine(last + 1)];
    // Code that had no final line ending gets none.
    return end > code.length ? { start: Math.max(0, start - 1), end: code.length, text: "" } : { start, end, text: "" };
  });
}

function widen({ first, last, keptAbove, keptBelow }: Run, lines: readonly string[]): { first: number; last: number } {
  const textOf = (line: number): string =>
    line > keptAbove && line < (keptBelow ?? lines.length + 1) ? (lines[line - 1] as string) : "code";
  const indentation = indentationOf(lines[first - 1] as string);
  const isBlank = (line: number): boolean => textOf(line).trim() === "";
  const isComment = (line: number): boolean => textOf(line).startsWith(`${indentation}#`);
  const endsBody = keptBelow === undefined || indentationOf(lines[keptBelow - 1] as string).length < indentation.length;

  // The comments right under a print give its output, unless they head the statement that follows them.
  let below = last;
  while (textOf(below + 1).startsWith(indentation) && /^\s*#/.test(textOf(below + 1))) below++;
  if (endsBody || below + 1 !== keptBelow) last = below;
  else while (SHOWS_OUTPUT.test(textOf(last + 1))) last++;

  if (endsBody) {
    while (isComment(first - 1) || isBlank(first - 1)) first--;
  } else if (last + 1 !== keptBelow) {
    while (isComment(first - 1)) first--;
    const startsBody = /:\s*(?:#.*)?$/.test(lines[first - 2] ?? "");
    if (isBlank(first - 1) || startsBody) while (isBlank(last + 1)) last++;
  }
  return { first, last };
}
