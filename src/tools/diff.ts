import type { Hunk } from "./changes.js";

const ENVELOPE_HEADER = /^\s*\*\*\* (Add|Update|Delete) File: (.+)|^\s*\*\*\* Move to: (.+)/;
const ENVELOPE_EDGE = /^\s*\*\*\* (?:Begin|End) Patch\s*$/;
const END_OF_FILE = /^\s*\*\*\* End of File\s*$/;
const NUMBERED_HUNK = /^@@ -(\d+)(?:,(\d+))? (?:\+\d+(?:,(\d+))?)?/;
const HUNK_LINE = /^[-+ ]/;

interface FileHunks {
  path: string | undefined;
  from?: string;
  creates?: boolean;
  changes: Hunk[];
}

/**
 * Reads a unified diff or a `*** Begin Patch` envelope. Models miscount, so the counts in a hunk's header are not
 * trusted: a hunk runs until something else starts.
 */
export function readDiff(written: readonly string[], path: string | undefined): FileHunks[] {
  const lines = withoutMargin(written);
  let file: FileHunks = { path, changes: [] };
  const files = [file];
  let hunk: Hunk | undefined;
  /** How many old and new lines the open hunk's header promises. */
  let counts: string | undefined;
  let inEnvelope = false;
  // Removing `-- a` and adding `++ b` looks like the next file's header, unless the hunk lacks just those two lines.
  const lacksOnePair = (open: Hunk): boolean =>
    counts === `${open.old.split("\n").length} ${open.new.split("\n").length}`;
  const startHunk = (place: Pick<Hunk, "line" | "after">): Hunk => {
    const started: Hunk = { kind: "hunk", old: "", new: "", marked: [], ...place };
    file.changes.push(started);
    return started;
  };
  const startFile = (started: Omit<FileHunks, "changes">): void => {
    file = { ...started, changes: [] };
    files.push(file);
    hunk = undefined;
  };

  for (let index = 0; index < lines.length; index++) {
    const [line, next, third = ""] = lines.slice(index, index + 3) as [string, ...string[]];
    // In a numbered hunk, a line that starts with a space is context, whatever it says.
    const isContext = hunk?.line !== undefined && !inEnvelope && line.startsWith(" ");
    const [, action, named, moved] = (!isContext && ENVELOPE_HEADER.exec(line)) || [];
    const isFileHeader =
      line.startsWith("--- ") && next?.startsWith("+++ ") && (!hunk || (third.startsWith("@@") && !lacksOnePair(hunk)));
    if (named) {
      inEnvelope = true;
      startFile({ path: named.trim(), from: named.trim(), creates: action === "Add" });
    } else if (isFileHeader) {
      const [from, to] = [nameIn(line), nameIn(lines[++index] as string)];
      // The old name in a plain diff is often that of a backup, such as `a.py.orig`.
      const isRenamed = line.startsWith("--- a/");
      startFile({ path: to ?? from, from: isRenamed ? from : undefined, creates: from === undefined });
      // A file that is deleted has no code left to judge.
      if (to === undefined) files.pop();
    } else if (moved) {
      file.path = moved.trim();
    } else if (line.startsWith("@@")) {
      const [, start, count = "1", added = "1"] = NUMBERED_HUNK.exec(line) ?? [];
      counts = start && `${count} ${added}`;
      const outer = hunk?.marked.length === 0 ? file.changes.pop()?.after : undefined;
      const anchor = line.replace(/^@@ ?|\s*@@$/g, "");
      hunk = startHunk(start ? { line: Number(start) + Number(count === "0") } : { after: [...(outer ?? []), anchor] });
    } else if (!isContext && (END_OF_FILE.test(line) || ENVELOPE_EDGE.test(line))) {
      if (hunk && END_OF_FILE.test(line)) hunk.atEnd = true;
      hunk = undefined;
    } else if (HUNK_LINE.test(line) || (line === "" && hunk && next !== undefined && /^[-+ ]|^$|^@@/.test(next))) {
      hunk ??= startHunk({});
      hunk.marked.push(line || " ");
      if (line[0] !== "+") hunk.old += `${line.slice(1)}\n`;
      if (line[0] !== "-") hunk.new += `${line.slice(1)}\n`;
    } else if (!line.startsWith("\\")) {
      hunk = undefined;
    }
  }
  if (inEnvelope) for (const { changes } of files) placeBareAddition(changes[0]);
  return files;
}

/**
 * Lines that are added with no context and no anchor go at the end in Codex, and at the start in OpenAI's other
 * appliers. Indented lines can only be meant for the end.
 */
function placeBareAddition(hunk: Hunk | undefined): void {
  if (hunk?.old === "" && !hunk.after?.some(Boolean) && /^\n*[ \t]+\S/.test(hunk.new)) hunk.atEnd = true;
}

/** An envelope may be indented as a whole, as it is inside a script. */
function withoutMargin(lines: readonly string[]): readonly string[] {
  const start = lines.findIndex((line) => ENVELOPE_HEADER.test(line));
  const margin = /^\s*/.exec(lines[start] ?? "")?.[0];
  if (!margin) return lines;
  const end = lines.findLastIndex((line) => ENVELOPE_EDGE.test(line));
  const body = lines.slice(start, end > start ? end : undefined);
  if (!body.every((line) => line.startsWith(margin) || line.trim() === "")) return lines;
  return lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line.trimStart()));
}

function nameIn(header: string): string | undefined {
  const name = (header.slice(4).split("\t")[0] as string).trim().replace(/^"(.*)"$/, "$1");
  return name === "/dev/null" ? undefined : name.replace(/^[ab]\//, "");
}
