import { conventionsInForce, ruleAgainst } from "../gate/conventions-in-force.js";
import type { RuleSet } from "../gate/rule.js";
import { LANGUAGES } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import { type CountedWay, conventionsOf, type Tally, talliesOf } from "../style/conventions.js";
import type { StyleModel } from "../style/model.js";
import { type Example, findExamples } from "./convention-examples.js";

/** What a model has learned of one choice, and what becomes of that under the project's config. */
export interface Finding extends Tally {
  language: Language;
  /** The way that code has to take, if any. */
  required: CountedWay | undefined;
  /** Why the usual way is not required, as in "switched off". */
  waiver: string | undefined;
  example: Example | undefined;
}

/** A finding for each choice that the project makes at all. Examples are taken from `files`. */
export function findingsOf(style: StyleModel, ruleSet: RuleSet, files: readonly string[]): Finding[] {
  const findings = LANGUAGES.filter((language) => style.knows(language)).flatMap((language) => {
    const inForce = conventionsInForce(style, language, ruleSet);
    const learned = conventionsOf(style, language);
    return talliesOf(style, language).flatMap((tally) => {
      const name = inForce.find(({ id }) => id === tally.id)?.way.name;
      const required = tally.ways.find((way) => way.name === name);
      const waived = required ? undefined : learned.find(({ id }) => id === tally.id);
      const rule = waived && ruleAgainst(waived, language, ruleSet);
      const waiver = waived && (rule ? `the rule ${rule} is against it` : "switched off");
      return tally.uses > 0 || required ? [{ ...tally, language, required, waiver }] : [];
    });
  });
  const examples = findExamples(
    files,
    findings.map((finding) => ({ ...finding, usual: finding.required?.count ? finding.required : undefined })),
  );
  return findings.map((finding) => ({ ...finding, example: examples.get(finding.id) }));
}
