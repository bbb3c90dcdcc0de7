import type { Language } from "../languages/language.js";
import type { Project } from "../languages/project.js";
import { Source, splitLines } from "../languages/source.js";
import { movedDown } from "./departure-notes.js";
import { checkFragment, checkFragmentAsPart, rulesForFragments } from "./fragment.js";
import { Inspection } from "./inspection.js";
import { type EditSides, type RuleSet, VALID_SYNTAX } from "./rule.js";
import { isBlocking, makeVerdict, UNNAMED, type Verdict, type Violation } from "./verdict.js";

export interface Edit {
  filename: string | undefined;
  changes: readonly { old: string; new: string }[];
  project: Project;
  /** The whole file, if it is known. It has no `before` if the edit makes it. */
  file?: { before: string | undefined; after: string };
}

/** What an edit introduces, and the code that the lines of its violations count in. */
interface Introduced {
  code: string;
  violations: Violation[];
  /** Every rule ran on the edited file, and it is known which violations are new. */
  complete: boolean;
}

/**
 * The verdict on what an edit introduces, and the code that its lines count in. An edit can pass only if the edited file
 * is known, since not even its syntax can be judged otherwise.
 */
export async function checkEdit(
  edit: Edit,
  language: Language,
  ruleSet: RuleSet,
): Promise<{ code: string; verdict: Verdict }> {
  const { code, violations, complete } =
    (await checkEditedFile(edit, language, ruleSet)) ?? (await checkNewText(edit, language, ruleSet));
  const rules = ruleSet.rules.filter((rule) => rule.languages.includes(language.name)).length;
  const subject = { file: edit.filename ?? UNNAMED, schema: ruleSet.name, rules };
  const { file, changes, filename } = edit;
  // The old side has to be of the same extent as the code that was judged.
  const old = file?.after === code ? splitLines(file.before ?? code) : changes.flatMap((one) => splitLines(one.old));
  const compared = compareSides(
    { language, filename, before: Source.of(old), after: Source.of(splitLines(code)) },
    ruleSet,
  );
  const all = [...violations, ...compared].sort((a, b) => a.line - b.line);
  return { code, verdict: makeVerdict(subject, all, complete ? undefined : "partial") };
}

/** Runs the rules that compare an edit's two sides. */
export function compareSides(sides: EditSides, ruleSet: RuleSet): Violation[] {
  const { language, filename, after } = sides;
  const rules = ruleSet.rules.flatMap((rule) => {
    const found = rule.check.compare?.(sides) ?? [];
    return found.length > 0 ? [{ ...rule, check: { wholeFile: false, lines: () => found } }] : [];
  });
  if (rules.length === 0) return [];
  // An inspection gives what was found its message and its position, as it does for a rule about lines.
  const options = { filename, fragment: true, wholeFile: false, log: undefined };
  const inspection = new Inspection(language, { ...ruleSet, rules }, options);
  inspection.read(after.lines);
  return inspection.abandon().violations.filter(({ rule }) => rule !== VALID_SYNTAX.id);
}

/** Returns nothing if the file is not known, or is broken both before and after, which tells nothing past the break. */
async function checkEditedFile(
  { filename, file, project }: Edit,
  language: Language,
  ruleSet: RuleSet,
): Promise<Introduced | undefined> {
  if (!file) return undefined;
  const check = async (code: string): Promise<Violation[]> => {
    const inspection = new Inspection(language, ruleSet, { filename, project, wholeFile: true, log: undefined });
    inspection.read(splitLines(code));
    return (await inspection.end()).violations;
  };
  const isBroken = (all: readonly Violation[]): boolean => all.some(({ rule }) => rule === VALID_SYNTAX.id);
  const [code, after] = [file.after, await check(file.after)];
  // If nothing is wrong with the edited file, the old one need not be read.
  if (file.before === undefined || after.length === 0) return { code, violations: after, complete: true };
  const before = await check(file.before);
  if (!isBroken(before)) {
    const aboutFile = ruleSet.rules.filter(({ check }) => check.wholeFile || check.listen).map(({ id }) => id);
    return { code, violations: introduced(after, before, new Set(aboutFile)), complete: true };
  }
  if (isBroken(after)) return undefined;
  // The edit mends the syntax. The old file can be read only in fragments, so only those rules can tell what is new.
  const comparable = rulesForFragments(ruleSet);
  const fresh = introduced(after, checkFragment(file.before, language, comparable, filename));
  const violations = fresh.filter(({ rule }) => comparable.rules.some(({ id }) => id === rule));
  return { code, violations, complete: fresh.every((one) => violations.includes(one) || !isBlocking(one)) };
}

/** Judges each change's new text by itself. The code is those texts, one after another. */
async function checkNewText({ filename, changes }: Edit, language: Language, ruleSet: RuleSet): Promise<Introduced> {
  const fragmentRules = rulesForFragments(ruleSet);
  const violations: Violation[] = [];
  let [code, lines] = ["", 0];
  for (const change of changes) {
    const inFragment = (text: string): Violation[] => checkFragment(text, language, fragmentRules, filename);
    // These rules may be unable to read the old text, so no line that it has is blamed.
    const oldLines = new Set(splitLines(change.old).map((line) => line.trim()));
    const inPart = await checkFragmentAsPart(change.new, language, ruleSet, filename);
    const found = [
      ...introduced(inFragment(change.new), inFragment(change.old)),
      ...inPart.filter(({ source }) => !oldLines.has(source.trim())),
    ];
    for (const one of found.sort((a, b) => a.line - b.line)) violations.push(movedDown(one, lines));
    const added = splitLines(change.new);
    code += added.map((line) => `${line}\n`).join("");
    lines += added.length;
  }
  return { code, violations, complete: false };
}

/** Lines move, so a violation is known by its rule and its text. One about the whole file is known by its rule. */
function introduced(
  after: readonly Violation[],
  before: readonly Violation[],
  aboutFile: ReadonlySet<string> = new Set(),
): Violation[] {
  const keyOf = ({ rule, source, message }: Violation): string =>
    aboutFile.has(rule) ? rule : [rule, source.trim(), message.replace(/\d+/g, "")].join("\n");
  const allowance = new Map<string, number>();
  for (const key of before.map(keyOf)) allowance.set(key, (allowance.get(key) ?? 0) + 1);
  return after.filter((violation) => {
    const left = allowance.get(keyOf(violation)) ?? 0;
    allowance.set(keyOf(violation), left - 1);
    return left <= 0;
  });
}
