import { diffArrays } from "diff";
import type { TextEdit } from "../../../languages/editing.js";

/** A run of lines that differs between two versions of some code. Indexes count from 0, and `end` is exclusive. */
export interface ChangedLines {
  start: number;
  end: number;
  added: string[];
}

export function changedLines(before: readonly string[], after: readonly string[]): ChangedLines[] {
  const runs: ChangedLines[] = [];
  let index = 0;
  for (const { added, removed, value } of diffArrays([...before], [...after])) {
    if ((added || removed) && runs.at(-1)?.end !== index) runs.push({ start: index, end: index, added: [] });
    if (!added) index += value.length;
    const run = runs.at(-1) as ChangedLines;
    if (added) run.added = value;
    else if (removed) run.end = index;
  }
  return runs;
}

/**
 * The smallest edits that turn one version of some lines, joined by LF, into the other. Whole lines can be added or
 * removed with the line break before them or with the one after them, and `lineBreak` says which to prefer.
 */
export function smallestEdits(
  before: readonly string[],
  after: readonly string[],
  lineBreak: "before" | "after",
): TextEdit[] {
  const starts = [0];
  for (const line of before) starts.push((starts.at(-1) as number) + line.length + 1);
  const startOf = (index: number): number => starts[index] as number;
  return changedLines(before, after).flatMap(({ start, end, added }): TextEdit[] => {
    if (end - start === added.length) {
      return added.map((line, at) => withoutCommonEnds(startOf(start + at), before[start + at] as string, line));
    }
    if (end > start && added.length > 0) {
      return [withoutCommonEnds(startOf(start), before.slice(start, end).join("\n"), added.join("\n"))];
    }
    if (start > 0 && (lineBreak === "before" || end === before.length)) {
      return [{ start: startOf(start) - 1, end: startOf(end) - 1, text: added.map((line) => `\n${line}`).join("") }];
    }
    const last = Math.min(startOf(end), startOf(before.length) - 1);
    return [{ start: startOf(start), end: last, text: added.map((line) => `${line}\n`).join("") }];
  });
}

function withoutCommonEnds(offset: number, old: string, text: string): TextEdit {
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  // The two halves of a surrogate pair stay together, since JSON would escape each half by itself.
  if (/[\uD800-\uDBFF]/.test(old[head - 1] ?? "")) head--;
  while (tail < shorter - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (tail > 0 && /[\uDC00-\uDFFF]/.test(old.at(-tail) ?? "")) tail--;
  return { start: offset + head, end: offset + old.length - tail, text: text.slice(head, text.length - tail) };
}
