import assets from "../files/load-assets.cjs";
import type { Language } from "../languages/language.js";
import { type Calibration, LEVELS, type Level } from "./calibration.js";
import { LevelModel } from "./level-model.js";
import type { LanguageCounts, ModelFile } from "./model-file.js";
import { type PackedModel, unpackModel } from "./packed-model.js";
import { Table } from "./table.js";

/** What a model knows about one language. */
export interface LanguageModel extends Partial<Record<Level, LevelModel>> {
  calibration: Calibration;
  counts: LanguageCounts;
}

/** A user's model. It falls back on the bundled one for a language that it was not trained on. */
export class StyleModel {
  readonly #languages = new Map<string, LanguageModel>();

  constructor(readonly file?: ModelFile) {}

  /** Whether it has a codebase's own counts for the language. It never has for a language that is only gated. */
  knows({ name, style }: Language): boolean {
    return style !== undefined && this.file?.languages[name] !== undefined;
  }

  /** The part of the model for one language, which must be one that has a `style`. */
  of({ name }: Pick<Language, "name">): LanguageModel {
    let model = this.#languages.get(name);
    if (!model) {
      model = this.file?.languages[name] ? build(this.file, name) : bundled(name);
      this.#languages.set(name, model);
    }
    return model;
  }
}

const bundledModels = new Map<string, LanguageModel>();

export function bundled(language: string): LanguageModel {
  let model = bundledModels.get(language);
  if (!model) {
    model = build(unpackModel(assets.model(language) as PackedModel), language);
    bundledModels.set(language, model);
  }
  return model;
}

function build(file: ModelFile, language: string): LanguageModel {
  const counts = file.languages[language] as LanguageCounts;
  const model: LanguageModel = { calibration: counts.calibration, counts };
  for (const level of LEVELS) {
    if (counts[level]) model[level] = levelModel(file, language, level, new Table(file.order, counts[level]));
  }
  return model;
}

export function levelModel(
  { background }: Pick<ModelFile, "background">,
  language: string,
  level: Level,
  table: Table,
): LevelModel {
  return new LevelModel(table, background === "bundled" ? bundled(language)[level]?.table : undefined);
}
