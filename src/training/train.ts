import { availableParallelism } from "node:os";
import * as v from "valibot";
import { GuideError } from "../errors.js";
import { findSources } from "../node/find.js";
import { LEVELS, MIN_SAMPLES } from "../style/calibration.js";
import { MODEL_FORMAT, MODEL_VERSION, type ModelFile } from "../style/model-file.js";
import { checkOptions } from "../validation.js";
import { countFiles } from "./count-files.js";
import { type CountedFile, Counter, type SkippedFile } from "./counter.js";
import { fitLanguage } from "./fit.js";
import { modelDestination, saveModel } from "./save.js";

export interface TrainOptions {
  /**
   * Which levels to learn: `ast` is the syntax level alone.
   * @default "both"
   */
  modelType?: "both" | "ast" | "semantic";
  /**
   * How many states a context holds, from 1 to 3.
   * @default 2
   */
  order?: number;
  /**
   * Transitions seen less often are dropped.
   * @default 1
   */
  minCount?: number;
  /** Patterns in `.gitignore` form. */
  exclude?: readonly string[];
  /**
   * The most threads to use. The model is the same for any number.
   * @default one a core
   */
  workers?: number;
  onProgress?(done: number, total: number): void;
}

export interface TrainResult {
  /** The file that was written. */
  path: string;
  languages: Record<string, { files: number; statements: number }>;
  /** The files that could not be read or parsed. */
  skipped: SkippedFile[];
  warnings: string[];
}

const positive = v.pipe(v.number(), v.integer("must be a whole number"), v.minValue(1, "must be at least 1"));
const OPTIONS = {
  modelType: v.optional(v.picklist(["both", "ast", "semantic"])),
  order: v.optional(v.pipe(positive, v.maxValue(3, "must be 1, 2 or 3"))),
  minCount: v.optional(positive),
  exclude: v.optional(v.array(v.string())),
  workers: v.optional(positive),
  onProgress: v.optional(v.function()),
};

/**
 * Learns a style model from files and folders, and writes it to `out`, which is a file or a folder.
 *
 * @example
 * const { path } = await train("src", "style.json");
 * const guide = await createGuide({ styleModel: path });
 */
export async function train(
  paths: string | readonly string[],
  out: string,
  options: TrainOptions = {},
): Promise<TrainResult> {
  const path = modelDestination(out);
  const { model, ...report } = await trainModel([paths].flat(), checkOptions("train", options, OPTIONS), "bundled");
  await saveModel(path, model);
  const languages = Object.entries(model.languages).map(([name, { files, statements }]) => [
    name,
    { files, statements },
  ]);
  return { path, languages: Object.fromEntries(languages), ...report };
}

export async function trainModel(
  paths: readonly string[],
  { modelType = "both", order = 2, minCount = 1, exclude, workers = availableParallelism(), onProgress }: TrainOptions,
  background: ModelFile["background"],
): Promise<{ model: ModelFile } & Pick<TrainResult, "skipped" | "warnings">> {
  const counter = new Counter(order);
  const results = await countFiles(findSources(paths, exclude), counter, workers, onProgress);
  const skipped = results.filter((result) => "reason" in result);
  const files = results.filter((result): result is CountedFile => "steps" in result && result.statements > 0);
  if (files.length === 0) {
    const cause = skipped[0]
      ? `${skipped.length} could not be read, such as ${skipped[0].reason}`
      : "Name a folder that holds source files";
    throw new GuideError("input", `No code to train on in ${paths.join(", ")}. ${cause}.`);
  }

  const levels = LEVELS.filter((level) => modelType === "both" || (level === "syntax") === (modelType === "ast"));
  const model: ModelFile = { format: MODEL_FORMAT, version: MODEL_VERSION, order, background, languages: {} };
  const warnings: string[] = [];
  for (const language of new Set(files.map((file) => file.language))) {
    const own = files.filter((file) => file.language === language);
    const counts = fitLanguage(language, own, counter.grams, { order, background, levels, minCount });
    model.languages[language] = counts;
    if (counts.calibration.samples < MIN_SAMPLES) {
      warnings.push(
        `This is too small a ${language} codebase to calibrate: it has ${counts.calibration.samples} held-out functions, and ${MIN_SAMPLES} are needed. ` +
          "Confidence will rank code, but 0.3 and 0.5 will not mean what they do elsewhere.",
      );
    }
  }
  return { model, skipped, warnings };
}
