import type { Idiom, Language } from "../languages/language.js";
import { fenced } from "../markdown.js";
import { percent, plural } from "../terminal-text.js";
import { preferencesOf } from "./habits.js";
import { rateOf } from "./idiom-rates.js";
import { bundled, type LanguageModel } from "./model.js";

export interface Example {
  /** `file:line`. */
  place: string;
  code: string;
}

const EXAMPLES_SHOWN = 20;
/** An idiom is rare here if general code would have used it this often, and four times as much. */
const EXPECTED_USES = 3;

/** One language's part of a style guide, in Markdown. */
export function styleGuide(language: Language, model: LanguageModel, examples: ReadonlyMap<string, Example>): string {
  const { counts } = model;
  const general = bundled(language.name).counts;
  const all = language.style?.idioms ?? [];
  const used = all
    .filter(({ name }) => counts.idioms[name])
    .sort((a, b) => rateOf(counts, b.name) - rateOf(counts, a.name));
  const rare = all.filter(
    ({ name }) =>
      (rateOf(general, name) * counts.statements) / 1000 >= EXPECTED_USES &&
      rateOf(counts, name) < rateOf(general, name) / 4,
  );
  const habits = preferencesOf(model, language)
    .filter(({ ways }) => ways[0]?.count)
    .map(({ habit, ways, favourite }) => {
      const shares = ways
        .filter(({ count }) => count > 0)
        .map((way) => `${way === favourite ? `**${way.words}**` : way.words} ${percent(way.share)}`);
      return `- ${habit.topic}: ${shares.join(", ")}`;
    });
  const table = (idioms: readonly Idiom[]): string =>
    [
      "| Idiom | Uses | In 1,000 statements | In general code | What it is |",
      "|---|--:|--:|--:|---|",
      ...idioms.map(
        ({ name, description }) =>
          `| \`${name}\` | ${counts.idioms[name] ?? 0} | ${rateOf(counts, name).toFixed(1)} | ${rateOf(general, name).toFixed(1)} | ${description.replaceAll("|", "\\|")} |`,
      ),
    ].join("\n");
  const shown = used
    .filter(({ name }) => examples.has(name) && !rare.some((idiom) => idiom.name === name))
    .slice(0, EXAMPLES_SHOWN);
  return [
    `## ${language.name}`,
    `Learned from ${plural(counts.statements, "statement")} in ${plural(counts.files, "file")}.`,
    ...(habits.length > 0 ? ["### Habits", "A clear preference is in bold.", habits.join("\n")] : []),
    "### Idioms",
    table(used),
    "### Rare here",
    rare.length > 0 ? table(rare) : "Nothing is much rarer here than in general code.",
    ...(shown.length > 0 ? ["### Examples"] : []),
    ...shown.flatMap(({ name }) => {
      const { place, code } = examples.get(name) as Example;
      return [`\`${name}\`, from \`${place.replace(/[`\n]/g, "?")}\`:`, fenced(code, language.name)];
    }),
  ].join("\n\n");
}
