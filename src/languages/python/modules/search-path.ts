import type { Project } from "../../project.js";
import { type Declarations, readDeclarations } from "./declarations.js";
import { type Environment, readEnvironment } from "./environment.js";

/** What a folder has under one module name. A folder is a package only if no file has its name, or it has `__init__`. */
export interface ModuleFiles {
  /** The module's `.py` and `.pyi` files. A namespace package has none. */
  sources: readonly string[];
  /** Where its submodules are, if it is a package. */
  folder: string | undefined;
  isNative: boolean;
}

const MODULE_FILE = /^([^.-]+)(?:\.(?:pyi?|pyw|pyx|pyc|c|cpp|py\.in)|\.(?:.*\.)?(?:so|pyd))?$/;
/** The search for a module that is on no known path stops after this many folders. */
const MOST_FOLDERS_SEARCHED = 300;
const NOT_SOURCE = /^(?:node_modules|__pycache__|site-packages|venv|env)$|\./;

const byProject = new WeakMap<Project, SearchPath>();

/** Where one piece of code's imports may be found. Each folder is listed once, when it is first needed. */
export class SearchPath {
  readonly #listings = new Map<string, readonly string[]>();
  readonly #modules = new Map<string, Map<string, string[]>>();
  #declarations: Declarations | undefined;
  #environment: Environment | undefined;
  #roots: readonly string[] | undefined;
  #namesAnywhere: Set<string> | undefined;

  private constructor(readonly project: Project) {}

  /** Gives nothing for code whose surroundings are not known. */
  static of(project: Project | undefined): SearchPath | undefined {
    if (!project?.folders.length) return undefined;
    if (!byProject.has(project)) byProject.set(project, new SearchPath(project));
    return byProject.get(project);
  }

  get declarations(): Declarations {
    this.#declarations ??= readDeclarations(this.project, (folder) => this.#list(folder));
    return this.#declarations;
  }

  get environment(): Environment {
    this.#environment ??= readEnvironment(this.project, (folder) => this.#list(folder));
    return this.#environment;
  }

  /** The project's folders that may be on Python's path, depending on how the code is started. */
  get roots(): readonly string[] {
    const { folders, path } = this.project;
    const withSource = (folder: string): string[] =>
      this.#list(folder).includes("src") ? [folder, path.join(folder, "src")] : [folder];
    this.#roots ??= [...new Set([...folders.flatMap(withSource), ...this.declarations.sourceFolders])];
    return this.#roots;
  }

  /** Whether a file is the project's own, and not part of a package that it has installed. */
  isOwn(file: string): boolean {
    const { folders, path } = this.project;
    return file.startsWith(folders.at(-1) + path.sep) && !file.includes("site-packages");
  }

  isPackage(folder: string): boolean {
    return this.#modulesIn(folder).has("__init__");
  }

  namesIn(folder: string): string[] {
    return [...this.#modulesIn(folder).keys()];
  }

  find(folder: string, name: string): ModuleFiles | undefined {
    const entries = this.#modulesIn(folder).get(name);
    if (!entries) return undefined;
    const inner = this.project.path.join(folder, name);
    const files = entries.filter((entry) => entry !== name);
    const isFolder = entries.includes(name) && this.#list(inner).length > 0;
    if (isFolder && (files.length === 0 || this.isPackage(inner))) return this.packageAt(inner);
    return files.length > 0 ? this.#describe(folder, files, undefined) : undefined;
  }

  packageAt(folder: string): ModuleFiles {
    return this.#describe(folder, this.#modulesIn(folder).get("__init__") ?? [], folder);
  }

  /** Whether some other part of the project has such a module, which a setting that is not read may put on the path. */
  isAnywhereInProject(name: string): boolean {
    if (!this.#namesAnywhere) {
      this.#namesAnywhere = new Set();
      const queue = this.project.folders.slice(-1);
      for (const folder of queue) {
        for (const inner of this.namesIn(folder)) this.#namesAnywhere.add(inner);
        if (this.isPackage(folder) && folder !== queue[0]) continue;
        const below = this.#list(folder).filter((entry) => !NOT_SOURCE.test(entry));
        for (const entry of below.slice(0, MOST_FOLDERS_SEARCHED - queue.length))
          queue.push(this.project.path.join(folder, entry));
      }
    }
    return this.#namesAnywhere.has(name);
  }

  /** The Python files in some folders, then those one level down, and so on. */
  *sourcesFrom(folders: readonly string[]): Generator<string> {
    const queue = new Set(folders);
    for (const folder of queue) {
      for (const entry of this.#list(folder)) {
        if (entry.endsWith(".py")) yield this.project.path.join(folder, entry);
        else if (!NOT_SOURCE.test(entry) && queue.size < MOST_FOLDERS_SEARCHED)
          queue.add(this.project.path.join(folder, entry));
      }
    }
  }

  #describe(parent: string, files: readonly string[], folder: string | undefined): ModuleFiles {
    const sources = files.filter((file) => /\.py[iw]?$/.test(file));
    return {
      sources: sources.map((file) => this.project.path.join(parent, file)),
      folder,
      isNative: sources.length < files.length,
    };
  }

  #modulesIn(folder: string): ReadonlyMap<string, string[]> {
    let modules = this.#modules.get(folder);
    if (!modules) {
      modules = new Map();
      for (const entry of this.#list(folder)) {
        const name = MODULE_FILE.exec(entry)?.[1];
        if (name) modules.set(name, [...(modules.get(name) ?? []), entry]);
      }
      this.#modules.set(folder, modules);
    }
    return modules;
  }

  #list(folder: string): readonly string[] {
    let entries = this.#listings.get(folder);
    if (!entries) {
      try {
        entries = this.project.list(folder);
      } catch {
        // A folder that may not be read, such as a database's, holds nothing that the code could import.
        entries = [];
      }
      // The code's own file may not have been written yet.
      const { file, path } = this.project;
      const own = file?.startsWith(folder + path.sep) && (file.slice(folder.length + 1).split(path.sep)[0] as string);
      if (own && !entries.includes(own)) entries = [...entries, own];
      this.#listings.set(folder, entries);
    }
    return entries;
  }
}
