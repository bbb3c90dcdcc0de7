/** The text that a change removes and the text that it adds. Both have LF line endings. */
interface Texts {
  old: string;
  new: string;
}

/** Replaces one occurrence of the old text, or all of them. With no old text, it makes a file. */
export interface TextChange extends Texts {
  kind: "replace";
  all?: boolean;
  /** It is a search/replace block, so each of its lines has a line break, even if the file's last line has none. */
  wholeLines?: boolean;
  /** The line on which it says that the old text starts. Without it, the first occurrence is meant. */
  line?: number;
}

/** A hunk of a diff. It is whole lines, and comes after the hunk before it. */
export interface Hunk extends Texts {
  kind: "hunk";
  /** Its lines as they are written, each starting with a space, `-` or `+`. */
  marked: string[];
  /** The line on which it says that it starts. */
  line?: number;
  /** Lines that it says come before it, outermost first. A bare `@@` gives an empty one. */
  after?: readonly string[];
  /** The patch says that this hunk ends where the file does. */
  atEnd?: boolean;
}

/** Replaces a range of lines. An insert has an empty range, and a deletion has no new text. */
export interface LineChange extends Texts {
  kind: "lines";
  /** How many lines come before the range. `Infinity` stands for all of them. */
  skip: number;
  count: number;
}

/** Adds text straight after the file's last character, as a shell's `>>` does. */
export interface Append extends Texts {
  kind: "append";
}

/** A change whose place in the file is not known, so that its new text can be judged only by itself. */
export interface UnplacedChange extends Texts {
  kind: "unplaced";
}

export type Change = TextChange | Hunk | LineChange | Append | UnplacedChange;

export function withoutPlace(change: Change): UnplacedChange {
  return { kind: "unplaced", old: change.old, new: change.new };
}

export function withLf(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

export function withFinalBreak(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}
