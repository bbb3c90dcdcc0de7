import { uncheckedVerdict } from "../../gate/check-code.js";
import { checkEdit } from "../../gate/check-edit.js";
import { VALID_SYNTAX } from "../../gate/rule.js";
import { scanLogger } from "../../gate/telemetry.js";
import { languageOfFile, languageOfLabel } from "../../languages/index.js";
import { Source, splitLines } from "../../languages/source.js";
import { applyChanges } from "../../tools/apply-changes.js";
import { type Change, withLf } from "../../tools/changes.js";
import type { Edit } from "../../tools/tool-code.js";
import type { Settings } from "../options.js";
import type { ReviewedCode } from "./reviewed-code.js";
import type { Workspace } from "./workspace.js";

/** Judges what an edit introduces. If its file can be read, the edit is applied to the workspace's copy of it. */
export async function reviewEdit(
  { path: filename, from, label, changes }: Omit<Edit, "kind">,
  workspace: Workspace,
  settings: Settings,
): Promise<Pick<ReviewedCode, "report" | "replaces" | "beforeEdit">> {
  const { policy } = settings;
  const language = (filename ? languageOfFile(filename) : undefined) ?? languageOfLabel(label);
  const ruleSet = policy.rulesFor(filename, "full");
  const named = { language: language?.name ?? label, ...(filename !== undefined && { filename }) };
  if (!language || !ruleSet?.languages.has(language.name)) {
    const verdict = uncheckedVerdict(policy, filename, ruleSet ? "language" : "scope");
    return { report: { ...named, code: changes.map((change) => change.new).join("\n"), verdict } };
  }
  const source = from ?? filename;
  const read = source ? await workspace.read(source) : undefined;
  const before = read ?? (source && makesFile(changes, settings) ? "" : undefined);
  const after = before === undefined ? undefined : applyChanges(before, changes);
  if (filename) workspace.write(filename, after);
  // Text that is moved in from a file of another kind is all new as code.
  const isNew = read === undefined || (source !== filename && !languageOfFile(source ?? ""));
  const file = after === undefined ? undefined : { before: isNew ? undefined : withLf(read), after };
  const report = {
    ...named,
    ...(await checkEdit(
      { filename, changes, file, project: policy.projectFor(filename, workspace) },
      language,
      ruleSet,
    )),
  };
  const replaces = report.code === after ? undefined : changes.map((change) => change.old).join("\n");
  return { report, replaces, beforeEdit: replaces ?? file?.before };
}

/** Adds an edit's verdict to the log, unless no rule applies to its file. */
export function logEdit({ report, place }: ReviewedCode, { policy, turn }: Settings, milliseconds: number): void {
  const { code, filename, language, verdict } = report;
  const log = scanLogger(policy, place.attempt, turn);
  const ruleSet = log && policy.rulesFor(filename, "full");
  if (!ruleSet?.languages.has(language)) return;
  const sawAll = !verdict.reason && !verdict.violations.some(({ rule }) => rule === VALID_SYNTAX.id);
  const ran = sawAll ? ruleSet.rules.filter(({ languages }) => languages.includes(language)) : [];
  log?.({ verdict, version: ruleSet.version, ran, source: Source.of(splitLines(code)), milliseconds });
}

/** Whether changes to a file that could not be read hold all of it, because they start by replacing nothing. */
function makesFile([first]: readonly Change[], { readFile }: Settings): boolean {
  if (first?.kind !== "replace" || first.old !== "" || /^\n*[ \t]/.test(first.new)) return false;
  // An empty SEARCH also appends to a file that exists, and only `readFile` can tell that none does.
  return !first.wholeLines || readFile !== undefined;
}
