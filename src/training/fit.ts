import { calibrate, type Evidence, type Level } from "../style/calibration.js";
import type { LevelModel } from "../style/level-model.js";
import { levelModel } from "../style/model.js";
import type { LanguageCounts, ModelFile } from "../style/model-file.js";
import { Table } from "../style/table.js";
import { BOUNDARY, type CountedFile, type Gram } from "./counter.js";

export interface FitOptions extends Pick<ModelFile, "order" | "background"> {
  levels: readonly Level[];
  minCount: number;
}

/** Shorter pieces of code are too noisy to calibrate on. */
export const MIN_STATEMENTS = 4;
/** More held-out transitions than this cost time and change nothing. */
const HELD_OUT_STEPS = 300_000;

/** Adds up the files of one language, and calibrates on each file as if the model had never seen it. */
export function fitLanguage(
  language: string,
  files: readonly CountedFile[],
  grams: readonly Gram[],
  options: FitOptions,
): LanguageCounts {
  const totals = new Int32Array(grams.length);
  const idioms: Record<string, number> = {};
  const choices: Record<string, number> = {};
  let steps = 0;
  for (const file of files) {
    tally(file.steps, totals);
    for (const [name, count] of Object.entries(file.idioms)) idioms[name] = (idioms[name] ?? 0) + count;
    for (const [key, count] of Object.entries(file.choices)) choices[key] = (choices[key] ?? 0) + count;
    steps += file.steps.length;
  }

  const tables: Pick<LanguageCounts, Level> = Object.fromEntries(options.levels.map((level) => [level, {}]));
  for (const [id, { level, context, state }] of grams.entries()) {
    const [table, count] = [tables[level], totals[id] as number];
    if (!table || count < options.minCount) continue;
    const key = context.join(" ").trimEnd();
    table[key] = table[key] ? `${table[key]} ${state} ${count}` : `${state} ${count}`;
  }

  const models: Models = {};
  for (const level of options.levels)
    models[level] = levelModel(options, language, level, new Table(options.order, tables[level]));
  const stride = Math.ceil(steps / HELD_OUT_STEPS);
  const samples = files.flatMap((file, index) =>
    index % stride === 0 ? holdOut(file, grams, totals, models, options.minCount) : [],
  );
  return {
    files: files.length,
    statements: files.reduce((sum, file) => sum + file.statements, 0),
    calibration: calibrate(samples, options.levels),
    idioms,
    // The background is no project, so it has no conventions.
    ...(options.background === "bundled" && { choices }),
    ...tables,
  };
}

function tally(steps: Int32Array, totals: Int32Array): void {
  for (let index = 0; index < steps.length; index++) {
    const id = steps[index] as number;
    if (id !== BOUNDARY) totals[id] = (totals[id] as number) + 1;
  }
}

type Models = Partial<Record<Level, LevelModel>>;
type Sample = Record<Level, Evidence>;

function holdOut(
  file: CountedFile,
  grams: readonly Gram[],
  totals: Int32Array,
  models: Models,
  minCount: number,
): Sample[] {
  const own = new Map<number, number>();
  for (const id of file.steps) if (id !== BOUNDARY) own.set(id, (own.get(id) ?? 0) + 1);
  const kept = (count: number): number => (count < minCount ? 0 : count);
  const shift = (sign: number): void => {
    for (const [id, count] of own) {
      const { level, context, state } = grams[id] as Gram;
      const total = totals[id] as number;
      models[level]?.table.add(context, state, sign * (kept(total) - kept(total - count)));
    }
  };

  shift(-1);
  const gains = new Map<number, number>();
  for (const id of own.keys()) {
    const { level, state, context } = grams[id] as Gram;
    gains.set(id, models[level]?.gain(state, context[0] ?? "", context[1] ?? "", context[2] ?? "") ?? 0);
  }
  shift(1);

  const samples = [emptySample()];
  for (const id of file.steps) {
    if (id === BOUNDARY) {
      samples.push(emptySample());
      continue;
    }
    const evidence = (samples.at(-1) as Sample)[(grams[id] as Gram).level];
    evidence.gain += gains.get(id) as number;
    evidence.count++;
  }
  return samples.filter((sample) => sample.semantic.count >= MIN_STATEMENTS);
}

function emptySample(): Sample {
  return { syntax: { gain: 0, count: 0 }, semantic: { gain: 0, count: 0 } };
}
