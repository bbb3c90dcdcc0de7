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

const known = new WeakMap<readonly Expectation[], readonly Expectation[]>();

/** `expected` is everything that may come next, likeliest first. The result is frozen, because all streams share it. */
export function likeliestNext(expected: readonly Expectation[]): readonly Expectation[] {
  if (!known.has(expected)) known.set(expected, Object.freeze(expected.slice(0, NEXT_SHOWN)));
  return known.get(expected) as readonly Expectation[];
}
