import type { CodeChange } from "../../editing.js";
import { indentationOf, splitLines } from "../../source.js";
import { isDocstring } from "../shapes.js";
import { functionAt, parseForEditing } from "./parsed.js";

export function withDocstring(code: string, line: number, sentence: string): CodeChange | undefined {
  const parsed = parseForEditing(code);
  const header = functionAt(parsed, line);
  if (!header?.first) return undefined;
  const lines = splitLines(code);
  const [headerLine, bodyLine] = [parsed.lineOf(header.end), parsed.lineOf(header.first.start)];
  const docstring = `"""${sentence.replace(/\\|"(?=""|"?$)/g, "\\$&")}"""`;
  const colon = parsed.offsetInCode(header.end);
  if (bodyLine > headerLine) {
    // A comment after the colon stays on its line.
    const start = code.indexOf("\n", colon);
    return { edits: [{ start, end: start, text: `\n${indentationOf(lines[bodyLine - 1] ?? "")}${docstring}` }] };
  }
  const own = indentationOf(lines[parsed.lineOf(header.node.start) - 1] ?? "");
  const newLine = `\n${own}${/^\t/m.test(code) ? "\t" : "    "}`;
  return {
    edits: [{ start: colon, end: parsed.offsetInCode(header.first.start), text: newLine + docstring + newLine }],
  };
}

export function docstringFrom(code: string, line: number, other: string): string | undefined {
  const name = functionAt(parseForEditing(code), line)?.node.value;
  const parsed = parseForEditing(other);
  const first = parsed.statements.find(({ node }) => node.kind === "Def" && node.value === name)?.first;
  if (!first || !isDocstring(first)) return undefined;
  return /^\w*("""|'''|"|')([\s\S]*)\1$/.exec(parsed.textOf(first))?.[2];
}
