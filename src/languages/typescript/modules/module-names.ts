import type { Project } from "../../project.js";
import { builtinOf, namesOfBuiltin, runningNodeHas } from "./builtins.js";
import { DECLARATIONS, packageEntry, scriptsAt } from "./module-files.js";
import { scanExports, scanPlainExports } from "./scan-exports.js";
import { isRelative, packageOf } from "./specifier.js";

/** The names that a module has. */
export interface ModuleNames {
  /** Gives `true` only if it is certain that the module has no such name. */
  lacks(name: string): boolean;
  /** The names that have been found. After `lacks` has said `true`, that is all of them. */
  names(): string[];
  /** The module that one of its names stands for, as `promises` does in `fs`. */
  inner(name: string): ModuleNames | undefined;
  /** What importing its default gives: the module itself, a value that it must export, or either. */
  readonly defaultIs: "module" | "export" | "unknown";
}

/** Past either limit, a module may have any name. */
const MOST_FILES = 300;
const MOST_CHARACTERS = 4_000_000;

export function builtinNames(builtin: string): ModuleNames {
  const names = new Set(namesOfBuiltin(builtin));
  return {
    // What `constants` has depends on the platform, and names with an underscore are not documented.
    lacks: (name) => !(names.has(name) || builtin === "constants" || name[0] === "_" || runningNodeHas(builtin, name)),
    names: () => [...names].filter((name) => name[0] !== "_" && !(name in Function.prototype)),
    inner(name) {
      const inner = builtinOf(`${builtin}/${name}`);
      return inner === undefined ? undefined : builtinNames(inner);
    },
    defaultIs: "module",
  };
}

/** The names in some files and in what they re-export. A file is read only if the ones before it lack a name. */
export class FileNames implements ModuleNames {
  readonly #names = new Set<string>();
  readonly #namespaces = new Map<string, { specifier: string; from: string }>();
  /** The files, and the re-exports, that are still to be read. */
  readonly #waiting: (string | { specifier: string; from: string })[];
  readonly #seen = new Set<string>();
  #plain: ReadonlySet<string> | undefined;
  #characters = 0;
  #isOpen = false;
  #isCommonJs = false;

  constructor(
    private readonly project: Project,
    private readonly files: readonly string[],
    private readonly isOwn = false,
  ) {
    this.#waiting = [...files];
  }

  get defaultIs(): ModuleNames["defaultIs"] {
    if (!this.isOwn || this.files.some((file) => DECLARATIONS.test(file))) return "unknown";
    this.lacks("default");
    return this.#isCommonJs ? "unknown" : "export";
  }

  lacks(name: string): boolean {
    if (this.#isPlain(name)) return false;
    while (!this.#names.has(name) && !this.#isOpen) {
      const next = this.#waiting.shift();
      if (next === undefined) return true;
      if (typeof next === "string") this.#read(next);
      else this.#follow(next.specifier, next.from);
    }
    return false;
  }

  /** Whether the name was seen, and is not merely possible. */
  has(name: string): boolean {
    return this.#isPlain(name) || (!this.lacks(name) && this.#names.has(name));
  }

  names(): string[] {
    return [...this.#names];
  }

  inner(name: string): ModuleNames | undefined {
    const source = this.has(name) ? this.#namespaces.get(name) : undefined;
    const files = source ? this.#filesOf(source.specifier, source.from) : [];
    return files.length > 0 ? new FileNames(this.project, files) : undefined;
  }

  #isPlain(name: string): boolean {
    if (!this.#plain) {
      const [first] = this.files;
      const found = first === undefined ? undefined : this.project.parsed(first, scanPlainExports);
      this.#plain = typeof found === "object" ? found : new Set();
    }
    return this.#plain.has(name);
  }

  #read(file: string): void {
    if (this.#seen.has(file)) return;
    this.#seen.add(file);
    const isAffordable = this.#seen.size <= MOST_FILES && this.#characters <= MOST_CHARACTERS;
    const found = isAffordable ? this.project.parsed(file, scanExports) : undefined;
    if (typeof found !== "object") {
      this.#isOpen = true;
      return;
    }
    this.#characters += found.size;
    this.#isOpen ||= found.isOpen;
    this.#isCommonJs ||= found.isCommonJs;
    // A name that an earlier file has hides the same name in a re-export.
    for (const [name, specifier] of found.namespaces)
      if (!this.#names.has(name)) this.#namespaces.set(name, { specifier, from: file });
    for (const name of found.names) this.#names.add(name);
    this.#waiting.push(...found.stars.map((specifier) => ({ specifier, from: file })));
  }

  #follow(specifier: string, from: string): void {
    const files = this.#filesOf(specifier, from);
    if (files.length === 0) this.#isOpen = true;
    this.#waiting.unshift(...files);
  }

  /** Types lead on to types, where there are any. */
  #filesOf(specifier: string, from: string): string[] {
    const { project } = this;
    const folder = project.path.dirname(from);
    const named = packageOf(specifier);
    let files: string[] = [];
    if (isRelative(specifier)) files = scriptsAt(project, project.path.resolve(folder, specifier));
    else if (named && !builtinOf(specifier)) files = packageEntry(project, named.name, named.subpath, folder).files;
    const types = files.filter((file) => DECLARATIONS.test(file));
    return types.length > 0 && (named || DECLARATIONS.test(from)) ? types : files;
  }
}

/**
 * The names of a package's entry. Its types tell what it lacks, unless its code is seen to have the name. With
 * `needsCode`, the code must be seen to lack it too.
 */
export function packageNames(project: Project, files: readonly string[], needsCode: boolean): ModuleNames {
  const declarations = files.filter((file) => DECLARATIONS.test(file));
  const scripts = files.filter((file) => !DECLARATIONS.test(file));
  const code = new FileNames(project, scripts);
  if (declarations.length === 0) return code;
  const types = new FileNames(project, declarations);
  return {
    lacks: (name) => types.lacks(name) && (needsCode ? scripts.length > 0 && code.lacks(name) : !code.has(name)),
    names: () => types.names(),
    inner: (name) => types.inner(name),
    defaultIs: "unknown",
  };
}
