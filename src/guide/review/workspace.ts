import { decode } from "../../files/decode.js";
import { isInside } from "../../files/inside.js";
import { installsIn } from "../../project/installs.js";
import type { AnswerEffects } from "../../project/project-view.js";
import type { Settings } from "../options.js";

interface Write {
  path: string;
  /** It is `undefined` for a file whose content has been lost track of. */
  code: string | undefined;
  /** The file stands in the answer's text, for its reader to save. Imports may rely on it, but no edit is applied to it. */
  isShown: boolean;
}

/** The project as one attempt's earlier blocks and calls would leave it. */
export class Workspace implements AnswerEffects {
  /** Every write so far, in order, from which an earlier state can be made again. */
  readonly #writes: Write[] = [];
  /** The files that tools and edits have written, and then those together with the files that were only shown. */
  readonly #written = new Map<string, string | undefined>();
  readonly #files = new Map<string, string | undefined>();
  /** The answer's words are searched for install commands only when a package is in doubt. */
  readonly #unsearched: string[] = [];
  readonly #installs = new Set<string>();
  /** The project as the whole answer leaves it, once that is known. */
  #final: Workspace | undefined;

  constructor(private readonly settings: Settings) {}

  write(path: string, code: string | undefined): void {
    this.#apply({ path: this.#keyOf(path), code, isShown: false });
  }

  show(path: string, code: string | undefined): void {
    this.#apply({ path: this.#keyOf(path), code, isShown: true });
  }

  /** Takes text or arguments of the answer that may tell of packages to install. */
  mention(text: string): void {
    this.#unsearched.push(text);
  }

  /** From now on, imports may rely on all that the whole answer writes and installs. */
  foresee(final: Workspace | undefined): void {
    this.#final = final;
  }

  files(): ReadonlyMap<string, string | undefined> {
    return this.#final?.files() ?? this.#files;
  }

  installs(): ReadonlySet<string> {
    for (const name of this.#unsearched.splice(0).flatMap(installsIn)) this.#installs.add(name);
    return this.#final?.installs() ?? this.#installs;
  }

  /** Names the present state, for `asOf` and `rewind`. */
  get version(): number {
    return this.#writes.length;
  }

  /** A copy with the files as they were, on which a repair can be tried. */
  asOf(version: number): Workspace {
    const copy = new Workspace(this.settings);
    for (const write of this.#writes.slice(0, version)) copy.#apply(write);
    for (const name of this.installs()) copy.#installs.add(name);
    copy.#final = this.#final;
    return copy;
  }

  /** Undoes the writes since a version. */
  rewind(version: number): void {
    const kept = this.#writes.splice(0).slice(0, version);
    this.#written.clear();
    this.#files.clear();
    for (const write of kept) this.#apply(write);
  }

  /** Takes over what was written to a copy that was made by `asOf(version)`. */
  adopt(copy: Workspace, version: number): void {
    for (const write of copy.#writes.slice(version)) this.#apply(write);
  }

  /** The text that the answer has given a file, if it is known. */
  written(path: string): string | undefined {
    return this.#written.get(this.#keyOf(path));
  }

  async read(path: string): Promise<string | undefined> {
    const { readFile, policy } = this.settings;
    if (this.#written.has(this.#keyOf(path))) return this.written(path);
    if (!readFile || !isInside(policy.host, policy.root, policy.cwd, path)) return undefined;
    try {
      const content = await readFile(path);
      return content instanceof Uint8Array ? decode(content, path) : (content ?? undefined);
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "EISDIR"].includes(Object(error).code)) return undefined;
      throw error;
    }
  }

  #apply(write: Write): void {
    this.#writes.push(write);
    this.#files.set(write.path, write.code);
    if (!write.isShown) this.#written.set(write.path, write.code);
  }

  #keyOf(path: string): string {
    const { host, cwd } = this.settings.policy;
    return host.path.resolve(cwd, path);
  }
}
