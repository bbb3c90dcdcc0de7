import { LEVELS } from "./calibration.js";
import type { LevelModel } from "./level-model.js";
import type { StyleModel } from "./model.js";
import type { ModelFile } from "./model-file.js";
import { type Counts, readRow } from "./table.js";

/** The smoothed probability of every transition that the codebase took, for contexts of each length. */
function probabilities(counts: Counts, level: LevelModel): string {
  const rows = new Map<string, Map<string, number>>();
  for (const [key, followers] of Object.entries(counts)) {
    const states = key.split(" ");
    for (let length = 1; length <= states.length; length++) {
      const context = states.slice(0, length);
      // The whole context is padded as in training. A shorter one ends in a state that no table has.
      const padding = length === states.length ? "" : " ";
      const [first = "", second = padding, third = padding] = context;
      const row = rows.get(context.join(" ")) ?? new Map<string, number>();
      rows.set(context.join(" "), row);
      for (const state of Object.keys(readRow(followers)))
        row.set(state, Number(level.probability(state, first, second, third).toPrecision(5)));
    }
  }
  return object(
    [...rows].map(([context, row]) => [
      context,
      JSON.stringify(Object.fromEntries([...row].sort((a, b) => b[1] - a[1]))),
    ]),
    2,
  );
}

/** JSON of strings and numbers, which both languages read as a literal. */
function object(entries: readonly (readonly [string, string])[], depth: number): string {
  const indent = "    ".repeat(depth);
  return `{\n${entries.map(([key, value]) => `${indent}    ${JSON.stringify(key)}: ${value},\n`).join("")}${indent}}`;
}

const HEADER = "A Guiderail style model. A context lists the states before a state, nearest first.";
/** Finds that header in a file that was exported before. */
export const EXPORT_MARK = /^(?:\/\/ |""")A Guiderail style model\./m;

export function exportModel(style: StyleModel, to: "esm" | "python"): string {
  const { languages, order } = style.file as ModelFile;
  const tables = object(
    Object.entries(languages).map(([name, counts]) => {
      const levels = LEVELS.filter((level) => counts[level]);
      return [
        name,
        object(
          levels.map((level) => [
            level,
            probabilities(counts[level] as Counts, style.of({ name })[level] as LevelModel),
          ]),
          1,
        ),
      ];
    }),
    0,
  );
  const [language, counts] = Object.entries(languages)[0] ?? [];
  const defaults = [JSON.stringify(counts?.semantic ? "semantic" : "syntax"), JSON.stringify(language)];
  return to === "esm"
    ? `// ${HEADER}
export const ORDER = ${order};

export const TABLES = ${tables};

/** The states that have followed the longest known start of \`context\`, with their probabilities, likeliest first. */
export function lookup(context, level = ${defaults[0]}, language = ${defaults[1]}) {
  const table = TABLES[language][level];
  for (let length = Math.min(context.length, ORDER); length > 0; length--) {
    const key = context.slice(0, length).join(" ");
    if (Object.hasOwn(table, key)) return table[key];
  }
  return {};
}
`
    : `"""${HEADER}"""

ORDER = ${order}

TABLES = ${tables}


def lookup(context: "list[str]", level: str = ${defaults[0]}, language: str = ${defaults[1]}) -> "dict[str, float]":
    """The states that have followed the longest known start of \`context\`, with their probabilities, likeliest first."""
    table = TABLES[language][level]
    for length in range(min(len(context), ORDER), 0, -1):
        key = " ".join(context[:length])
        if key in table:
            return table[key]
    return {}
`;
}
