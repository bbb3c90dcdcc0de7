/** The text that a change removes and the text that it adds. Both have LF line endings. */
interface Texts {
  old: string;
  new: string;
}

/** Replaces the first occurrence of the old text, or all of them. */
export interface TextChange extends Texts {
  kind: "replace";
  all?: boolean;
}

/** A hunk of a diff. It is whole lines, and comes after the hunk before it. */
export interface Hunk extends Texts {
  kind: "hunk";
  /** The line on which it says that it starts. */
  line?: number;
  /** Lines that it says come before it, outermost first. */
  after?: readonly string[];
}

/** A change whose place in the file is not known, so that its new text can be judged only by itself. */
export interface UnplacedChange extends Texts {
  kind: "unplaced";
}

export type Change = TextChange | Hunk | UnplacedChange;

export function withoutPlace(change: Change): UnplacedChange {
  return { kind: "unplaced", old: change.old, new: change.new };
}

export function withLf(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** Returns the edited file, or nothing if a change does not fit it. */
export function applyChanges(file: string, changes: readonly Change[]): string | undefined {
  let text = withLf(file);
  let [cursor, addedLines] = [0, 0];
  for (const change of changes) {
    if (change.kind === "unplaced") return undefined;
    const { old } = change;
    const hunk = change.kind === "hunk" ? change : undefined;
    if (hunk && text !== "" && !text.endsWith("\n")) text += "\n";
    const at = hunk
      ? findHunk(text, old, cursor, hunk, addedLines)
      : old === "" && text !== ""
        ? -1
        : text.indexOf(old);
    if (at < 0) return undefined;
    text =
      change.kind === "replace" && change.all && old
        ? text.split(old).join(change.new)
        : text.slice(0, at) + change.new + text.slice(at + old.length);
    cursor = at + change.new.length;
    addedLines += change.new.split("\n").length - old.split("\n").length;
  }
  return text;
}

/** Models miscount lines, so a hunk's number only picks among the places where its text fits. */
function findHunk(text: string, old: string, cursor: number, { line, after = [] }: Hunk, addedLines: number): number {
  const from = after.reduce((start, anchor) => Math.max(start, text.indexOf(anchor, start)), cursor);
  if (line === undefined && old === "") return after.length > 0 ? text.indexOf("\n", from) + 1 : text.length;
  let stated = 0;
  for (let left = (line ?? 1) - 1 + addedLines; left > 0 && stated < text.length; left--)
    stated = text.indexOf("\n", stated) + 1;
  if (old === "") return stated;
  const lines = `\n${text}`;
  const next = lines.indexOf(
    `\n${old}`,
    line === undefined ? text.lastIndexOf("\n", from - 1) + 1 : Math.max(cursor, stated),
  );
  const previous = line === undefined ? -1 : lines.lastIndexOf(`\n${old}`, stated);
  return previous >= cursor && (next < 0 || stated - previous < next - stated) ? previous : next;
}
