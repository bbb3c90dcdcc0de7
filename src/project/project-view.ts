import type { Host, Paths } from "../host/host.js";
import type { Project } from "../languages/project.js";
import type { FileCache } from "./file-cache.js";

/** What an answer does to the project. */
export interface AnswerEffects {
  /** The files that it writes, by absolute path. The text is `undefined` where it is not known. */
  files(): ReadonlyMap<string, string | undefined>;
  installs(): ReadonlySet<string>;
}

export interface ProjectPlace {
  host: Host;
  cache: FileCache;
  /** The folder of the config, or else the working folder. */
  root: string;
  cwd: string;
}

const MANIFESTS = ["pyproject.toml", "setup.py", "setup.cfg", "requirements.txt", "Pipfile", "package.json"];
const NO_EFFECTS: AnswerEffects = { files: () => new Map(), installs: () => new Set() };

/** The project as one piece of code sees it. It touches no file until it is asked something. */
export class ProjectView implements Project {
  readonly path: Paths;
  readonly #host: Host;
  readonly #named: string | undefined;
  #folders: readonly string[] | undefined;
  readonly #trusted: string[] = [];
  readonly #kinds = new Map<string, "file" | "folder" | undefined>();

  /** With `effects`, the code is from an answer, and its file's name is the model's word, which opens no other folder. */
  constructor(
    private readonly place: ProjectPlace,
    filename: string | undefined,
    private readonly effects?: AnswerEffects,
  ) {
    this.#host = place.host;
    this.path = place.host.path;
    this.#named = filename === undefined ? undefined : this.path.resolve(place.cwd, filename);
  }

  get file(): string | undefined {
    return this.folders.length > 0 ? this.#named : undefined;
  }

  /** It is empty if a model has named a file outside the project, of whose surroundings nothing may be learnt. */
  get folders(): readonly string[] {
    if (this.#folders) return this.#folders;
    const { path, place } = this;
    const start = this.#named === undefined ? path.resolve(place.cwd) : path.dirname(this.#named);
    const isUsers = !this.effects && !this.#isWithin(place.root, start);
    const top = this.#topAbove(isUsers ? start : place.root);
    this.trust(top);
    this.#folders = this.#ancestorsOf(start).filter((folder) => this.#isWithin(top, folder));
    return this.#folders;
  }

  installs(): ReadonlySet<string> {
    return (this.effects ?? NO_EFFECTS).installs();
  }

  env(name: string): string | undefined {
    return this.#host.env(name);
  }

  trust(folder: string): void {
    if (this.#trusted.includes(folder)) return;
    this.#trusted.push(folder);
    if (this.#host.files.exists(folder)) this.#trusted.push(this.#host.files.realPath(folder));
    this.#kinds.clear();
  }

  kindOf(path: string): "file" | "folder" | undefined {
    if (this.isFromAnswer(path)) return "file";
    for (const written of this.#written.keys()) if (this.#isWithin(path, written)) return "folder";
    if (!this.#kinds.has(path)) {
      const stat = this.#mayRead(path) ? this.#host.files.stat(path) : undefined;
      this.#kinds.set(path, stat && (stat.isFolder ? "folder" : "file"));
    }
    return this.#kinds.get(path);
  }

  list(folder: string): readonly string[] {
    const { path } = this;
    const onDisk = this.#mayRead(folder) ? this.place.cache.list(folder) : [];
    const written = [...this.#written.keys()].filter((file) => file !== folder && this.#isWithin(folder, file));
    const added = written.map((file) => path.relative(folder, file).split(path.sep)[0] as string);
    return added.length === 0 ? onDisk : [...new Set([...onDisk, ...added])];
  }

  parsed<Value>(path: string, parse: (text: string, path: string) => Value): Value | "unknown" | undefined {
    if (this.isFromAnswer(path)) {
      const text = this.#written.get(path);
      return text === undefined ? "unknown" : parse(text, path);
    }
    if (this.kindOf(path) !== "file") return undefined;
    // A link may lead out of the project.
    return this.#mayRead(this.#host.files.realPath(path)) ? this.place.cache.parsed(path, parse) : "unknown";
  }

  isFromAnswer(path: string): boolean {
    return this.#written.has(path);
  }

  get #written(): ReadonlyMap<string, string | undefined> {
    return (this.effects ?? NO_EFFECTS).files();
  }

  #mayRead(path: string): boolean {
    return (
      !path.includes("\0") && this.folders.length > 0 && this.#trusted.some((folder) => this.#isWithin(folder, path))
    );
  }

  /** The repository around a folder, or else the nearest folder with a manifest, or else the one that holds its package. */
  #topAbove(folder: string): string {
    const has = (name: string) => (above: string) => this.#host.files.exists(this.path.join(above, name));
    const ancestors = this.#ancestorsOf(folder);
    const withManifest = (): string | undefined =>
      ancestors.find((above) => MANIFESTS.some((name) => has(name)(above)));
    return (
      ancestors.find(has(".git")) ?? withManifest() ?? ancestors.find((above) => !has("__init__.py")(above)) ?? folder
    );
  }

  #ancestorsOf(folder: string): string[] {
    const parent = this.path.dirname(folder);
    return parent === folder ? [folder] : [folder, ...this.#ancestorsOf(parent)];
  }

  #isWithin(folder: string, path: string): boolean {
    if (path === folder || (path.startsWith(folder + this.path.sep) && !path.includes(".."))) return true;
    const way = this.path.relative(folder, path);
    return way.split(this.path.sep)[0] !== ".." && !this.path.isAbsolute(way);
  }
}
