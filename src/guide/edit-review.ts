import { normalize } from "node:path";
import { decode } from "../files/decode.js";
import { isInside } from "../files/inside.js";
import { uncheckedVerdict } from "../gate/check-code.js";
import { checkEdit } from "../gate/check-edit.js";
import { languageOfFile, languageOfLabel } from "../languages/index.js";
import { applyChanges, withLf } from "../stream/edits.js";
import type { FilePatch } from "../stream/patches.js";
import type { CodeBlock } from "./events.js";
import type { Settings } from "./options.js";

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

export async function reviewEdit(
  patch: FilePatch,
  label: string,
  workspace: Workspace,
  { policy }: Settings,
): Promise<CodeBlock> {
  const { path: filename, changes } = patch;
  const language = (filename ? languageOfFile(filename) : undefined) ?? languageOfLabel(label);
  const ruleSet = policy.rulesFor(filename, "full");
  const named = { language: language?.name ?? label, ...(filename !== undefined && { filename }) };
  if (!language || !ruleSet?.languages.has(language.name)) {
    const verdict = uncheckedVerdict(policy, filename, ruleSet ? "language" : "scope");
    return { ...named, code: changes.map((change) => change.new).join("\n"), verdict };
  }
  const before = filename && (await workspace.read(patch.from ?? filename));
  const after = before === undefined ? undefined : applyChanges(before, changes);
  if (filename) workspace.write(filename, after);
  const file = before !== undefined && after !== undefined ? { before: withLf(before), after } : undefined;
  return { ...named, ...(await checkEdit({ filename, changes, file }, language, ruleSet)) };
}
