import { applyHunks } from "./apply-hunks.js";
import { type Change, type Hunk, type LineChange, type TextChange, withFinalBreak, withLf } from "./changes.js";

/** Returns the edited file, or nothing if a change does not fit it. */
export function applyChanges(file: string, changes: readonly Change[]): string | undefined {
  if (changes.every((change): change is Hunk => change.kind === "hunk")) return applyHunks(withLf(file), changes);
  if (hasAmbiguousLines(changes)) return undefined;
  let text: string | undefined = withLf(file);
  for (const change of changes) if (text !== undefined) text = applyChange(text, change);
  return text;
}

function applyChange(text: string, change: Change): string | undefined {
  switch (change.kind) {
    case "replace":
      return replaceText(change.wholeLines ? withFinalBreak(text) : text, change);
    case "lines":
      return replaceLines(text, change);
    case "hunk":
      return applyHunks(text, [change]);
    case "append":
      return text + change.new;
    case "unplaced":
      return undefined;
  }
}

/**
 * In a list of changes, some tools count lines in the original file and others in the file so far. The two agree only
 * if the list works its way up the file.
 */
function hasAmbiguousLines(changes: readonly Change[]): boolean {
  return changes.some((change, index) => {
    const previous = changes[index - 1];
    if (!previous || change.kind !== "lines" || change.skip === Infinity) return false;
    return previous.kind !== "lines" || previous.skip < change.skip + change.count;
  });
}

function replaceText(text: string, change: TextChange): string | undefined {
  const { old, line = 1 } = change;
  if (old === "") return text.trim() === "" ? change.new : undefined;
  if (!text.includes(old)) return undefined;
  if (change.all) return text.split(old).join(change.new);
  // A block's lines are looked for as whole lines first, since `x = 1` is also the end of `max = 1`.
  const [within, wanted] =
    change.wholeLines && `\n${text}`.includes(`\n${old}`) ? [`\n${text}`, `\n${old}`] : [text, old];
  const stated = linesOf(text)
    .slice(0, Math.max(0, line - 1))
    .join("").length;
  const [next, previous] = [within.indexOf(wanted, stated), within.lastIndexOf(wanted, stated)];
  const at = previous >= 0 && (next < 0 || stated - previous < next - stated) ? previous : next;
  return text.slice(0, at) + change.new + text.slice(at + old.length);
}

function replaceLines(text: string, { skip, count, new: added }: LineChange): string | undefined {
  const lines = linesOf(withFinalBreak(text));
  if (skip > lines.length && skip !== Infinity) return undefined;
  return lines.toSpliced(skip, count, withFinalBreak(added)).join("");
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.split(/(?<=\n)/);
}
