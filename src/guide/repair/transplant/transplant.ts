// The code that the gate judges is seldom exactly what the model wrote. It may have had a list item's margin, a patch's
// plus signs or JSON's escapes, or be a whole file of which the model wrote one edit. This file finds where a change to
// the judged code belongs in the written text. It only guesses: the caller judges the result again, and keeps it only
// if that gives the intended code.

import { groupBy } from "../../../group-by.js";
import type { TextEdit } from "../../../languages/editing.js";
import { Source, splitLines } from "../../../languages/source.js";
import { type Line, LineSplitter } from "../../../stream/lines.js";
import { type Field, fieldsOf } from "./fields.js";
import { recountHunks } from "./hunk-headers.js";
import { smallestEdits } from "./line-edits.js";

/** How many lines on each side of an edit are compared, to tell apart places that look alike. */
const CONTEXT_LINES = 12;
/** How many places are tried for each edit. */
const MOST_PLACES = 3;
/** What may stand before each line of code, and must then stand before a new line too. */
const MARGIN = /^[\s>+]*$/;

interface SplitField extends Field {
  lines: Line[];
}

/** An edit of one field's text. */
interface Place {
  field: SplitField;
  edit: TextEdit;
}

/** Yields ways to edit `written` so that its code goes from `before` to `after`, the likeliest first. */
export function* transplants(written: string, before: string, after: string): Generator<TextEdit[]> {
  const code = new Source();
  for (const line of splitLines(before)) code.add(line);
  const fields = fieldsOf(written).map((field) => ({ ...field, lines: linesOf(field.text) }));
  const tried = new Set<string>();
  for (const lineBreak of ["after", "before"] as const) {
    const places = smallestEdits(code.lines, splitLines(after), lineBreak).map((edit) => placesOf(edit, code, fields));
    for (let rank = 0; rank < MOST_PLACES && places.every(({ length }) => length > 0); rank++) {
      const chosen = places.map((ranked) => (ranked[rank] ?? ranked[0]) as Place);
      const edits = [...groupBy(chosen, ({ field }) => field)].flatMap(([field, own]) => {
        const inField = own.map(({ edit }) => edit);
        return [...inField, ...recountHunks(field.text, field.lines, inField)].map(field.encode);
      });
      const key = JSON.stringify(edits);
      if (!tried.has(key)) yield edits;
      tried.add(key);
    }
  }
}

/** The edits of the written text that could be this edit of the code. More matching lines around one rank it higher. */
function placesOf(edit: TextEdit, code: Source, fields: readonly SplitField[]): Place[] {
  const [from, to] = [code.position(edit.start), code.position(edit.end)];
  const span = to.line - from.line;
  const places: { field: SplitField; edit: () => TextEdit; score: number }[] = [];
  for (const field of fields) {
    const { lines } = field;
    const shiftAt = (index: number, codeLine: number): number | undefined => {
      const [line, text] = [lines[index], code.lines[codeLine - 1]];
      const isAtEdge = index === 0 || index === lines.length - 1;
      return line === undefined || text === undefined ? undefined : shiftOf(line.text, text, isAtEdge);
    };
    const matching = (index: number, codeLine: number, step: number): number => {
      let count = 0;
      while (count < CONTEXT_LINES && shiftAt(index + step * (count + 1), codeLine + step * (count + 1)) !== undefined)
        count++;
      return count;
    };
    // The new side of an edit comes after its old side, so later places are tried first.
    for (let index = lines.length - 1 - span; index >= 0; index--) {
      const firstShift = shiftAt(index, from.line);
      const lastShift = firstShift === undefined ? undefined : shiftAt(index + span, to.line);
      if (firstShift === undefined || lastShift === undefined) continue;
      const [first, last] = [lines[index] as Line, lines[index + span] as Line];
      const [start, end] = [firstShift + from.column - 1, lastShift + to.column - 1];
      if (start < 0 || start > first.text.length || end < 0 || end > last.text.length) continue;
      const text = (): string => withMargin(edit.text, first.text.slice(0, Math.max(0, firstShift)), field.text);
      const overlap = Math.min(first.text.length, (code.lines[from.line - 1] as string).length);
      places.push({
        field,
        edit: () => ({ start: first.start + start, end: last.start + end, text: text() }),
        score: matching(index, from.line, -1) + matching(index + span, to.line, 1) + overlap / (overlap + 1),
      });
    }
  }
  return places
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_PLACES)
    .map(({ field, edit }) => ({ field, edit: edit() }));
}

/**
 * Where a line of code starts in a written line, or nothing if they are not the same line. The first and the last line
 * of an edit may be only a part of a line of code, which then starts before it.
 */
function shiftOf(written: string, code: string, isAtEdge: boolean): number | undefined {
  if (code === "") return MARGIN.test(written) ? written.length : undefined;
  const inWritten = written.lastIndexOf(code);
  if (inWritten >= 0) return inWritten;
  const inCode = isAtEdge && written.trim() !== "" ? code.indexOf(written) : -1;
  return inCode >= 0 ? -inCode : undefined;
}

function withMargin(text: string, before: string, field: string): string {
  const margin = MARGIN.test(before) ? before : "";
  const lineEnding = field.includes("\r\n") ? "\r\n" : "\n";
  return text.replace(/\n(\n)?/g, (_, blank) => (blank ? lineEnding + margin.trimEnd() : "") + lineEnding + margin);
}

function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  const splitter = new LineSplitter((line) => lines.push(line));
  splitter.feed(text);
  const last = splitter.end();
  return last ? [...lines, last] : lines;
}
