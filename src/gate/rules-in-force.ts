import type { Language } from "../languages/language.js";
import { ruleForExcerpts } from "./excerpts.js";
import type { Rule, RuleSet } from "./rule.js";

interface KindOfCode {
  wholeFile: boolean;
  isFile?: boolean;
  excerpt?: boolean;
}

const known = new WeakMap<RuleSet, Map<string, readonly Rule[]>>();

/** The rules that apply to one kind of code, each with the severity that it has there. */
export function rulesInForce(ruleSet: RuleSet, language: Language, kind: KindOfCode): readonly Rule[] {
  const { wholeFile, isFile = true, excerpt = false } = kind;
  const byKind = known.get(ruleSet) ?? new Map<string, readonly Rule[]>();
  known.set(ruleSet, byKind);
  const key = `${language.name} ${wholeFile} ${isFile} ${excerpt}`;
  let rules = byKind.get(key);
  if (!rules) {
    rules = ruleSet.rules
      .filter((rule) => rule.languages.includes(language.name) && (wholeFile || !rule.check.wholeFile))
      .map((rule) => (isFile || !rule.inSnippets ? rule : { ...rule, severity: rule.inSnippets }))
      .map((rule) => (excerpt ? ruleForExcerpts(rule) : rule));
    byKind.set(key, rules);
  }
  return rules;
}
