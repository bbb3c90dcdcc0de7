import { normalize } from "node:path";
import { decode } from "../../files/decode.js";
import { isInside } from "../../files/inside.js";
import type { Settings } from "../options.js";

/** The project's files as one attempt's earlier calls would leave them. */
export class Workspace {
  /** `undefined` for a file whose content has been lost track of. */
  readonly #written = new Map<string, string | undefined>();

  constructor(private readonly settings: Settings) {}

  write(path: string, code: string | undefined): void {
    this.#written.set(normalize(path), code);
  }

  async read(path: string): Promise<string | undefined> {
    const { readFile, policy } = this.settings;
    if (this.#written.has(normalize(path))) return this.#written.get(normalize(path));
    if (!readFile || !isInside(policy.root, policy.cwd, path)) return undefined;
    try {
      const content = await readFile(path);
      return content instanceof Uint8Array ? decode(Buffer.from(content), path) : (content ?? undefined);
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "EISDIR"].includes(Object(error).code)) return undefined;
      throw error;
    }
  }
}
