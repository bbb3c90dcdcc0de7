import type { Language } from "../languages/language.js";
import { readAll } from "../languages/read-all.js";
import { LEVELS, type Weights } from "./calibration.js";
import type { StyleModel } from "./model.js";
import { Scorer } from "./scorer.js";

export interface Scoring {
  style: StyleModel;
  weights: Weights;
}

/**
 * Sorts versions of the same code, the one that reads most like the codebase first. Those that score the same keep
 * their order, and so do all if the model has not been trained on the language.
 */
export function bestFirst<Version>(
  versions: readonly Version[],
  codeOf: (version: Version) => string,
  language: Language,
  { style, weights }: Scoring,
): readonly Version[] {
  if (versions.length < 2 || !style.knows(language)) return versions;
  const scored = versions.map((version) => {
    const scorer = new Scorer(style.of(language), weights);
    readAll(language, codeOf(version), { style: scorer, snippet: true, fragment: true, onSyntaxError() {} });
    // Confidence levels off at both ends, where the mean gain still tells two spellings apart.
    const gains = LEVELS.map((level) => {
      const { gain, count } = scorer.evidence[level];
      return (weights[level] * gain) / (count || 1);
    });
    return { version, score: gains.reduce((sum, gain) => sum + gain) };
  });
  return scored.sort((a, b) => b.score - a.score).map(({ version }) => version);
}
