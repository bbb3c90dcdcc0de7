// A convention yields to any rule that is against it. To find out, the rules are run on an example of each way of its
// choice. That works for a user's own rules as well, whatever they are made of.

import type { Choice, Way } from "../languages/conventions.js";
import { LANGUAGES } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import { splitLines } from "../languages/source.js";
import { type Convention, conventionsOf } from "../style/conventions.js";
import type { StyleModel } from "../style/model.js";
import { Inspection } from "./inspection.js";
import type { Rule, RuleSet } from "./rule.js";
import type { Verdict } from "./verdict.js";

/** For each rule set, the rules that the example of a way breaks, by the language and the example. */
const trials = new WeakMap<RuleSet, Map<string, readonly string[]>>();

/** The conventions that the config has not switched off, and that no rule is against. */
export function conventionsInForce(style: StyleModel, language: Language, ruleSet: RuleSet | undefined): Convention[] {
  const chosen = ruleSet?.rules.find(({ check }) => check.chosenWays)?.check.chosenWays;
  const conventions = conventionsOf(style, language, chosen);
  return ruleSet ? conventions.filter((convention) => !ruleAgainst(convention, language, ruleSet)) : conventions;
}

/** The id of a rule that the convention's way breaks, and another way does not. */
export function ruleAgainst({ choice, way }: Convention, language: Language, ruleSet: RuleSet): string | undefined {
  const brokenBy = (one: Way): readonly string[] => {
    const known = trialsOf(ruleSet);
    const key = keyOf(language, one);
    if (!known.has(key)) {
      const rules = ruleSet.rules.filter(({ check }) => !check.prepare);
      known.set(key, idsIn(judge(one, language, ruleSet, rules) as Verdict));
    }
    return known.get(key) as readonly string[];
  };
  return brokenBy(way).find((id) => Object.values(choice.ways).some((other) => !brokenBy(other).includes(id)));
}

/** Rules such as Ruff's have to be waited for, which a hint or a briefing cannot do. So they are tried beforehand. */
export async function tryConventionsOnSlowRules(style: StyleModel, ruleSet: RuleSet): Promise<void> {
  const chosen = ruleSet.rules.find(({ check }) => check.chosenWays)?.check.chosenWays;
  for (const language of LANGUAGES) {
    if (!ruleSet.rules.some(({ check, languages }) => check.prepare && languages.includes(language.name))) continue;
    const choices: Choice[] = conventionsOf(style, language, chosen).map(({ choice }) => choice);
    for (const way of choices.flatMap(({ ways }) => Object.values(ways))) {
      trialsOf(ruleSet).set(keyOf(language, way), idsIn(await judge(way, language, ruleSet, ruleSet.rules)));
    }
  }
}

function judge(
  { example }: Way,
  language: Language,
  ruleSet: RuleSet,
  all: readonly Rule[],
): Verdict | Promise<Verdict> {
  const rules = all.filter(({ check }) => !check.scoring);
  const options = { filename: undefined, wholeFile: false, log: undefined };
  const inspection = new Inspection(language, { ...ruleSet, rules }, options);
  inspection.read(splitLines(example));
  return inspection.end();
}

function idsIn({ violations }: Verdict): string[] {
  return violations.map(({ rule }) => rule);
}

function keyOf(language: Language, { example }: Way): string {
  return `${language.name}\n${example}`;
}

function trialsOf(ruleSet: RuleSet): Map<string, readonly string[]> {
  if (!trials.has(ruleSet)) trials.set(ruleSet, new Map());
  return trials.get(ruleSet) as Map<string, readonly string[]>;
}
