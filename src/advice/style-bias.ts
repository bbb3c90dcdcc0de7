import type { Language } from "../languages/language.js";
import { bundled, type LanguageModel, type StyleModel } from "../style/model.js";
import { biasFromRatio } from "./advice.js";

/** A token with this bias is never sampled. */
export const BAN = -100;

/** A keyword is taken to open this many more statements than were counted, so that a few uses prove nothing. */
const PRIOR_USES = 5;

const known = new WeakMap<LanguageModel, Readonly<Record<string, number>>>();

/**
 * A bias that can last for a whole request: towards the optional keywords that open more statements in the codebase
 * than in general code, and away from those that open fewer.
 */
export function styleBiasOf(style: StyleModel, language: Language): Readonly<Record<string, number>> {
  if (!language.style || !style.knows(language)) return {};
  const model = style.of(language);
  let bias = known.get(model);
  if (!bias) {
    const general = bundled(language.name);
    const [ours, theirs] = [usesOf(model, language), usesOf(general, language)];
    const scale = model.counts.statements / general.counts.statements;
    const ratios = (model.semantic ? language.style.optionalKeywords : []).map((keyword): [string, number] => [
      keyword,
      ((ours.get(keyword) ?? 0) + PRIOR_USES) / ((theirs.get(keyword) ?? 0) * scale + PRIOR_USES),
    ]);
    bias = biasFromRatio(ratios);
    known.set(model, bias);
  }
  return bias;
}

function usesOf({ semantic }: LanguageModel, language: Language): Map<string | undefined, number> {
  const uses = new Map<string | undefined, number>();
  for (const [state, count] of semantic?.table.totals() ?? []) {
    const keyword = language.style?.keywordOf(state);
    uses.set(keyword, (uses.get(keyword) ?? 0) + count);
  }
  return uses;
}
