import type { CodeChange, Editing, TextEdit } from "./editing.js";
import { indentationOf, splitLines, startOfLine } from "./source.js";

/** Whether two changes touch the same text, so that only one of them can be made. */
export function overlap(one: CodeChange, other: CodeChange): boolean {
  return one.edits.some((a) => other.edits.some((b) => (a.start < b.end && b.start < a.end) || a.start === b.start));
}

/** Applies edits that do not overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let [edited, from] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    edited += text.slice(from, edit.start) + edit.text;
    from = edit.end;
  }
  return edited + text.slice(from);
}

/**
 * Applies changes that were all made for this code, and do not overlap. Imports that the code lacks go to its top. If
 * the top cannot be changed, `importLine` names the line above which they go.
 */
export function applyCodeChanges(
  code: string,
  changes: readonly CodeChange[],
  editing: Editing,
  importLine?: number,
): string {
  const edits = changes.flatMap((change) => change.edits);
  const lines = splitLines(code);
  const imports = [...new Set(changes.flatMap((change) => change.imports ?? []))].filter(
    (statement) => !lines.includes(statement),
  );
  if (imports.length === 0) return applyEdits(code, edits);
  const index = importLine === undefined ? editing.linesBeforeImport(code) : importLine - 1;
  const next = lines[index] ?? "";
  const indentation = indentationOf(lines.slice(index).find((line) => line.trim() !== "") ?? "");
  const needsGap = importLine === undefined && next.trim() !== "" && !editing.isImport(lines[index - 1] ?? "");
  const start = Math.min(code.length, startOfLine(lines, index));
  const text = imports.map((statement) => `${indentation}${statement}\n`).join("") + (needsGap ? "\n" : "");
  const lineEnd = start > 0 && code[start - 1] !== "\n" ? "\n" : "";
  return applyEdits(code, [{ start, end: start, text: lineEnd + text }, ...edits]);
}
