import { GuideError } from "../errors.js";
import { findSources } from "../files/find.js";
import { LEVELS, MIN_SAMPLES } from "./calibration.js";
import { type CountedFile, Counter, type SkippedFile } from "./counter.js";
import { type FitOptions, fitLanguage } from "./fit.js";
import { MODEL_FORMAT, MODEL_VERSION, type ModelFile } from "./model-file.js";

export interface Training {
  model: ModelFile;
  skipped: SkippedFile[];
  warnings: string[];
}

export async function trainModel(paths: readonly string[], overrides: Partial<FitOptions> = {}): Promise<Training> {
  const options: FitOptions = { order: 2, background: "bundled", levels: LEVELS, minCount: 1, ...overrides };
  const counter = new Counter(options.order);
  const results = findSources(paths).map((path) => counter.count(path));
  const skipped = results.filter((result) => "reason" in result);
  const files = results.filter((result): result is CountedFile => "steps" in result && result.statements > 0);
  if (files.length === 0) {
    const cause = skipped[0]
      ? `${skipped.length} could not be read, such as ${skipped[0].reason}`
      : "Name a folder that holds source files";
    throw new GuideError("input", `No code to train on in ${paths.join(", ")}. ${cause}.`);
  }

  const { order, background } = options;
  const model: ModelFile = { format: MODEL_FORMAT, version: MODEL_VERSION, order, background, languages: {} };
  const warnings: string[] = [];
  for (const language of new Set(files.map((file) => file.language))) {
    const counts = fitLanguage(
      language,
      files.filter((file) => file.language === language),
      counter.grams,
      options,
    );
    model.languages[language] = counts;
    if (counts.calibration.samples < MIN_SAMPLES) {
      warnings.push(
        `Too little ${language} code to calibrate: ${counts.calibration.samples} functions, and ${MIN_SAMPLES} are needed. ` +
          "Confidence will rank code, but 0.3 and 0.5 will not mean what they do elsewhere.",
      );
    }
  }
  return { model, skipped, warnings };
}
