import type { Language } from "../languages/language.js";
import { splitLines } from "../languages/source.js";
import { checkFragment, rulesForFragments } from "./fragment.js";
import { Inspection } from "./inspection.js";
import { type RuleSet, VALID_SYNTAX } from "./rule.js";
import { makeVerdict, UNNAMED, type Verdict, type Violation } from "./verdict.js";

export interface Edit {
  filename: string | undefined;
  changes: readonly { old: string; new: string }[];
  /** The whole file, if it is known. */
  file?: { before: string; after: string };
}

/** The verdict on what an edit introduces, and the code that its lines count in. */
export async function checkEdit(
  edit: Edit,
  language: Language,
  ruleSet: RuleSet,
): Promise<{ code: string; verdict: Verdict }> {
  const { filename, changes, file } = edit;
  const verdictOf = (violations: Violation[], { rules }: RuleSet): Verdict =>
    makeVerdict(
      {
        file: filename ?? UNNAMED,
        schema: ruleSet.name,
        rules: rules.filter((rule) => rule.languages.includes(language.name)).length,
      },
      violations,
    );
  const check = async (code: string): Promise<Violation[]> => {
    const inspection = new Inspection(language, ruleSet, { filename, wholeFile: true, log: undefined });
    inspection.read(splitLines(code));
    return (await inspection.end()).violations;
  };

  if (file) {
    const [before, after] = [await check(file.before), await check(file.after)];
    // A file that is broken before and after tells nothing past the break.
    if (![before, after].every((all) => all.some(({ rule }) => rule === VALID_SYNTAX.id))) {
      const aboutFile = new Set(
        ruleSet.rules.filter(({ check }) => check.wholeFile || check.scoring).map(({ id }) => id),
      );
      const unread = before.some(({ rule }) => rule === VALID_SYNTAX.id) ? rulesForFragments(ruleSet) : undefined;
      const earlier = unread ? checkFragment(file.before, language, unread, filename) : before;
      const fresh = introduced(after, earlier, aboutFile).filter(
        ({ rule }) => !unread || unread.rules.some(({ id }) => id === rule),
      );
      return { code: file.after, verdict: verdictOf(fresh, ruleSet) };
    }
  }
  const fragmentRules = rulesForFragments(ruleSet);
  const violations: Violation[] = [];
  let [code, lines] = ["", 0];
  for (const change of changes) {
    const [was, is] = [change.old, change.new].map((text) => checkFragment(text, language, fragmentRules, filename));
    for (const one of introduced(is ?? [], was ?? []))
      violations.push({ ...one, line: one.line + lines, endLine: one.endLine + lines });
    const added = splitLines(change.new);
    code += added.map((line) => `${line}\n`).join("");
    lines += added.length;
  }
  return { code, verdict: verdictOf(violations, fragmentRules) };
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
