import { uncheckedVerdict } from "../gate/check-code.js";
import { checkEdit } from "../gate/check-edit.js";
import { languageOfFile, languageOfLabel } from "../languages/index.js";
import { applyChanges, withLf } from "../stream/edits.js";
import type { FilePatch } from "../stream/patches.js";
import type { CodeBlock } from "./events.js";
import type { Settings } from "./options.js";
import type { Workspace } from "./review/workspace.js";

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
