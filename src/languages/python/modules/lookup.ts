import { distributionOf, isImportNameOf, isWellKnownPackage } from "./distributions.js";
import { type ImportPath, type ModuleNames, readModuleNames } from "./module-names.js";
import { isSetElsewhere } from "./outside-writes.js";
import { newestPython } from "./python-version.js";
import { removedIn } from "./removed-names.js";
import type { ModuleFiles, SearchPath } from "./search-path.js";
import { ANY_NAME, documentedNames, isStandardModule, standardModules, standardNames } from "./standard-library.js";

/** A standard module's dotted name, or a module's files. `isShared` marks a namespace that others may add to. */
type Module = string | (ModuleFiles & { isShared?: boolean });

/** The part of a path that its module does not have. */
export interface Missing {
  index: number;
  module: Module;
}

/** Where a path leads. It is `unknown` if that is no module, or cannot be told. */
type Outcome = { found: Module } | Missing | "unknown";

const OF_EVERY_MODULE =
  /^__(?:name|doc|file|path|package|spec|loader|dict|class|cached|builtins|annotations|dir|[gs]etattr(?:ibute)?)__$/;
/** Modules that a build writes, and that a fresh checkout lacks. */
const GENERATED = /^_*version_*$|_pb2(?:_grpc)?$|^_(?:C|core|ext|lib|native|rust|speedups)$|^local_settings$/;
/** A longer chain of re-exports is taken to be a loop. */
const MOST_STEPS = 12;

/** Follows dotted paths through modules, and reads only the modules that are on the way. */
export class Lookup {
  readonly #names = new Map<string, ModuleNames | undefined>();
  readonly #tops = new Map<string, readonly Module[] | undefined>();

  /** Without a search path, only the standard library is known. */
  constructor(private readonly searchPath: () => SearchPath | undefined) {}

