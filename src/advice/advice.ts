import type { Language } from "../languages/language.js";
import type { Expectation } from "../style/table.js";

/** How to sample what comes next. */
export interface Advice {
  /** The likeliest next patterns. */
  next: readonly Expectation[];
  temperature: number;
  /** Logit bias by token text. */
  bias: Readonly<Record<string, number>>;
}

export type TemperaturePolicy = (confidence: number) => number;

/** Heating up at low confidence gained nothing on a real model: see docs/benchmarks.md. */
export const DEFAULT_TEMPERATURE: TemperaturePolicy = () => 0.3;

const NEXT_SHOWN = 5;
const STRONGEST_BIAS = 2;
/** A keyword that opens this share of the next statements is neither boosted nor suppressed. */
const NEUTRAL_SHARE = 0.05;

const known = new WeakMap<readonly Expectation[], Omit<Advice, "temperature">>();

/** `expected` is everything that may come next, likeliest first. */
export function advise(expected: readonly Expectation[], temperature: number, language: Language): Advice {
  let advice = known.get(expected);
  if (!advice) {
    advice = { next: Object.freeze(expected.slice(0, NEXT_SHOWN)), bias: Object.freeze(biasFor(expected, language)) };
    known.set(expected, advice);
  }
  return { next: advice.next, temperature, bias: advice.bias };
}

function biasFor(expected: readonly Expectation[], language: Language): Record<string, number> {
  const shares = new Map<string, number>();
  for (const { pattern, probability } of expected) {
    const keyword = language.style?.keywordOf(pattern);
    if (keyword) shares.set(keyword, (shares.get(keyword) ?? 0) + probability);
  }
  return biasFromRatio([...shares].map(([keyword, share]) => [keyword, share / NEUTRAL_SHARE]));
}

/** From how much likelier than usual each token should be. A slight difference is left out. */
export function biasFromRatio(ratios: Iterable<readonly [string, number]>): Record<string, number> {
  const bias: Record<string, number> = {};
  for (const [token, ratio] of ratios) {
    const value = Math.max(-STRONGEST_BIAS, Math.min(STRONGEST_BIAS, Math.log(ratio)));
    if (Math.abs(value) >= 0.5) bias[token] = Math.round(value * 10) / 10;
  }
  return bias;
}
