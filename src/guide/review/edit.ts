import { uncheckedVerdict } from "../../gate/check-code.js";
import { checkEdit } from "../../gate/check-edit.js";
import { languageOfFile, languageOfLabel } from "../../languages/index.js";
import { applyChanges } from "../../tools/apply-changes.js";
import { withLf } from "../../tools/changes.js";
import type { Edit } from "../../tools/tool-code.js";
import type { CodeBlock } from "../events.js";
import type { Settings } from "../options.js";
import type { Workspace } from "./workspace.js";

/** Judges what an edit introduces. If its file can be read, the edit is applied to the workspace's copy of it. */
export async function reviewEdit(
  { path: filename, from, label, changes }: Omit<Edit, "kind">,
  workspace: Workspace,
  { policy }: Settings,
): Promise<CodeBlock> {
  const language = (filename ? languageOfFile(filename) : undefined) ?? languageOfLabel(label);
  const ruleSet = policy.rulesFor(filename, "full");
  const named = { language: language?.name ?? label, ...(filename !== undefined && { filename }) };
  if (!language || !ruleSet?.languages.has(language.name)) {
    const verdict = uncheckedVerdict(policy, filename, ruleSet ? "language" : "scope");
    return { ...named, code: changes.map((change) => change.new).join("\n"), verdict };
  }
  const before = filename && (await workspace.read(from ?? filename));
  const after = before === undefined ? undefined : applyChanges(before, changes);
  if (filename) workspace.write(filename, after);
  const file = before !== undefined && after !== undefined ? { before: withLf(before), after } : undefined;
  return { ...named, ...(await checkEdit({ filename, changes, file }, language, ruleSet)) };
}
