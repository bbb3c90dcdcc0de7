import { splitLines } from "../languages/source.js";
import type { Change, Hunk } from "./changes.js";

/** What a patch does to one file. */
export interface FilePatch {
  path: string | undefined;
  /** The file that it reads, if that has another name. */
  from?: string;
  /** It makes the file, so its changes hold all of it. */
  creates?: boolean;
  changes: Change[];
}

export const SEARCH_MARKER = /^(?:<{5,9}|-{5,9}) SEARCH>?\s*$/;
const DIVIDER = /^={5,9}\s*$/;
const REPLACE_MARKER = /^(?:>{5,9}|\+{5,9}) REPLACE\s*$/;
const ENVELOPE = /^\*\*\* (Add|Update|Delete) File: (.+)|^\*\*\* (Move) to: (.+)/;

export function looksLikePatch(text: string): boolean {
  return /^(?:\*\*\* Begin Patch|\*\*\* \w+ File: |@@|[<-]{5,9} SEARCH|\+\+\+ \S)/m.test(text);
}

/** Reads search/replace blocks, a unified diff, or OpenAI's `*** Begin Patch` form. `path` is for a patch that names none. */
export function parsePatch(text: string, path: string | undefined): FilePatch[] {
  const lines = splitLines(text);
  const patches = lines.some((line) => SEARCH_MARKER.test(line)) ? searchReplace(lines, path) : hunks(lines, path);
  return patches.filter(({ changes }) => changes.length > 0);
}

function searchReplace(lines: readonly string[], path: string | undefined): FilePatch[] {
  const patches: FilePatch[] = [{ path, changes: [] }];
  let change: Change = { kind: "replace", old: "", new: "" };
  let side: "old" | "new" | undefined;
  for (const line of lines) {
    if (side !== "old" && SEARCH_MARKER.test(line)) {
      change = { kind: "replace", old: "", new: "" };
      patches.at(-1)?.changes.push(change);
      side = "old";
    } else if (side === "old" && DIVIDER.test(line)) side = "new";
    else if (side === "new" && REPLACE_MARKER.test(line)) side = undefined;
    else if (side) change[side] += `${line}\n`;
    else if (path === undefined && /^[^\s`]+\.\w+$/.test(line.trim())) patches.push({ path: line.trim(), changes: [] });
  }
  return patches;
}

/** The counts in a hunk's header are not trusted: it runs until something else starts. */
function hunks(lines: readonly string[], path: string | undefined): FilePatch[] {
  let patch: FilePatch = { path, changes: [] };
  const patches = [patch];
  let change: Hunk | undefined;
  let counts: string | undefined;
  // Removing `-- a` and adding `++ b` looks like the next file's header, unless the hunk lacks just those two lines.
  const isLastPair = (open: Change): boolean =>
    counts === `${open.old.split("\n").length} ${open.new.split("\n").length}`;
  const begin = (place: Pick<Hunk, "line" | "after">): Hunk => {
    const started: Hunk = { kind: "hunk", old: "", new: "", ...place };
    patch.changes.push(started);
    return started;
  };
  for (let index = 0; index < lines.length; index++) {
    const [line, next = "", third = ""] = lines.slice(index, index + 3) as [string, ...string[]];
    const [, action, named, , moved] = ENVELOPE.exec(line) ?? [];
    const isHeader =
      line.startsWith("--- ") &&
      next.startsWith("+++ ") &&
      (!change || (third.startsWith("@@") && !isLastPair(change)));
    if (named || isHeader) {
      const [from, to] = named ? [named.trim(), named.trim()] : [nameIn(line), nameIn(lines[++index] as string)];
      patch = { path: to ?? from, from, creates: action === "Add" || from === undefined, changes: [] };
      patches.push(patch);
      change = undefined;
    } else if (moved) {
      patch.path = moved.trim();
    } else if (line.startsWith("@@")) {
      const [, start, count = "1", added = "1"] = /^@@ -(\d+)(?:,(\d+))? (?:\+\d+(?:,(\d+))?)?/.exec(line) ?? [];
      counts = start && `${count} ${added}`;
      const anchor = line.replace(/^@@|@@$/g, "").trim();
      const outer = change?.old === "" && change.new === "" ? (patch.changes.pop() as Hunk).after : undefined;
      change = begin(
        start ? { line: Number(start) + Number(count === "0") } : { after: [...(outer ?? []), anchor].filter(Boolean) },
      );
    } else if (/^[-+ ]/.test(line) || (line === "" && change && /^[-+ ]|^$/.test(next) && index + 1 < lines.length)) {
      change ??= begin({});
      if (line[0] !== "+") change.old += `${line.slice(1)}\n`;
      if (line[0] !== "-") change.new += `${line.slice(1)}\n`;
    } else if (!line.startsWith("\\")) {
      change = undefined;
    }
  }
  return patches;
}

function nameIn(header: string): string | undefined {
  const name = (header.slice(4).split("\t")[0] as string).trim().replace(/^"(.*)"$/, "$1");
  return name === "/dev/null" ? undefined : name.replace(/^[ab]\//, "");
}
