// A violation is plain data that users store and compare, so what repairs need of a departure is kept beside it.

import type { CodeChange, TextEdit } from "../languages/editing.js";
import { indentationOf, type Source } from "../languages/source.js";
import type { Departure } from "../style/departures.js";
import type { Violation } from "./verdict.js";

/** A departure, and the code as it was read when that was found. */
export interface DepartureNote extends Departure {
  source: Source;
}

const notes = new WeakMap<Violation, DepartureNote>();

export function noteDeparture(violation: Violation, note: DepartureNote | undefined): Violation {
  if (note) notes.set(violation, note);
  return violation;
}

/** It gives nothing for a violation of any other rule than the one about conventions. */
export function departureOf(violation: Violation): DepartureNote | undefined {
  return notes.get(violation);
}

/** The same violation, in code that has this many more lines above it. */
export function movedDown(violation: Violation, lines: number): Violation {
  const moved = { ...violation, line: violation.line + lines, endLine: violation.endLine + lines };
  return noteDeparture(moved, notes.get(violation));
}

/** The rewrites that would clear a departure from `code`, in which the violation's lines count. */
export function rewritesOf(violation: Violation, code: Source): CodeChange[] {
  const note = notes.get(violation);
  if (!note) return [];
  const { source, use, convention } = note;
  // The new text of an edit is read by itself, and without its margin.
  const linesAbove = violation.line - source.position(use.start).line;
  const marginOf = (line: number): string => {
    const [written = "", read = ""] = [code.lines[line + linesAbove - 1], source.lines[line - 1]];
    return written.endsWith(read) ? indentationOf(written.slice(0, written.length - read.length)) : "";
  };
  const offsetOf = (offset: number): number => {
    const { line, column } = source.position(offset);
    return code.offsetOfLine(line + linesAbove) + marginOf(line).length + column - 1;
  };
  const margin = marginOf(violation.line - linesAbove);
  const place = ({ start, end, text }: TextEdit): TextEdit => ({
    start: offsetOf(start),
    end: offsetOf(end),
    text: text.replace(/\n(?!\n)/g, `\n${margin}`),
  });
  return (use.rewrites?.(convention.way.name) ?? []).map((change) => ({ ...change, edits: change.edits.map(place) }));
}

/** How many departures there are from the conventions that `repaired` departs from. */
export function countSameDepartures(violations: readonly Violation[], repaired: readonly Violation[]): number {
  const conventions = new Set(repaired.flatMap((violation) => notes.get(violation)?.convention.id ?? []));
  return violations.filter((violation) => conventions.has(notes.get(violation)?.convention.id ?? "")).length;
}
