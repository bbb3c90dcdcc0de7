import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { languageOfFile } from "../languages/index.js";
import { fileError, readBytes } from "./read.js";

const NEVER_SOURCE = /^(?:\..*|node_modules|__pycache__|site-packages)$/;

/** Patterns in `.gitignore` form, and the folder that they are relative to. */
interface Ignores {
  folder: string;
  patterns: Ignore;
}

/**
 * The files named, and the source files under the folders named, in a fixed order. A folder's search honours
 * `.gitignore` and `exclude` (in the same form), and skips hidden folders, virtualenvs and links to folders.
 */
export function findSources(paths: readonly string[], exclude: readonly string[] = []): string[] {
  const found = new Map<string, string>();
  const visit = (folder: string, inherited: Ignores[], excluded: Ignores): void => {
    const ignores = [...inherited, ...gitignoreIn(resolve(folder))];
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      const isFolder = entry.isDirectory();
      if (isFolder ? NEVER_SOURCE.test(entry.name) || isVirtualenv(path) : !isSource(entry, path)) continue;
      if (isIgnored(resolve(path), isFolder, [...ignores, excluded])) continue;
      if (isFolder) visit(path, ignores, excluded);
      else found.set(resolve(path), path);
    }
  };
  for (const path of paths) {
    if (!isFolderPath(path)) found.set(resolve(path), path);
    else visit(path, gitignoresAbove(resolve(path)), { folder: resolve(path), patterns: compile(exclude.join("\n")) });
  }
  return [...found.values()];
}

function isFolderPath(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (cause) {
    throw fileError(path, cause);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (cause) {
    throw fileError(folder, cause);
  }
}

function isSource(entry: Dirent, path: string): boolean {
  if (!languageOfFile(entry.name)) return false;
  return entry.isFile() || (entry.isSymbolicLink() && existsSync(path) && statSync(path).isFile());
}

function isVirtualenv(folder: string): boolean {
  return existsSync(join(folder, "pyvenv.cfg")) || existsSync(join(folder, "conda-meta"));
}

function compile(patterns: string): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

function gitignoreIn(folder: string): Ignores[] {
  const file = join(folder, ".gitignore");
  return existsSync(file)
    ? [
        {
          folder,
          patterns: compile(
            readBytes(file)
              .toString()
              .replace(/^\uFEFF/, ""),
          ),
        },
      ]
    : [];
}

/** Those of the repository around `folder`, outermost first. One that ignores `folder` itself was overruled by naming it. */
function gitignoresAbove(folder: string): Ignores[] {
  const found: Ignores[] = [];
  for (let above = folder; !existsSync(join(above, ".git")); ) {
    if (above === dirname(above)) return [];
    above = dirname(above);
    found.unshift(...gitignoreIn(above));
  }
  return found.filter((ignores) => !isIgnored(folder, true, [ignores]));
}

function isIgnored(path: string, isFolder: boolean, ignores: readonly Ignores[]): boolean {
  let ignored = false;
  for (const { folder, patterns } of ignores) {
    const result = patterns.test(relative(folder, path).replaceAll(sep, "/") + (isFolder ? "/" : ""));
    ignored = result.ignored || (ignored && !result.unignored);
  }
  return ignored;
}
