import type { TextEdit } from "../../../languages/editing.js";
import type { Line } from "../../../stream/lines.js";

/** The start of a unified diff's hunk, up to the first line and the length of its new side. */
const HEADER = /^([\s>]*@@ -\d+(?:,\d+)? \+)(\d+)(?:,(\d+))?(?= @@)/;
const NEXT_FILE = /^[\s>]*(?:diff -|\+\+\+ \S)/;

/** The edits that keep the hunk headers of a text true, once these edits have added lines to it or removed some. */
export function recountHunks(text: string, lines: readonly Line[], edits: readonly TextEdit[]): TextEdit[] {
  const breaksIn = (part: string): number => part.split("\n").length - 1;
  const marks = lines.filter((line) => HEADER.test(line.text) || NEXT_FILE.test(line.text));
  let moved = 0;
  return marks.flatMap(({ start, text: line }, index) => {
    const [header, lead, first, length] = HEADER.exec(line) ?? [];
    if (header === undefined || lead === undefined) {
      moved = 0;
      return [];
    }
    const end = marks[index + 1]?.start ?? Number.POSITIVE_INFINITY;
    const grown = edits
      .filter((edit) => start < edit.start && edit.start < end)
      .reduce((sum, edit) => sum + breaksIn(edit.text) - breaksIn(text.slice(edit.start, edit.end)), 0);
    const range = `${Number(first) + moved},${Number(length ?? 1) + grown}`;
    const isStale = moved !== 0 || grown !== 0;
    moved += grown;
    return isStale ? { start: start + lead.length, end: start + header.length, text: range } : [];
  });
}