  /** Gives something only if the path is wrong for every module that its first part could mean. */
  missing(path: ImportPath): Missing | undefined {
    const [top = ""] = path.parts;
    // Most paths are into the standard library and right, which is settled without a look at the disk.
    if (path.level === 0 && isStandardModule(top) && !isMissing(this.#walk(top, path, 1, 0))) return undefined;
    const outcomes = this.#follow(path, this.searchPath()?.project.file, 0);
    return outcomes.every(isMissing) ? outcomes.sort((a, b) => b.index - a.index)[0] : undefined;
  }

  /** Whether the project has the name after all: another file sets it, or its Python is old enough to have it. */
  isSupplied({ index, module }: Missing, { parts, modules }: ImportPath): boolean {
    const search = this.searchPath();
    const name = parts[index] as string;
    if (!search || index < modules) return false;
    if (typeof module !== "string")
      return module.sources.slice(0, 1).some((file) => isSetElsewhere(search, file, name));
    const removal = removedIn(module, name);
    return removal !== undefined && newestPython(search) < removal;
  }

  /**
   * Whether a name is missing whatever the platform, the flags and the installed versions are, because the project's own
   * source lacks it. A name that could be a submodule is left out, since that may be a file that only some checkouts have.
   */
  isAlwaysMissing({ index, module }: Missing, { parts, modules }: ImportPath): boolean {
    if (typeof module === "string" || index < modules) return false;
    const mayBeFile = module.folder !== undefined && !/^[A-Z]/.test(parts[index] as string);
    return !mayBeFile && module.sources.some((file) => this.searchPath()?.isOwn(file));
  }

  /** The names to offer in place of a missing one. */
  namesOf(module: Module, onlyModules: boolean, steps = 0): string[] {
    if (typeof module === "string")
      return [...standardModules(module), ...(onlyModules ? [] : documentedNames(module))];
    const submodules = module.folder ? (this.searchPath()?.namesIn(module.folder) ?? []) : [];
    if (onlyModules) return submodules;
    const own = module.sources.flatMap((file) => {
      const { bound, stars = [] } = this.#read(file) ?? {};
      const starred = steps < 2 ? stars.flatMap((star) => this.#follow(star, file, 0)) : [];
      const inStars = starred.flatMap((one) => (isFound(one) ? this.namesOf(one.found, false, steps + 1) : []));
      return [...(bound?.keys() ?? []), ...inStars];
    });
    return [...own, ...submodules];
  }

  /** One outcome for each module that the path could start at. `file` is where the path is written. */
  #follow(path: ImportPath, file: string | undefined, steps: number): Outcome[] {
    if (steps > MOST_STEPS) return ["unknown"];
    if (path.level === 0) {
      const tops = this.#topModules(path.parts[0] as string);
      return tops?.map((top) => this.#walk(top, path, 1, steps)) ?? ["unknown"];
    }
    const search = this.searchPath();
    if (!search || !file) return ["unknown"];
    let folder = file;
    for (let level = 0; level < path.level; level++) folder = search.project.path.dirname(folder);
    const start = search.packageAt(folder);
    // A file that is alone in its folder may be meant for another place.
    return search.namesIn(folder).length > 1 || search.isPackage(folder)
      ? [this.#walk(start, path, 0, steps)]
      : ["unknown"];
  }

  #walk(start: Module, { parts, modules }: ImportPath, from: number, steps: number): Outcome {
    let module = start;
    for (let index = from; index < parts.length; index++) {
      const name = parts[index] as string;
      const goesOn = steps > 0 || index < parts.length - 1;
      const next = index < modules ? this.#submodule(module, name) : this.#member(module, name, goesOn, steps);
      if (next === undefined) return { index, module };
      if (next === "unknown") return next;
      module = next.found;
    }
    return { found: module };
  }

  #submodule(module: Module, name: string): { found: Module } | "unknown" | undefined {
    if (typeof module === "string") {
      if (isStandardModule(`${module}.${name}`)) return { found: `${module}.${name}` };
      // Typeshed leaves out most private names.
      return name.startsWith("_") || standardNames(module).has(ANY_NAME) ? "unknown" : undefined;
    }
    const found = module.folder && this.searchPath()?.find(module.folder, name);
    if (found) return { found: { ...found, isShared: module.isShared && found.sources.length === 0 } };
    const mayAddIt = (file: string): boolean => this.#read(file)?.hasDynamicSubmodules ?? !this.#isOwnFile(file);
    return module.isNative || module.isShared || GENERATED.test(name) || module.sources.some(mayAddIt)
      ? "unknown"
      : undefined;
  }

  /** An imported name is followed to its module only if the path `goesOn`, since that reads another file. */
  #member(module: Module, name: string, goesOn: boolean, steps: number): { found: Module } | "unknown" | undefined {
    if (typeof module === "string") return standardNames(module).has(name) ? "unknown" : this.#submodule(module, name);
    if (OF_EVERY_MODULE.test(name)) return "unknown";
    const submodule = this.#submodule(module, name);
    if (submodule && !goesOn) return "unknown";
    for (const file of module.sources) {
      const names = this.#read(file);
      if (!names) return "unknown";
      const path = names.bound.get(name);
      if (submodule && path && this.#isSubmoduleImport(path, module, name)) continue;
      if (path && goesOn) {
        const [only, ...others] = this.#follow(path, file, steps + 1);
        return only && isFound(only) && others.length === 0 ? only : "unknown";
      }
      const mayHaveIt = names.hasDynamicNames || names.listed.has(name) || names.indirect.has(name);
      if (names.bound.has(name) || (!submodule && mayHaveIt)) return "unknown";
      if (names.stars.some((star) => this.#mayExport(star, file, name, steps + 1))) return "unknown";
    }
    return submodule;
  }

  /** `from . import name` in a package binds nothing but the submodule, and so does the same by the package's name. */
  #isSubmoduleImport({ level, parts }: ImportPath, { folder }: ModuleFiles, name: string): boolean {
    if (level > 0) return level === 1 && parts.join() === name;
    const ending = ["", ...parts.slice(0, -1)].join(this.searchPath()?.project.path.sep);
    return parts.length > 1 && parts.at(-1) === name && folder?.endsWith(ending) === true;
  }

  #mayExport(star: ImportPath, file: string, name: string, steps: number): boolean {
    return this.#follow(star, file, steps).some((outcome) => {
      if (!isFound(outcome)) return true;
      const { found } = outcome;
      const all = typeof found === "string" || found.isNative ? [] : found.sources.map((one) => this.#read(one));
      if (all.length > 0 && all.every((names) => names?.isListComplete))
        return all.some((names) => names?.listed.has(name));
      return this.#member(found, name, false, steps) !== undefined;
    });
  }

  /** The modules that a top-level name could mean, or nothing if it could mean one that cannot be read. */
  #topModules(name: string): readonly Module[] | undefined {
    if (!this.#tops.has(name)) this.#tops.set(name, this.#findTopModules(name));
    return this.#tops.get(name);
  }

  #findTopModules(name: string): readonly Module[] | undefined {
    const search = this.searchPath();
    const standard = isStandardModule(name) ? [name] : [];
    if (!search) return standard.length > 0 ? standard : undefined;
    const isReal = ({ sources, isNative }: ModuleFiles): boolean => sources.length > 0 || isNative;
    const findIn = (folders: readonly string[]): ModuleFiles[] =>
      folders
        .flatMap((folder) => search.find(folder, name) ?? [])
        .filter(({ folder, sources }) => folder || !sources.some((file) => this.#isOwnFile(file)));
    const local = findIn(search.roots);
    if (standard.length > 0) return [...standard, ...local.filter(isReal)];

    const installed = findIn(search.environment.folders);
    if (installed.some(isReal)) return [...installed, ...local].filter(isReal);
    if (installed.length > 0) return [...installed, ...local].map((module) => ({ ...module, isShared: true }));

    // A file such as `app/celery.py` does not hide the package of that name, which may be installed somewhere else.
    const likely = findIn(search.roots.filter((root) => !search.isPackage(root)));
    const wanted = [...search.declarations.requirements, ...search.project.installs()];
    if (likely.length === 0 || wanted.some((one) => isImportNameOf(distributionOf(one), name))) return undefined;
    if (isWellKnownPackage(name) && !likely.some((module) => module.folder && isReal(module))) return undefined;
    return local.map((module) => ({ ...module, isShared: !isReal(module) && !search.declarations.isComplete }));
  }

  /** The code's own file on disk is an older version of it, so it is never read. */
  #read(file: string): ModuleNames | undefined {
    if (!this.#names.has(file)) {
      const names = this.#isOwnFile(file) ? undefined : this.searchPath()?.project.parsed(file, readModuleNames);
      this.#names.set(file, typeof names === "object" ? names : undefined);
    }
    return this.#names.get(file);
  }

  #isOwnFile(file: string): boolean {
    return file === this.searchPath()?.project.file;
  }
}

function isMissing(outcome: Outcome): outcome is Missing {
  return outcome !== "unknown" && "index" in outcome;
}

function isFound(outcome: Outcome): outcome is { found: Module } {
  return outcome !== "unknown" && "found" in outcome;
}
