import type { Language } from "../languages/language.js";
import { bundled, type LanguageModel, type StyleModel } from "../style/model.js";

/** A token with this bias is never sampled. */
const BAN = -100;
const STRONGEST_BIAS = 2;

export const NO_BIAS: Readonly<Record<string, number>> = Object.freeze({});

/** A keyword is taken to open this many more statements than were counted, so that a few uses prove nothing. */
const PRIOR_USES = 5;

const known = new WeakMap<LanguageModel, Readonly<Record<string, number>>>();

/**
 * A bias that can last for a whole request: towards the optional keywords that open more statements in the codebase
 * than in general code, and away from those that open fewer.
 */
export function styleBiasOf(style: StyleModel, language: Language): Readonly<Record<string, number>> {
  if (!language.style || !style.knows(language)) return NO_BIAS;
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
    bias = Object.freeze(biasFromRatio(ratios));
    known.set(model, bias);
  }
  return bias;
}

export function withBans(
  bias: Readonly<Record<string, number>>,
  tokens: readonly string[],
): Readonly<Record<string, number>> {
  return tokens.length === 0 ? bias : { ...bias, ...Object.fromEntries(tokens.map((token) => [token, BAN])) };
}

/** From how much likelier than usual each token should be. A slight difference is left out. */
function biasFromRatio(ratios: Iterable<readonly [string, number]>): Record<string, number> {
  const bias: Record<string, number> = {};
  for (const [token, ratio] of ratios) {
    const value = Math.max(-STRONGEST_BIAS, Math.min(STRONGEST_BIAS, Math.log(ratio)));
    if (Math.abs(value) >= 0.5) bias[token] = Math.round(value * 10) / 10;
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
