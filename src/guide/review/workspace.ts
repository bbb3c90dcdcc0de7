import { decode } from "../../files/decode.js";
import { isInside } from "../../files/inside.js";
import type { AnswerEffects } from "../../project/project-view.js";
import type { Settings } from "../options.js";

/** The project's files as one attempt's earlier calls would leave them. */
export class Workspace implements AnswerEffects {
  /** `undefined` for a file whose content has been lost track of. */
  readonly #written = new Map<string, string | undefined>();
  /** Every write so far, in order, from which an earlier state can be made again. */
  readonly #writes: { path: string; code: string | undefined }[] = [];

  constructor(private readonly settings: Settings) {}

  write(path: string, code: string | undefined): void {
    this.#written.set(this.#keyOf(path), code);
    this.#writes.push({ path, code });
  }

  files(): ReadonlyMap<string, string | undefined> {
    return this.#written;
  }

  installs(): ReadonlySet<string> {
    return new Set();
  }

  /** Names the present state, for `asOf`. */
  get version(): number {
    return this.#writes.length;
  }

  /** A copy of the files as they were, on which a repair can be tried. */
  asOf(version: number): Workspace {
    const copy = new Workspace(this.settings);
    for (const { path, code } of this.#writes.slice(0, version)) copy.write(path, code);
    return copy;
  }

  /** Undoes the writes since a version. */
  rewind(version: number): void {
    const kept = this.#writes.splice(0).slice(0, version);
    this.#written.clear();
    for (const { path, code } of kept) this.write(path, code);
  }

  /** The text that the answer has given a file, if it is known. */
  written(path: string): string | undefined {
    return this.#written.get(this.#keyOf(path));
  }

  /** Takes over what was written to a copy that was made by `asOf(version)`. */
  adopt(copy: Workspace, version: number): void {
    for (const { path, code } of copy.#writes.slice(version)) this.write(path, code);
  }

  async read(path: string): Promise<string | undefined> {
    const { readFile, policy } = this.settings;
    if (this.#written.has(this.#keyOf(path))) return this.#written.get(this.#keyOf(path));
    if (!readFile || !isInside(policy.host, policy.root, policy.cwd, path)) return undefined;
    try {
      const content = await readFile(path);
      return content instanceof Uint8Array ? decode(content, path) : (content ?? undefined);
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "EISDIR"].includes(Object(error).code)) return undefined;
      throw error;
    }
  }

  #keyOf(path: string): string {
    const { host, cwd } = this.settings.policy;
    return host.path.resolve(cwd, path);
  }
}
