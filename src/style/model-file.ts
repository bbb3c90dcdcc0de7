import { GuideError, messageOf } from "../errors.js";
import { type Calibration, LEVELS, type Level, type Spread } from "./calibration.js";
import { type Counts, ROW, readRow } from "./table.js";

export const MODEL_FORMAT = "guiderail-style-model";
export const MODEL_VERSION = 1;

/** A style model as it is stored. docs/style-model.md describes each field. */
export interface ModelFile {
  format: typeof MODEL_FORMAT;
  version: typeof MODEL_VERSION;
  order: number;
  /** What the counts are scored against. The bundled models are the background, so they have none. */
  background: "bundled" | "none";
  languages: Record<string, LanguageCounts>;
}

export interface LanguageCounts extends Partial<Record<Level, Counts>> {
  files: number;
  statements: number;
  calibration: Calibration;
  idioms: Record<string, number>;
  /** How often each way of each choice is taken, as in `"quotes double": 12`. The first release did not count them. */
  choices?: Record<string, number>;
}

/** The same model gives the same bytes: tables are sorted, one context a line, and fitted numbers are rounded. */
export function serializeModel({ languages, ...head }: ModelFile): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toFixed(6)) : value;
  const row = (followers: string): string => JSON.stringify(sorted(readRow(followers)).flat().join(" "));
  const tally = (counts: Record<string, number>): string =>
    block(
      3,
      sorted(counts).map(([name, count]) => [name, String(count)]),
    );
  const language = (counts: LanguageCounts): string =>
    block(2, [
      ["files", String(counts.files)],
      ["statements", String(counts.statements)],
      ["calibration", JSON.stringify(counts.calibration, rounded)],
      ["idioms", tally(counts.idioms)],
      ...(counts.choices ? [["choices", tally(counts.choices)] as Entry] : []),
      ...LEVELS.flatMap((level): Entry[] => {
        const table = counts[level];
        return table
          ? [
              [
                level,
                block(
                  3,
                  sorted(table).map(([context, followers]) => [context, row(followers)]),
                ),
              ],
            ]
          : [];
      }),
    ]);
  const fields = Object.entries(head).map(([key, value]): Entry => [key, JSON.stringify(value)]);
  return `${block(0, [
    ...fields,
    [
      "languages",
      block(
        1,
        sorted(languages).map(([name, counts]) => [name, language(counts)]),
      ),
    ],
  ])}\n`;
}

type Entry = [key: string, json: string];

function block(depth: number, entries: readonly Entry[]): string {
  const indent = "\t".repeat(depth);
  return `{\n${entries.map(([key, json]) => `${indent}\t${JSON.stringify(key)}: ${json}`).join(",\n")}\n${indent}}`;
}

function sorted<Value>(record: Record<string, Value>): [string, Value][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Checked by hand, because a schema library would copy all of the tables. `name` is for errors. */
export function parseModel(text: string, name: string): ModelFile {
  const refuse = (reason: string, cure = "Restore the file, or train it again with `guiderail train`."): never => {
    throw new GuideError("config", `${name}: ${reason}. ${cure}`);
  };
  let file: unknown;
  try {
    file = JSON.parse(text);
  } catch (error) {
    refuse(`the style model is damaged: it is not JSON (${messageOf(error)})`);
  }
  if (!isRecord(file) || file.format !== MODEL_FORMAT) {
    return refuse("this is not a Guiderail style model", "Make one with `guiderail train PATH OUT`.");
  }
  if (typeof file.version === "number" && file.version > MODEL_VERSION) {
    refuse(
      `the style model is version ${file.version}, and this Guiderail reads up to ${MODEL_VERSION}`,
      "Upgrade guiderail.",
    );
  }
  const damaged = damagedField(file);
  if (damaged) refuse(`the style model is damaged: ${damaged} is missing or wrong`);
  return file as unknown as ModelFile;
}

function damagedField(file: Record<string, unknown>): string | undefined {
  if (file.version !== MODEL_VERSION) return "version";
  if (file.order !== 1 && file.order !== 2 && file.order !== 3) return "order";
  if (file.background !== "bundled" && file.background !== "none") return "background";
  if (!isRecord(file.languages) || Object.keys(file.languages).length === 0) return "languages";
  for (const [name, counts] of Object.entries(file.languages)) {
    const field = isRecord(counts) ? damagedCounts(counts) : "counts";
    if (field) return `languages.${name}.${field}`;
  }
  return undefined;
}

function damagedCounts(counts: Record<string, unknown>): string | undefined {
  const { files, statements, idioms, calibration } = counts;
  if (!isTally({ files, statements })) return "files or statements";
  if (!isTally(idioms)) return "idioms";
  if (counts.choices !== undefined && !isTally(counts.choices)) return "choices";
  if (!isRecord(calibration) || !Number.isFinite(calibration.samples)) return "calibration";
  if (!(typeof calibration.correlation === "number" && calibration.correlation >= 0)) return "calibration.correlation";
  if (!counts.syntax && !counts.semantic) return "syntax";
  for (const level of LEVELS) {
    const table = counts[level];
    if (table === undefined && calibration[level] === undefined) continue;
    if (!isRecord(table)) return level;
    if (!isSpread(calibration[level])) return `calibration.${level}`;
    for (const context in table)
      if (typeof table[context] !== "string" || !ROW.test(table[context]))
        return `${level}[${JSON.stringify(context)}]`;
  }
  return undefined;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isTally(value: unknown): boolean {
  if (!isRecord(value)) return false;
  for (const key in value) if (!Number.isSafeInteger(value[key]) || (value[key] as number) < 1) return false;
  return true;
}

function isSpread(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const { mean, between, within, reject, warn } = value as unknown as Spread;
  return [mean, between, within, reject, warn].every(Number.isFinite) && between > 0 && within >= 0 && reject < warn;
}
