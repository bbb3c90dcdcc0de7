// The form in which the package holds its own style models. It compresses to under three fifths of the size of a model file.
import { LEVELS, type Level } from "./calibration.js";
import type { LanguageCounts, ModelFile } from "./model-file.js";
import type { Counts } from "./table.js";

/**
 * A table in columns of numbers, each written by `writeNumbers`. In `contexts` and `followers`, a state is its place in
 * `states`, counted from 1, and a 0 ends each row. `counts` has one number for each follower.
 */
interface PackedTable {
  /** The most used state is first, so that it has the shortest number. */
  states: string[];
  contexts: string;
  followers: string;
  counts: string;
}

/** A number's last digit is one of the 64 characters from `?` on. Any before it are from the 16 from `(` on. */
const LAST_DIGITS = "?".charCodeAt(0);
const LEADING_DIGITS = "(".charCodeAt(0);

export interface PackedModel extends Omit<ModelFile, "languages"> {
  languages: Record<string, Omit<LanguageCounts, Level> & Partial<Record<Level, PackedTable>>>;
}

export function packModel(model: ModelFile): PackedModel {
  return { ...model, languages: convertTables(model.languages, packTable) as PackedModel["languages"] };
}

export function unpackModel(model: PackedModel): ModelFile {
  return { ...model, languages: convertTables(model.languages, unpackTable) as ModelFile["languages"] };
}

function convertTables<From, To>(
  languages: Record<string, Partial<Record<Level, From>>>,
  convert: (table: From) => To,
): Record<string, Partial<Record<Level, To>>> {
  return Object.fromEntries(
    Object.entries(languages).map(([name, counts]) => {
      const tables = LEVELS.flatMap((level) => (counts[level] ? [[level, convert(counts[level])]] : []));
      return [name, { ...counts, ...Object.fromEntries(tables) }];
    }),
  );
}

function packTable(table: Counts): PackedTable {
  const contexts = Object.keys(table).map((context) => context.split(" "));
  const rows = Object.values(table).map((row) => row.split(" "));
  const followers = rows.map((words) => words.filter((_, index) => index % 2 === 0));
  const uses = new Map<string, number>();
  for (const state of [...contexts, ...followers].flat()) uses.set(state, (uses.get(state) ?? 0) + 1);
  const states = [...uses].sort((a, b) => b[1] - a[1]).map(([state]) => state);
  const places = new Map(states.map((state, index) => [state, index + 1]));
  const column = (entries: string[][]): string =>
    writeNumbers(entries.flatMap((entry) => [...entry.map((state) => places.get(state) as number), 0]));
  const counts = writeNumbers(
    rows
      .flat()
      .filter((_, index) => index % 2 === 1)
      .map(Number),
  );
  return { states, contexts: column(contexts), followers: column(followers), counts };
}

function unpackTable({ states, ...columns }: PackedTable): Counts {
  const nextCount = numberReader(columns.counts);
  const nextFollower = numberReader(columns.followers);
  const nextOfContext = numberReader(columns.contexts);
  const table: Counts = {};
  for (let first = nextOfContext(); first > 0; first = nextOfContext()) {
    let context = states[first - 1] as string;
    for (let place = nextOfContext(); place > 0; place = nextOfContext()) context += ` ${states[place - 1]}`;
    const words = [];
    for (let place = nextFollower(); place > 0; place = nextFollower()) words.push(states[place - 1], nextCount());
    table[context] = words.join(" ");
  }
  return table;
}

function writeNumbers(numbers: readonly number[]): string {
  const digits = numbers.flatMap((number) => {
    const leading = number < 64 ? [] : [...Math.floor(number / 64).toString(16)];
    return [...leading.map((digit) => LEADING_DIGITS + Number.parseInt(digit, 16)), LAST_DIGITS + (number % 64)];
  });
  return digits.map((code) => String.fromCharCode(code)).join("");
}

/** Each call gives the next number of the text, and 0 after the last. */
function numberReader(text: string): () => number {
  let offset = 0;
  return () => {
    for (let leading = 0; offset < text.length; ) {
      const code = text.charCodeAt(offset++);
      if (code >= LAST_DIGITS) return leading * 64 + code - LAST_DIGITS;
      leading = leading * 16 + code - LEADING_DIGITS;
    }
    return 0;
  };
}
