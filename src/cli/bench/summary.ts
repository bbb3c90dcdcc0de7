import { percent } from "../../terminal-text.js";
import type { Trial } from "./trial.js";

/** A rate or a mean, with its 95% interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
  /** The sum over the `n` trials. */
  total: number;
  n: number;
}

interface Measure {
  title: string;
  of(trial: Trial): number | boolean | null;
  show(value: number): string;
  isRate?: boolean;
}

const whole = (value: number): string => value.toFixed(0);
const seconds = (value: number): string => (value / 1000).toFixed(1);

export const MEASURES = {
  gate: { title: "Gate passes", of: ({ gate }) => gate, show: percent, isRate: true },
  tests: { title: "Tests pass", of: ({ tests }) => tests, show: percent, isRate: true },
  both: { title: "Both pass", of: ({ gate, tests }) => tests && gate, show: percent, isRate: true },
  broke: {
    title: "Right answers broken",
    of: ({ brokeRightAnswer }) => brokeRightAnswer ?? null,
    show: percent,
    isRate: true,
  },
  confidence: { title: "Style confidence", of: ({ confidence }) => confidence, show: (value) => value.toFixed(2) },
  inputTokens: { title: "Input tokens", of: ({ inputTokens }) => inputTokens, show: whole },
  outputTokens: { title: "Output tokens", of: ({ outputTokens }) => outputTokens, show: whole },
  requests: { title: "Requests", of: ({ requests }) => requests, show: (value) => value.toFixed(1) },
  firstByteMs: { title: "First byte (s)", of: ({ firstByteMs }) => firstByteMs, show: seconds },
  totalMs: { title: "In all (s)", of: ({ totalMs }) => totalMs, show: seconds },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;
export type ArmSummary = { arm: string; trials: number } & Partial<Record<MeasureName, Estimate>>;

export function summarize(arm: string, trials: readonly Trial[]): ArmSummary {
  const summary: ArmSummary = { arm, trials: trials.length };
  for (const [name, { of, isRate }] of Object.entries(MEASURES) as [MeasureName, Measure][]) {
    const values = trials.map(of).filter((value) => value !== null);
    if (values.length > 0) summary[name] = (isRate ? wilson : mean)(values.map(Number));
  }
  return summary;
}

export function describe(name: MeasureName, estimate: Estimate | undefined): string {
  const { show } = MEASURES[name];
  return estimate ? `${show(estimate.value)} (${show(estimate.low).replace("%", "")}-${show(estimate.high)})` : "-";
}

/** The measures that some arm has. */
export function measuresIn(summaries: readonly ArmSummary[]): MeasureName[] {
  return (Object.keys(MEASURES) as MeasureName[]).filter((name) => summaries.some((summary) => summary[name]));
}

const Z = 1.96;

function wilson(values: readonly number[]): Estimate {
  const { value, total, n } = mean(values);
  const centre = (value + Z ** 2 / (2 * n)) / (1 + Z ** 2 / n);
  const spread = (Z * Math.sqrt((value * (1 - value)) / n + Z ** 2 / (4 * n ** 2))) / (1 + Z ** 2 / n);
  return { value, low: Math.max(0, centre - spread), high: Math.min(1, centre + spread), total, n };
}

/** Student's t for 1 to 4 degrees of freedom. From 5 on, the series in `mean` is within 1%. */
const SMALL_T = [0, 12.706, 4.303, 3.182, 2.776];

function mean(values: readonly number[]): Estimate {
  const n = values.length;
  const total = values.reduce((sum, one) => sum + one, 0);
  const value = total / n;
  const variance = values.reduce((sum, one) => sum + (one - value) ** 2, 0) / Math.max(1, n - 1);
  const t = SMALL_T[n - 1] ?? Z + 2.372 / (n - 1) + 2.823 / (n - 1) ** 2;
  const spread = t * Math.sqrt(variance / n);
  return { value, low: Math.max(0, value - spread), high: value + spread, total, n };
}
