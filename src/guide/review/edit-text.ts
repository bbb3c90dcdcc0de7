// Reads the lines of a block as search/replace edits or as a diff.

import type { Language } from "../../languages/language.js";
import { DIVIDER, REPLACE, SEARCH } from "../../stream/edit-markers.js";
import { fileNameIn } from "../../stream/file-name.js";
import { DIFF_HEADER } from "../../stream/forms/bare-edits.js";
import { type FilePatch, parsePatch } from "../../tools/patches.js";

export interface EditText {
  patches: FilePatch[];
  /** The lines that are in no edit. A reader may take them for code, so they are judged too. */
  strays: string[];
  /** An edit has no divider, so there is no telling which of its lines are new. */
  isIncomplete?: boolean;
}

/** A line that only a diff with headers has. */
export const DIFF_MARK = /^(?:@@(?: |$)|\+\+\+ \S|\*\*\* (?:Begin Patch|(?:Add|Update) File: ))/;
/** A line that a diff adds or removes, and not a rule, a table's border or a number. */
export const CHANGED_LINE = /^[-+](?![-+=\d])/;
/** Between edits these are layout, and not code. */
const FILLER = /^\s*(?:$|```|~~~|<\/?\w+>\w*\s*$|\.\.\.\s*$|\\ No newline|\*\*\* )/;

/** `path` is the file that the text outside the block names. */
export function readSearchReplace(lines: readonly string[], path: string | undefined): EditText {
  const files = [{ path, lines: [] as string[] }];
  const strays: string[] = [];
  let side: "old" | "new" | undefined;
  for (const [index, line] of lines.entries()) {
    const edits = (files.at(-1) as (typeof files)[number]).lines;
    if (side !== "old" && SEARCH.test(line)) {
      edits.push("<<<<<<< SEARCH");
      side = "old";
    } else if (side === "old" && DIVIDER.test(line)) {
      edits.push("=======");
      side = "new";
    } else if (side === "new" && REPLACE.test(line)) {
      edits.push(">>>>>>> REPLACE");
      side = undefined;
    } else if (side) edits.push(line);
    else if (!FILLER.test(line)) {
      const name =
        SEARCH.test(lines.slice(index + 1, index + 4).find((next) => !FILLER.test(next)) ?? "") && fileNameIn(line);
      if (!name) strays.push(line);
      else if (name !== files.at(-1)?.path) files.push({ path: name, lines: [] });
    }
  }
  const patches = files.flatMap((file) => parsePatch(`${file.lines.join("\n")}\n`, file.path));
  return { patches, strays, isIncomplete: side === "old" };
}

/** `isAllDiff` tells that the block is labelled as a diff, so that a line with no sign is one that the diff keeps. */
export function readDiff(lines: readonly string[], path: string | undefined, isAllDiff: boolean): EditText {
  const first = lines.findIndex((line) => line.trim() !== "");
  const named = /^[-+]/.test(lines[first] ?? "") ? undefined : fileNameIn(lines[first] ?? "");
  const body = lines.slice(named ? first + 1 : 0);
  const isMarkup = (line: string): boolean =>
    DIFF_MARK.test(line) || DIFF_HEADER.test(line) || /^(?:\\|\*\*\* |===)/.test(line);
  const isUnsigned = (line: string): boolean => !/^(?:[-+ ]|$)/.test(line) && !isMarkup(line);
  const signed = body.map((line) => (isUnsigned(line) ? ` ${line}` : line));
  const patches = parsePatch(`${signed.join("\n")}\n`, named ?? path);
  return { patches, strays: isAllDiff ? [] : body.filter((line) => isUnsigned(line) && !FILLER.test(line)) };
}

/** Whether a block with no diff label is a diff. `language` is the one that its label names. */
export function isDiff(lines: readonly string[], language: Language | undefined): boolean {
  const changed = lines.filter((line) => CHANGED_LINE.test(line));
  if (changed.length === 0 || lines.some((line) => line.startsWith(">>> "))) return false;
  const isAllSigned = lines.every((line) => /^(?:[-+ ]|$)/.test(line));
  if (isAllSigned || lines.some((line) => DIFF_MARK.test(line))) return true;
  // A signed statement can parse as arithmetic, but nobody indents after the sign, or adds straight after subtracting.
  const isReplaced = (line: string, index: number): boolean => line[0] === "-" && lines[index + 1]?.[0] === "+";
  if (lines.some((line, index) => CHANGED_LINE.test(line) && (/^.(?: {2}|\t)/.test(line) || isReplaced(line, index))))
    return true;
  return changed.some((line) => line.startsWith("+")) && !(language && parses(lines, language));
}

function parses(lines: readonly string[], language: Language): boolean {
  let isValid = true;
  const onSyntaxError = (): void => {
    isValid = false;
  };
  const reader = language.read({ snippet: true, atOnce: true, onStatement: () => {}, onSyntaxError });
  for (const line of lines) reader.line(line);
  reader.end();
  return isValid;
}
