import { groupBy } from "../../../group-by.js";
import { indentationOf, Source, type Span, splitLines } from "../../source.js";
import { parseForEditing } from "../editing/parsed.js";
import type { PythonStatement } from "../syntax/statement.js";
import { type Mention, mentionsIn } from "./mentions.js";

/** Code that parses, with what fixes ask about it. */
export interface Program {
  code: string;
  /** The lines of `code`, with their margin. */
  source: Source;
  statements: readonly PythonStatement[];
  /** Each name, with every place where it is bound or read as a variable. */
  mentions: ReadonlyMap<string, readonly Mention[]>;
  /** The statements directly under a header, or those of the top level. */
  bodyOf(header: PythonStatement | undefined): readonly PythonStatement[];
  /** All the statements under a header, however deep. */
  within(header: PythonStatement): PythonStatement[];
  /** Where a node, a token or a statement is in `code`. */
  locate(span: Span): Span;
  textOf(span: Span): string;
  lineOf(offset: number): number;
  /** The indentation that a statement's first line has in `code`. */
  indentationAt(statement: PythonStatement): string;
}

/** Gives nothing for code that does not parse, nor for a transcript or a notebook cell, which is not all Python. */
export function readProgram(code: string): Program | undefined {
  const { statements, isValid, lineOf, offsetInCode, textOf } = parseForEditing(code);
  const source = Source.of(splitLines(code));
  if (!isValid) return undefined;
  const judged = textOf({ start: 0, end: Number.MAX_SAFE_INTEGER }).split("\n");
  if (source.lines.some((line, index) => line.trim() !== judged[index]?.trim())) return undefined;

  const bodies = groupBy(statements, ({ parent }) => parent);
  const bodyOf = (header: PythonStatement | undefined): PythonStatement[] => bodies.get(header) ?? [];
  const within = (header: PythonStatement): PythonStatement[] => bodyOf(header).flatMap((one) => [one, ...within(one)]);
  const locate = ({ start, end }: Span): Span => ({ start: offsetInCode(start), end: offsetInCode(end) });
  return {
    code,
    source,
    statements,
    mentions: groupBy(statements.flatMap(mentionsIn), ({ name }) => name),
    bodyOf,
    within,
    locate,
    textOf: (span) => code.slice(offsetInCode(span.start), offsetInCode(span.end)),
    lineOf,
    indentationAt: ({ start }) => indentationOf(source.lines[lineOf(start) - 1] ?? ""),
  };
}

/** Returns a function that gives the fault, if there is one, that starts where a node does. */
export function faultFinder(program: Program, faults: readonly Span[]): (node: Span) => Span | undefined {
  const byStart = new Map(faults.map((fault) => [fault.start, fault]));
  return (node) => byStart.get(program.locate(node).start);
}
