import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The nearest folder, from `start` upwards, that has one of these entries. */
export function folderWith(entries: readonly string[], start: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (entries.some((entry) => existsSync(join(folder, entry)))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}
