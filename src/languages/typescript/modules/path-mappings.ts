import type { Project } from "../../project.js";
import { installedFolder, isInProject } from "./installed.js";
import { type JsonObject, objectIn, readJson, textsIn } from "./json-file.js";
import { isRelative, matchStar, packageOf } from "./specifier.js";

/** What one `tsconfig.json` or `jsconfig.json` says about finding modules, with what it extends. */
export interface PathMappings {
  baseUrl?: string;
  paths?: { patterns: JsonObject; folder: string };
  /** Several folders count as one, so a relative import may be in another. */
  hasRootDirs?: boolean;
  /** The config extends a file outside the project, which may map anything. */
  isIncomplete?: boolean;
}

const CONFIG = /^[tj]sconfig(?:\..+)?\.json$/;

/** All the configs in a folder count, since which of them includes a file is not worked out. */
export function mappingsIn(project: Project, folder: string, entries: readonly string[]): PathMappings[] {
  return entries.filter((name) => CONFIG.test(name)).map((name) => read(project, project.path.join(folder, name), []));
}

/** The places that `paths` gives for a specifier. */
export function mappedPaths({ path }: Project, { baseUrl, paths }: PathMappings, specifier: string): string[] {
  return Object.entries(paths?.patterns ?? {}).flatMap(([pattern, targets]) => {
    const star = matchStar(pattern, specifier);
    if (star === undefined || !paths) return [];
    return textsIn(targets).map((target) => path.resolve(baseUrl ?? paths.folder, target.split("*").join(star)));
  });
}

/** Whether a pattern singles the specifier out. A lone `*` matches every package too, and so tells nothing. */
export function isAliased({ paths }: PathMappings, specifier: string): boolean {
  return Object.keys(paths?.patterns ?? {}).some((key) => key !== "*" && matchStar(key, specifier) !== undefined);
}

function read(project: Project, file: string, extending: readonly string[]): PathMappings {
  const { path } = project;
  const config = extending.includes(file) ? {} : readJson(project, file);
  if (!config) return isInProject(project, file) ? {} : { isIncomplete: true };
  const folder = path.dirname(file);
  const mappings: PathMappings = {};
  for (const name of textsIn(config.extends)) {
    const parent = extendedFile(project, name, folder);
    if (parent) Object.assign(mappings, read(project, parent, [...extending, file]));
  }
  const { baseUrl, paths, rootDirs } = objectIn(config.compilerOptions);
  const expand = (text: string): string => text.replace(/^\$\{configDir\}/, () => path.dirname(extending[0] ?? file));
  if (typeof baseUrl === "string") mappings.baseUrl = path.resolve(folder, expand(baseUrl));
  if (paths) {
    const patterns = Object.entries(objectIn(paths)).map(([key, targets]) => [key, textsIn(targets).map(expand)]);
    mappings.paths = { patterns: Object.fromEntries(patterns), folder };
  }
  if (rootDirs) mappings.hasRootDirs = true;
  return mappings;
}

function extendedFile(project: Project, name: string, folder: string): string | undefined {
  const { path } = project;
  const named = isRelative(name) ? undefined : packageOf(name);
  const base = named ? installedFolder(project, named.name, folder) : folder;
  if (base === undefined) return undefined;
  const target = path.resolve(base, named?.subpath ?? name);
  const candidates = [target, `${target}.json`, path.join(target, "tsconfig.json")];
  return candidates.find((file) => project.kindOf(file) === "file") ?? (named ? undefined : target);
}
