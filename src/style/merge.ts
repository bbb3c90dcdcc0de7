import { GuideError } from "../errors.js";
import { type Calibration, LEVELS, type Spread } from "./calibration.js";
import type { LanguageCounts, ModelFile } from "./model-file.js";
import { type Counts, readRow } from "./table.js";

/** Counts add up exactly. The calibrations cannot be fitted again without the code, so they are averaged. */
export function mergeModels(a: ModelFile, b: ModelFile, nameOfB: string): ModelFile {
  const refuse = (what: string): never => {
    throw new GuideError(
      "config",
      `${nameOfB}: its ${what} differs from that of the models before it. Train them all with the same options.`,
    );
  };
  if (a.order !== b.order) refuse("order");
  if (a.background !== b.background) refuse("background");
  const languages = combine(a.languages, b.languages, (x, y) =>
    LEVELS.some((level) => !x[level] !== !y[level]) ? refuse("model type") : mergeCounts(x, y),
  );
  return { ...a, languages };
}

function combine<Value>(
  a: Record<string, Value>,
  b: Record<string, Value>,
  join: (x: Value, y: Value) => Value,
): Record<string, Value> {
  const joined = new Map(Object.entries(a));
  for (const [key, value] of Object.entries(b))
    joined.set(key, joined.has(key) ? join(joined.get(key) as Value, value) : value);
  return Object.fromEntries(joined);
}

const addUp = (a: Record<string, number>, b: Record<string, number>): Record<string, number> =>
  combine(a, b, (x, y) => x + y);

function mergeCounts(a: LanguageCounts, b: LanguageCounts): LanguageCounts {
  const samples = a.calibration.samples + b.calibration.samples;
  const share = samples === 0 ? 0.5 : a.calibration.samples / samples;
  const average = (x: number, y: number): number => share * x + (1 - share) * y;
  const calibration: Calibration = {
    samples,
    correlation: average(a.calibration.correlation, b.calibration.correlation),
  };
  const merged: LanguageCounts = {
    files: a.files + b.files,
    statements: a.statements + b.statements,
    calibration,
    idioms: addUp(a.idioms, b.idioms),
    // If only one side has counted its choices, the chains, which both have, speak for the whole.
    ...(a.choices && b.choices && { choices: addUp(a.choices, b.choices) }),
  };
  for (const level of LEVELS.filter((one) => a[one])) {
    merged[level] = combine(a[level] as Counts, b[level] as Counts, (x, y) =>
      Object.entries(addUp(readRow(x), readRow(y)))
        .flat()
        .join(" "),
    );
    calibration[level] = combine(
      { ...(a.calibration[level] as Spread) },
      { ...(b.calibration[level] as Spread) },
      average,
    ) as unknown as Spread;
  }
  return merged;
}
