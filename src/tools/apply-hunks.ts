import type { Hunk } from "./changes.js";

/** OpenAI's appliers look for a hunk's lines exactly, then ignoring trailing space, then ignoring all outer space. */
const LOOSENINGS: readonly ((line: string) => string)[] = [
  (line) => line,
  (line) => line.trimEnd(),
  (line) => line.trim(),
];

/** Returns the patched file, or nothing if a hunk does not fit it. Context lines stay as the file has them. */
export function applyHunks(file: string, hunks: readonly Hunk[]): string | undefined {
  const lines = file.split("\n");
  const patched: string[] = [];
  /** The first line of the file that no hunk has reached. */
  let cursor = 0;
  for (const hunk of hunks) {
    const at = findHunk(lines, hunk, cursor);
    if (at === undefined || at < cursor) return undefined;
    while (cursor < at) patched.push(lines[cursor++] as string);
    for (const line of hunk.marked) {
      if (line[0] !== "-") patched.push(line[0] === "+" ? line.slice(1) : (lines[cursor] as string));
      if (line[0] !== "+") cursor++;
    }
  }
  return patched.concat(lines.slice(cursor)).join("\n");
}

function findHunk(lines: readonly string[], hunk: Hunk, cursor: number): number | undefined {
  const old = hunk.old.split("\n").slice(0, -1);
  // The break at the end of a file starts no line.
  const length = lines.at(-1) === "" ? lines.length - 1 : lines.length;
  if (hunk.line !== undefined) {
    // Models miscount lines, so a hunk's number only picks among the places where its text fits.
    const stated = Math.max(cursor, Math.min(hunk.line - 1, length));
    return findLines(lines, old, cursor, stated);
  }
  const from = passAnchors(lines, hunk.after ?? [], cursor);
  if (from === undefined) return undefined;
  if (!hunk.atEnd) return findLines(lines, old, from);
  const body = lines.slice(0, Math.max(1, length));
  return findLines(body, old, Math.max(0, body.length - old.length)) ?? findLines(body, old, from);
}

/** Gives the place, at or after `from`, that is nearest to `near` among those where the lines fit most exactly. */
function findLines(lines: readonly string[], wanted: readonly string[], from: number, near = from): number | undefined {
  if (wanted.length === 0) return near;
  for (const loosen of LOOSENINGS) {
    const loose = wanted.map(loosen);
    const fits = (at: number): boolean =>
      at >= from &&
      at + loose.length <= lines.length &&
      loose.every((line, index) => loosen(lines[at + index] as string) === line);
    for (let distance = 0; near + distance < lines.length || near - distance >= from; distance++) {
      if (fits(near + distance)) return near + distance;
      if (fits(near - distance)) return near - distance;
    }
  }
  return undefined;
}

/**
 * An anchor is a whole line. The first may be one that an earlier hunk has passed already, as with two hunks in one
 * function. A lone anchor that is not in the file is ignored.
 */
function passAnchors(lines: readonly string[], anchors: readonly string[], cursor: number): number | undefined {
  let from = cursor;
  for (const [index, anchor] of anchors.filter((text) => text.trim() !== "").entries()) {
    const start = index === 0 ? 0 : from;
    const exact = lines.indexOf(anchor, start);
    const at = exact >= 0 ? exact : lines.findIndex((line, place) => place >= start && line.trim() === anchor.trim());
    if (at < 0 && anchors.length > 1) return undefined;
    from = Math.max(from, at + 1);
  }
  return from;
}
