import type { Project } from "../../project.js";
import { installedFolder } from "./installed.js";
import { type JsonObject, objectIn, readJson, textsIn, UnusableManifest } from "./json-file.js";
import { matchStar, typesPackageOf } from "./specifier.js";

export const SCRIPT = /\.[cm]?[jt]sx?$/;
export const DECLARATIONS = /\.d\.[cm]?ts$/;
const ENDINGS = [".ts", ".tsx", ".d.ts", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts"];

/** The script files that a path may mean: itself, its source or its types, or those of a folder's index. */
export function scriptsAt(project: Project, target: string): string[] {
  const existing = (files: readonly string[]): string[] => files.filter((file) => project.kindOf(file) === "file");
  const [, stem, kind] = /^(.*)\.([cm]?)jsx?$/s.exec(target) ?? [];
  const sources = stem === undefined ? [] : [`${stem}.${kind}ts`, `${stem}.tsx`, `${stem}.d.${kind}ts`, `${stem}.jsx`];
  const named = SCRIPT.test(target) ? existing([...new Set([...sources, target])]) : [];
  if (named.length > 0) return named;
  // An emitted declaration file may name the source that it was made from.
  const emitted = existing(/\.[cm]?ts$/.test(target) ? [target.replace(/\.([cm]?ts)$/, ".d.$1")] : []);
  const files = [...emitted, ...existing(ENDINGS.map((ending) => target + ending))];
  if (files.length > 0 || project.kindOf(target) !== "folder") return files;
  // A folder with a manifest of its own may have any file for its entry.
  if (project.kindOf(project.path.join(target, "package.json"))) return [];
  return existing(ENDINGS.map((ending) => project.path.join(target, `index${ending}`)));
}

export interface PackageEntry {
  /** The entry's files under every condition. There are none if they cannot be told. */
  files: string[];
  /** The package's types are from `@types`, and so may lag behind its code. */
  hasForeignTypes?: boolean;
  /** If the package has no such entry: the subpaths that it has in its place. */
  alternatives?: string[];
}

/** What an installed package has under a subpath such as `.` or `./server`. */
export function packageEntry(project: Project, name: string, subpath: string, from: string): PackageEntry {
  const [own, types] = [name, typesPackageOf(name)].map((one) => {
    const folder = installedFolder(project, one, from);
    return folder === undefined ? undefined : entryIn(project, folder, subpath);
  });
  if (!types?.files.length) return own ?? { files: [] };
  return { files: [...(own?.files ?? []), ...types.files], hasForeignTypes: true };
}

function entryIn(project: Project, folder: string, subpath: string): PackageEntry {
  const { path } = project;
  const manifest = installedManifest(project, folder);
  if (!manifest || subpath.split("/").includes("..")) return { files: [] };
  const filesOf = (targets: readonly string[]): PackageEntry => ({
    files: [...new Set(targets.flatMap((target) => scriptsAt(project, path.join(folder, target))))],
  });
  const types = textsIn([manifest.types, manifest.typings]);
  if (manifest.exports) {
    const isMap = Object.keys(objectIn(manifest.exports)).some((key) => key.startsWith("."));
    const map = isMap ? objectIn(manifest.exports) : { ".": manifest.exports };
    const targets = exportedTargets(map, subpath);
    if (targets) return filesOf(subpath === "." ? [...targets, ...types] : targets);
    // Older resolvers ignore `exports`, and find any file.
    if (subpath === "." || manifest.typesVersions || mayExist(project, path.join(folder, subpath)))
      return { files: [] };
    return { files: [], alternatives: Object.keys(map) };
  }
  if (subpath === ".") {
    const mains = textsIn([manifest.main ?? "index", manifest.module, manifest.browser, manifest["react-native"]]);
    return filesOf([...types, ...mains, "index.d.ts"]);
  }
  if (manifest.typesVersions) return { files: [] };
  const target = path.join(folder, subpath);
  if (mayExist(project, target) || manifest.browser) return filesOf([subpath]);
  const siblings = project.list(path.dirname(target)).map((name) => name.replace(/(?:\.d)?\.[cm]?[jt]s$/, ""));
  return { files: [], alternatives: siblings.map((name) => subpath.replace(/[^/]*$/, () => name)) };
}

/** Whether anything has the path's name, with any ending: an asset, or a variant such as `button.ios.js`. */
export function mayExist(project: Project, target: string): boolean {
  const { path } = project;
  if (project.kindOf(target)) return true;
  const stem = path.basename(target).replace(SCRIPT, "");
  const isScript = SCRIPT.test(target);
  // Types alone may stand for an asset, as `logo.d.svg.ts` does.
  const typed = stem.replace(/\.(\w+)$/, ".d.$1.ts");
  return project
    .list(path.dirname(target))
    .some((name) => name === typed || (name.startsWith(`${stem}.`) && (!isScript || /[jt]sx?$/.test(name))));
}

function installedManifest(project: Project, folder: string): JsonObject | undefined {
  try {
    return readJson(project, project.path.join(folder, "package.json"));
  } catch (error) {
    // A broken manifest of an installed package is not the user's to put right, so it is no error.
    if (error instanceof UnusableManifest) return undefined;
    throw error;
  }
}

function exportedTargets(map: JsonObject, subpath: string): string[] | undefined {
  if (Object.hasOwn(map, subpath)) return leavesOf(map[subpath]);
  const matches = Object.entries(map).flatMap(([key, value]) => {
    const star = matchStar(key.replace(/\/$/, "/*"), subpath);
    return star === undefined ? [] : [leavesOf(value).map((leaf) => leaf.replace(/\*|(?<=\/)$/g, () => star))];
  });
  return matches.length > 0 ? matches.flat() : undefined;
}

function leavesOf(value: unknown): string[] {
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(leavesOf) : textsIn(value);
}
