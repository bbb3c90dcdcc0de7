import { decode } from "../../files/decode.js";
import { isInside } from "../../files/inside.js";
import type { Settings } from "../options.js";

/** The project's files as one attempt's earlier calls would leave them. */
export class Workspace {
  /** `undefined` for a file whose content has been lost track of. */
  readonly #written = new Map<string, string | undefined>();

  constructor(private readonly settings: Settings) {}

  write(path: string, code: string | undefined): void {
    this.#written.set(this.#keyOf(path), code);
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
    return this.settings.policy.host.path.normalize(path);
  }
}
