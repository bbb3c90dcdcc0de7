import type { Arguments } from "./arguments.js";
import { type Change, withLf } from "./changes.js";
import { CHANGES_A_PART, CREATES, FIRST_LINE, LAST_LINE, OTHER_LINE } from "./usual-names.js";

/**
 * The change that puts `text` where the arguments say: at a line, over a range of lines, or at an end of the file.
 * Returns nothing if they say that it is the whole file. `key` is the name of the argument that holds the text.
 */
export function changeAtLines(args: Arguments, key: string, text: string): Change | undefined {
  const { operation, purpose } = args;
  const lines = (skip: number, count = 0): Change => ({ kind: "lines", old: "", new: withLf(text), skip, count });
  const unplaced: Change = { kind: "unplaced", old: "", new: withLf(text) };
  if (args.fields.append === true || /append| a$/.test(purpose)) return lines(Infinity);
  if (CREATES.test(operation)) return undefined;
  if (/prepend/.test(purpose)) return lines(0);

  const inserts = /insert/i.test(`${purpose} ${key}`);
  const [first = 0, last = 0] = [args.number(FIRST_LINE), args.number(LAST_LINE)];
  // A range that starts at 0, or lacks an end, is counted in a way that only its tool knows.
  if (first !== 0 || last !== 0)
    return first > 0 && last >= first && !inserts ? lines(first - 1, last - first + 1) : unplaced;

  const at = args.number(/^insert_?line$/i);
  // Cline's editor, whose text is `new_text`, inserts before the line. Anthropic's and its copies insert after it.
  if (at !== undefined && at > 0) return lines(key === "new_text" ? at - 1 : at);
  if (at === 0 && inserts) return lines(0);

  const line = args.number(/^line$/);
  // Roo Code inserts before the line, and takes 0 for the end of the file.
  if (args.tool === "insert_content" && line !== undefined && line >= 0) return lines(line === 0 ? Infinity : line - 1);
  return at || inserts || args.has(OTHER_LINE) || CHANGES_A_PART.test(purpose) ? unplaced : undefined;
}
