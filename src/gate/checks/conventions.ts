import * as v from "valibot";
import type { Choice } from "../../languages/conventions.js";
import type { Language } from "../../languages/language.js";
import { suggest } from "../../nearest.js";
import { DEFAULT_WEIGHTS } from "../../style/calibration.js";
import { type ChosenWays, type Convention, conventionsOf, idOf, OFF } from "../../style/conventions.js";
import { departuresIn } from "../../style/departures.js";
import { ruleAgainst } from "../conventions-in-force.js";
import type { CheckedCode, RawRuleViolation, RuleSet } from "../rule.js";
import { type CheckContext, checkType } from "./check-type.js";
import { modelNamed } from "./style.js";

/** A YAML 1.1 writer turns an unquoted `off` into `false`. */
const wayOrOff = v.pipe(
  v.unknown(),
  v.transform((value) => (value === false ? OFF : value)),
  v.string(),
);

export const conventions = checkType(
  v.strictObject({ model: v.optional(v.string()), choices: v.nullish(v.record(v.string(), wayOrOff), {}) }),
  ({ model, choices }, context) => {
    refuseUnknown(choices, context);
    const style = modelNamed(model, context);
    const known = new Map<Language, readonly Convention[]>();
    let others: RuleSet | undefined;
    const run = ({ language, source, reading }: CheckedCode): RawRuleViolation[] => {
      const all = known.get(language) ?? conventionsOf(style, language, choices);
      known.set(language, all);
      const yields = new Map<Convention, boolean>();
      return departuresIn(source, language, all, reading).flatMap(({ convention, use }) => {
        if (!yields.has(convention))
          yields.set(convention, Boolean(others && ruleAgainst(convention, language, others)));
        if (yields.get(convention)) return [];
        const { id, choice, way } = convention;
        const found = choice.ways[use.way]?.words ?? use.way;
        const values = { choice: id, usual: way.words, found, instruction: way.instruction };
        return [{ start: use.start, end: use.end, values, departure: { convention, use, source } }];
      });
    };
    return {
      wholeFile: false,
      scoring: { style, weights: DEFAULT_WEIGHTS },
      chosenWays: choices,
      joins(ruleSet) {
        others = ruleSet;
      },
      run,
      runOnPart: async (code) => run(code),
    };
  },
);

/** The choices that a name in a config stands for. Without its language, it may stand for several. */
export function choicesNamed(name: string, languages: readonly Language[]): Choice[] {
  return languages.flatMap((language) =>
    (language.style?.choices ?? []).filter((choice) => name === choice.id || name === idOf(language, choice)),
  );
}

export function unknownChoice(name: string, languages: readonly Language[]): string {
  const ids = languages.flatMap((language) => (language.style?.choices ?? []).map((choice) => idOf(language, choice)));
  return `unknown choice "${name}". ${suggest(name, name.includes("/") ? ids : [...new Set(ids.map((id) => id.replace(/.*\//, "")))])}`;
}

function refuseUnknown(chosen: ChosenWays, { languages, at }: CheckContext): void {
  for (const [name, way] of Object.entries(chosen)) {
    const refuse = at(["choices", name]);
    const choices = choicesNamed(name, languages);
    if (choices.length === 0) refuse(unknownChoice(name, languages));
    const ways = choices.flatMap((choice) => Object.entries(choice.ways).filter(([, { isOmission }]) => !isOmission));
    const names = [...new Set(ways.map(([one]) => one)), OFF];
    if (!names.includes(way)) refuse(`"${way}" is no way to set for ${name}. Use one of: ${names.join(", ")}.`);
  }
}
