import { type Span, splitLines } from "../../source.js";
import { PythonReader } from "../reader.js";
import type { PythonStatement } from "../syntax/statement.js";

/** Code that has been parsed for editing. It may be an indented excerpt, whose margin the statements' offsets lack. */
export interface ParsedPython {
  /** All the statements, or those before the first syntax error. */
  statements: readonly PythonStatement[];
  isValid: boolean;
  lineOf(offset: number): number;
  textOf(span: Span): string;
  /** Turns an offset of a statement into one in the code as it was given. */
  offsetInCode(offset: number): number;
}

export function parseForEditing(code: string): ParsedPython {
  const statements: PythonStatement[] = [];
  let isValid = true;
  const reader = new PythonReader({
    snippet: true,
    fragment: true,
    onStatement: (statement) => statements.push(statement as PythonStatement),
    onSyntaxError() {
      isValid = false;
    },
  });
  const lines = splitLines(code);
  const lineEnds: number[] = [];
  for (const line of lines) {
    reader.line(line);
    lineEnds.push((lineEnds.at(-1) ?? -1) + line.length + 1);
  }
  reader.end();
  const { source } = reader;
  return {
    statements,
    isValid,
    lineOf: (offset) => source.position(offset).line,
    textOf: (span) => source.slice(span),
    offsetInCode(offset) {
      const { line, column } = source.position(offset);
      return (lineEnds[line - 1] ?? 0) - (source.lines[line - 1] ?? "").length + column - 1;
    },
  };
}

/** The function whose header covers a line. */
export function functionAt({ statements, lineOf }: ParsedPython, line: number): PythonStatement | undefined {
  return statements.find(({ node }) => node.kind === "Def" && lineOf(node.start) <= line && line <= lineOf(node.end));
}
