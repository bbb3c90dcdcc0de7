/** One replacement in a file. Both texts have LF line endings. */
export interface Change {
  old: string;
  new: string;
  /** Every occurrence, not just the first. */
  all?: boolean;
  /** For a diff's hunk, which is whole lines and follows the hunk before it: where it says it is. */
  hunk?: { line?: number; after?: readonly string[] };
}

export function withLf(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** Nothing if a change does not fit the file. */
export function applyChanges(file: string, changes: readonly Change[]): string | undefined {
  let text = withLf(file);
  let [cursor, addedLines] = [0, 0];
  for (const change of changes) {
    const { old, hunk } = change;
    if (hunk && text !== "" && !text.endsWith("\n")) text += "\n";
    const at = hunk
      ? findHunk(text, old, cursor, hunk, addedLines)
      : old === "" && text !== ""
        ? -1
        : text.indexOf(old);
    if (at < 0) return undefined;
    text =
      change.all && old
        ? text.split(old).join(change.new)
        : text.slice(0, at) + change.new + text.slice(at + old.length);
    cursor = at + change.new.length;
    addedLines += change.new.split("\n").length - old.split("\n").length;
  }
  return text;
}

/** Models miscount lines, so a hunk's number only picks among the places where its text fits. */
function findHunk(
  text: string,
  old: string,
  cursor: number,
  { line, after = [] }: NonNullable<Change["hunk"]>,
  addedLines: number,
): number {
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
