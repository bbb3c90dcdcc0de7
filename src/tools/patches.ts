import { splitLines } from "../languages/source.js";
import type { Change } from "./changes.js";
import { readDiff } from "./diff.js";
import { readSearchReplace, SEARCH_MARKER } from "./search-replace.js";

export { SEARCH_MARKER };

/** What a patch does to one file. */
export interface FilePatch {
  path: string | undefined;
  /** The file that it reads, if that has another name. */
  from?: string;
  /** The patch creates the file, so its changes hold the whole text. */
  creates?: boolean;
  changes: Change[];
}

const PATCH_LINE = /^(?:[ \t]*\*\*\* (?:Begin Patch|\w+ File: )|@@|[ \t]*[<-]{5,9} (?:SEARCH|ORIGINAL)|\+\+\+ \S)/m;

export function looksLikePatch(text: string): boolean {
  return PATCH_LINE.test(text);
}

/** Reads search/replace blocks, a unified diff, or OpenAI's `*** Begin Patch` form. `path` is for a patch that names none. */
export function parsePatch(text: string, path: string | undefined): FilePatch[] {
  const lines = splitLines(text);
  // Whichever form starts first is the patch's own. The other can only be a part of the text that it changes.
  const isSearch = SEARCH_MARKER.test(lines.find((line) => PATCH_LINE.test(line)) ?? "");
  const patches: FilePatch[] = isSearch ? readSearchReplace(lines, path) : readDiff(lines, path);
  return patches.filter(({ changes, path, from }) => changes.length > 0 || (from !== undefined && from !== path));
}
