import { builtinOf, builtinSpecifiers, runningNodeHas } from "./builtins.js";
import { isInProject } from "./installed.js";
import { mayExist, packageEntry, SCRIPT, scriptsAt } from "./module-files.js";
import { builtinNames, FileNames, type ModuleNames, packageNames } from "./module-names.js";
import { isAliased, mappedPaths } from "./path-mappings.js";
import { isRelative, packageOf, withoutQuery } from "./specifier.js";
import type { Surroundings } from "./surroundings.js";

/** A module's names, or the specifiers that exist in place of a missing one. Nothing means that it cannot be told. */
export type Resolution = { names: ModuleNames } | { alternatives: string[] } | undefined;

/** A build or a generator makes such files, so a fresh checkout lacks them. */
const GENERATED =
  /(?:^|\/)(?:dist|build|out|pkg|target|vendor|third_party|node_modules|\.[\w-]+|\+types|\$types)(?:[/.]|$)|generated|(?:^|[/._-])gen(?:[/.]|$)|\.(?:node|wasm)$/i;
/** With no manifest to go by, these are as likely to be folders of the project's own. */
const COMMON_FOLDERS = /^(?:constants|domain)$/;

/** Finds what the code's specifier leads to. Throws `UnusableManifest`. */
export function resolve(specifier: string, around: Surroundings | undefined, isTyped: boolean): Resolution {
  const builtin = isRelative(specifier) ? undefined : builtinOf(specifier);
  if (specifier.startsWith("node:")) {
    if (builtin) return { names: builtinNames(builtin) };
    return runningNodeHas(specifier) ? undefined : { alternatives: builtinSpecifiers() };
  }
  if (isRelative(specifier)) return around && resolveRelative(specifier, around);
  if (around?.isMapped(specifier)) return resolveMapped(specifier, around);
  const named = packageOf(specifier);
  if (!named) return undefined;
  const { name, subpath } = named;
  if (builtinOf(name)) {
    // A package such as `buffer` or `events` takes the built-in module's place in a browser.
    if (COMMON_FOLDERS.test(name) || around?.dependencies().some(([declared]) => declared === name)) return undefined;
    if (builtin) return { names: builtinNames(builtin) };
    if (!around?.manifests.length || around.hasPackage(name) || around.isSourceFolder(name)) return undefined;
    if (runningNodeHas(specifier)) return undefined;
    return { alternatives: builtinSpecifiers().map((one) => one.slice("node:".length)) };
  }
  if (!around || around.project.installs().has(name) || specifier !== withoutQuery(specifier)) return undefined;
  const { project } = around;
  const { files, alternatives, hasForeignTypes } = packageEntry(project, name, subpath, project.folders[0] as string);
  if (alternatives) return { alternatives: alternatives.map((one) => name + one.slice(1)) };
  if (files.length === 0) return undefined;
  return { names: packageNames(project, files, !isTyped && hasForeignTypes === true) };
}

/** Whether something in the project may stand in for a module or add to it. It is asked only before a report. */
export function mayBeOverridden(specifier: string, around: Surroundings): boolean {
  const name = packageOf(specifier)?.name;
  const spellings = [specifier, specifier.replace(/^node:/, ""), `node:${specifier}`];
  return (
    spellings.some((one) => around.isDeclaredModule(one)) ||
    (name !== undefined && !around.isMapped(specifier) && (around.isOwnPackage(name) || around.mayBeAlias(name)))
  );
}

function resolveRelative(specifier: string, around: Surroundings): Resolution {
  const { project } = around;
  const { file, path } = project;
  if (file === undefined) return undefined;
  const found = resolvePaths(specifier, [path.resolve(path.dirname(file), withoutQuery(specifier))], around);
  if (!found || "names" in found) return found;
  // Where there is neither a manifest nor the file itself, the code is for some other place than this folder.
  const isPlaced = around.manifests.length > 0 || (!project.isFromAnswer(file) && project.kindOf(file) === "file");
  return isPlaced && !around.mappings.some(({ hasRootDirs }) => hasRootDirs) ? found : undefined;
}

function resolveMapped(specifier: string, around: Surroundings): Resolution {
  const { project, mappings } = around;
  const plain = withoutQuery(specifier);
  const targets = mappings.flatMap((one) => [
    ...mappedPaths(project, one, plain),
    ...(one.baseUrl === undefined || isAliased(one, plain) ? [] : [project.path.join(one.baseUrl, plain)]),
  ]);
  // A package or a built-in module of the same name may be what is meant.
  const name = packageOf(specifier)?.name;
  if (name !== undefined && (builtinOf(name) || around.hasPackage(name))) return undefined;
  return targets.length > 0 ? resolvePaths(specifier, targets, around) : undefined;
}

function resolvePaths(specifier: string, targets: readonly string[], around: Surroundings): Resolution {
  const { project } = around;
  const { path } = project;
  if (specifier.includes("!") || !targets.every((target) => isInProject(project, target))) return undefined;
  // A specifier such as `..` or `./lib/` names a folder, even if a file has that name too.
  const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
  const files = targets.flatMap((target) => scriptsAt(project, isFolder ? path.join(target, "index") : target));
  const top = project.folders.at(-1) as string;
  const isBuilt = (target: string): boolean =>
    GENERATED.test(path.relative(commonFolder(around, target) ?? top, target).replaceAll(path.sep, "/"));
  // A query hands the file to a loader, which exports what it likes. A built file may be out of date.
  if (targets.some(isBuilt)) return undefined;
  if (files.length > 0)
    return specifier === withoutQuery(specifier) ? { names: new FileNames(project, files, true) } : undefined;
  if (targets.some((target) => mayExist(project, target))) return undefined;
  if (targets.some((target) => isInAbsentTestFolder(around, target))) return undefined;
  const ending = SCRIPT.exec(specifier)?.[0] ?? "";
  const siblings = targets
    .flatMap((target) => around.list(path.dirname(target)).map((name) => path.join(path.dirname(target), name)))
    .filter((sibling) => sibling !== project.file && !path.basename(sibling).startsWith("."))
    .map((sibling) => path.basename(sibling).replace(/(?:\.d)?\.[cm]?[jt]sx?$/, ending));
  return { alternatives: [...new Set(siblings)].map((name) => specifier.replace(/[^/]*$/, () => name)) };
}

/** The nearest of the folders around the code that also holds the target. */
function commonFolder({ project }: Surroundings, target: string): string | undefined {
  return project.folders.find((folder) => target.startsWith(folder + project.path.sep));
}

/** Published packages and container images leave out their folder of tests as a whole. */
function isInAbsentTestFolder({ project, manifests }: Surroundings, target: string): boolean {
  const folders = manifests.flatMap(({ folder }) => ["test", "tests"].map((name) => project.path.join(folder, name)));
  return folders.some((folder) => target.startsWith(folder + project.path.sep) && !project.kindOf(folder));
}
