import { indentationOf } from "../languages/source.js";
import type { TextChange } from "./changes.js";

/** `ORIGINAL` and `UPDATED` are aider's older markers. Cline writes its markers with `-` and `+`. */
export const SEARCH_MARKER = /^[ \t]*(?:<{5,9}|-{5,9}) (?:SEARCH>?|ORIGINAL)\s*$/;
const DIVIDER = /^={5,9}\s*$/;
const REPLACE_MARKER = /^(?:>{5,9}|\+{5,9}) (?:REPLACE|UPDATED)\s*$/;
/** Roo Code opens the old text with its line numbers, and then a rule. */
const LINE_HINT = /^:(start|end)_line:\s*(\d+)\s*$/;
const HINT_RULE = /^-{5,9}\s*$/;
const FENCE_OR_BLANK = /^\s*(?:$|```|~~~)/;
/** A file's name, with the Markdown or the comment sign that models put around it. */
const NAME_LINE = /^(?:#+ |\/\/ )?[*`]*(?:File(?:name)?: ?)?[*` ]*([^\s`*<>"']+\.[A-Za-z]\w*)[*`:]*$/i;

interface FileBlocks {
  path: string | undefined;
  changes: TextChange[];
}

/** Reads search/replace blocks. A block is for the file that is named above it, or else for the last one named. */
export function readSearchReplace(lines: readonly string[], path: string | undefined): FileBlocks[] {
  let file: FileBlocks = { path, changes: [] };
  const files = [file];
  let open: { change: TextChange; side: "old" | "new"; margin: string } | undefined;
  let lineAbove = "";
  for (const written of lines) {
    const line = open && written.startsWith(open.margin) ? written.slice(open.margin.length) : written;
    if (open?.side !== "old" && SEARCH_MARKER.test(line)) {
      const named = NAME_LINE.exec(lineAbove)?.[1];
      if (named && named !== file.path) {
        file = { path: named, changes: [] };
        files.push(file);
      }
      const change: TextChange = { kind: "replace", old: "", new: "", wholeLines: true };
      file.changes.push(change);
      open = { change, side: "old", margin: indentationOf(written) };
      lineAbove = "";
    } else if (!open) {
      if (!FENCE_OR_BLANK.test(line)) lineAbove = line.trim();
    } else if (open.side === "old" && DIVIDER.test(line)) open.side = "new";
    else if (open.side === "new" && REPLACE_MARKER.test(line)) open = undefined;
    else if (open.side === "new" || !readHint(line, open.change)) open.change[open.side] += `${line}\n`;
  }
  return files;
}

/** Returns whether the line only says where the old text is, and is no part of it. */
function readHint(line: string, change: TextChange): boolean {
  if (change.old !== "") return false;
  const [, which, number] = LINE_HINT.exec(line) ?? [];
  if (which === "start") change.line = Number(number);
  return which !== undefined || HINT_RULE.test(line);
}
