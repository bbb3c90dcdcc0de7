// Finds the attributes that other files set on a module, as in `config.options = parse()`.
import type { SearchPath } from "./search-path.js";

/** The search is made only for a name that is about to be reported, and stops after this many files. */
const MOST_FILES = 150;
/** It starts at the dot and looks back for the owner, which is quicker than trying every word. */
const ASSIGNMENT = /\.(?=\w+[ \t]*(?::[^=\n]+|(?:,[ \t]*[\w.]+[ \t]*)+)?=(?!=))(?<=\b(\w+)\.)(?<!\bself\.)(\w+)/g;
const SETATTR = /(?<![\w.])setattr\(\s*(?:\w+\.)*(\w+),\s*(?:["'](\w+)["']\s*,)?/g;
const IMPORT = /^[ \t]*(?:from[ \t]+\S+[ \t]+)?import[ \t]*(\([^)]*\)|.*)/gm;

/** Each entry is the last part of an imported name, a dot, and an attribute, which is `*` if it is computed. */
function readWrites(text: string): ReadonlySet<string> {
  const found = [...text.matchAll(ASSIGNMENT), ...text.matchAll(SETATTR)];
  if (found.length === 0) return new Set();
  const imported = new Map<string, string>();
  for (const [, items = ""] of text.matchAll(IMPORT))
    for (const [, name = "", alias] of items.matchAll(/(\w+)(?:\s+as\s+(\w+))?/g)) imported.set(alias ?? name, name);
  const writes = new Set<string>();
  for (const [, owner = "", name = "*"] of found) if (imported.has(owner)) writes.add(`${imported.get(owner)}.${name}`);
  return writes;
}

/** Looks in the files that are nearest to the module's source, and to the code, first. */
export function isSetElsewhere(search: SearchPath, source: string, name: string): boolean {
  const { path, folders, file: ownFile } = search.project;
  const home = path.dirname(source);
  const stem = path.basename(source).replace(/\.\w+$/, "");
  const module = stem === "__init__" ? path.basename(home) : stem;
  // An installed package may fill its own modules, but the packages beside it do not.
  const starts = [...(search.isOwn(source) || search.isPackage(home) ? [home] : []), ...folders];
  let count = 0;
  for (const file of search.sourcesFrom(starts)) {
    if (++count > MOST_FILES) break;
    const writes = file === ownFile ? undefined : search.project.parsed(file, readWrites);
    if (typeof writes !== "object") continue;
    // A test that sets attributes by computed names is only putting back those that it has changed.
    const isTest = /^test_|_tests?\.py$/.test(path.basename(file));
    if (writes.has(`${module}.${name}`) || (!isTest && writes.has(`${module}.*`))) return true;
  }
  return false;
}
