export const LEVELS = ["syntax", "semantic"] as const;
export type Level = (typeof LEVELS)[number];
export type Weights = Record<Level, number>;

/** Syntax has some ten transitions for each semantic one, so it is the steadier witness. */
export const DEFAULT_WEIGHTS: Readonly<Weights> = { syntax: 0.85, semantic: 0.15 };

/** The summed log-likelihood ratio of `count` transitions. */
export interface Evidence {
  gain: number;
  count: number;
}

/** How the mean gain of a codebase's own functions is spread, on files that the model has not seen. */
export interface Spread {
  mean: number;
  /** A function of n transitions varies by `between + within / n`, so a short one is judged leniently. */
  between: number;
  within: number;
  /** The standard scores that map to a confidence of 0.3 and of 0.5. */
  reject: number;
  warn: number;
}

export interface Calibration extends Partial<Record<Level, Spread>> {
  /** How many held-out pieces of code it was fitted on. Below `MIN_SAMPLES` the spreads are rough. */
  samples: number;
  /** The correlation between the two levels' standard scores. */
  correlation: number;
}

export const MIN_SAMPLES = 50;
/** The shares of a codebase's own functions that fall below 0.3 and below 0.5. */
const REJECTED_SHARE = 0.025;
const WARNED_SHARE = 0.1;
/** What stands in where there is too little to fit: the normal curve's quantiles, and a wide spread. */
const ROUGH: Spread = { mean: 0, between: 0.05, within: 1, reject: -1.96, warn: -1.28 };
const LOGIT_OF_REJECT = Math.log(0.3 / 0.7);

function standardScore({ gain, count }: Evidence, spread: Spread): number {
  return count === 0 ? 0 : (gain / count - spread.mean) / Math.sqrt(spread.between + spread.within / count);
}

export function confidenceOf(evidence: Record<Level, Evidence>, calibration: Calibration, weights: Weights): number {
  const { syntax = ROUGH, semantic = ROUGH, correlation } = calibration;
  // A model of one level is all that level.
  const share = !calibration.semantic
    ? 1
    : !calibration.syntax
      ? 0
      : weights.syntax / (weights.syntax + weights.semantic);
  const mix = (ofSyntax: number, ofSemantic: number): number => share * ofSyntax + (1 - share) * ofSemantic;
  const deviation = Math.sqrt(share ** 2 + (1 - share) ** 2 + 2 * correlation * share * (1 - share));
  const score = mix(standardScore(evidence.syntax, syntax), standardScore(evidence.semantic, semantic)) / deviation;
  const warn = mix(syntax.warn, semantic.warn);
  return 1 / (1 + Math.exp((-LOGIT_OF_REJECT * (warn - score)) / (warn - mix(syntax.reject, semantic.reject))));
}

export function calibrate(samples: readonly Record<Level, Evidence>[], levels: readonly Level[]): Calibration {
  const calibration: Calibration = { samples: samples.length, correlation: 0 };
  for (const level of levels) calibration[level] = fit(samples.map((sample) => sample[level]));
  const { syntax, semantic } = calibration;
  if (syntax && semantic && samples.length >= MIN_SAMPLES) {
    const products = samples.map((one) => standardScore(one.syntax, syntax) * standardScore(one.semantic, semantic));
    calibration.correlation = Math.min(1, Math.max(0, average(products)));
  }
  return calibration;
}

function fit(samples: readonly Evidence[]): Spread {
  if (samples.length === 0) return ROUGH;
  const means = samples.map(({ gain, count }) => gain / count);
  const mean = average(means);
  if (samples.length < MIN_SAMPLES) return { ...ROUGH, mean };

  // Least squares of the squared deviation on 1 / n. The floors hold for a codebase of near copies.
  const xs = samples.map(({ count }) => 1 / count);
  const ys = means.map((value) => (value - mean) ** 2);
  const [meanX, meanY] = [average(xs), average(ys)];
  const slope =
    average(xs.map((x, i) => (x - meanX) * ((ys[i] as number) - meanY))) / average(xs.map((x) => (x - meanX) ** 2));
  const within = Math.max(0.05, Math.min(slope || 0, (0.9 * meanY) / meanX));
  const spread = { ...ROUGH, mean, within, between: Math.max(0.001, meanY - within * meanX) };

  const scores = samples.map((sample) => standardScore(sample, spread)).sort((a, b) => a - b);
  const quantile = (share: number): number => scores[Math.floor(share * scores.length)] as number;
  const warn = Math.min(quantile(WARNED_SHARE), -0.5);
  return { ...spread, warn, reject: Math.min(quantile(REJECTED_SHARE), warn - 0.4) };
}

function average(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
