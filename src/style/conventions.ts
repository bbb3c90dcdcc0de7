import type { Choice, Way } from "../languages/conventions.js";
import { LANGUAGES } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import type { LanguageModel, StyleModel } from "./model.js";

/** A way is a convention if it has this share of at least this many uses. docs/conventions.md states both. */
const LEAST_SHARE = 0.9;
const LEAST_USES = 12;

export interface CountedWay extends Way {
  name: string;
  count: number;
  share: number;
}

/** How a project has made one choice. */
export interface Tally {
  /** The language and the choice, as in `python/quotes`. */
  id: string;
  choice: Choice;
  uses: number;
  /** The ways to make the choice, with the most used one first. */
  ways: readonly CountedWay[];
  /** The way that the project nearly always takes, if there is one. It may be an omission, which is never enforced. */
  usual: CountedWay | undefined;
}

/** A way that code has to take. */
export interface Convention {
  id: string;
  choice: Choice;
  way: Way & { name: string };
}

/** By a choice's id, with or without its language: the way to take whatever the model says, or `off`. */
export type ChosenWays = Readonly<Record<string, string>>;

export const OFF = "off";

export function idOf(language: Language, choice: Choice): string {
  return `${language.name}/${choice.id}`;
}

/** A tally for each of the language's choices. A model that was not trained on a project has counted nothing. */
export function talliesOf(style: StyleModel, language: Language): Tally[] {
  return (language.style?.choices ?? []).map((choice) => {
    const own = tally(style, language, choice);
    // A project with little JavaScript writes it as it writes its TypeScript, and the other way round.
    const related = own.uses >= LEAST_USES ? [] : LANGUAGES.filter((other) => sharesChoice(other, choice));
    const best = related.map((other) => tally(style, other, choice)).find(({ uses }) => uses >= LEAST_USES);
    return { ...(best ?? own), id: idOf(language, choice) };
  });
}

export function conventionsOf(style: StyleModel, language: Language, chosen: ChosenWays = {}): Convention[] {
  return talliesOf(style, language).flatMap(({ id, choice, ways, usual }) => {
    const name = chosen[id] ?? chosen[choice.id] ?? usual?.name;
    const way = ways.find((one) => one.name === name);
    return way && !way.isOmission ? [{ id, choice, way }] : [];
  });
}

function sharesChoice(language: Language, choice: Choice): boolean {
  return language.style?.choices.includes(choice) === true;
}

function tally(style: StyleModel, language: Language, choice: Choice): Omit<Tally, "id"> {
  const model = style.knows(language) ? style.of(language) : undefined;
  const counted = Object.entries(choice.ways).map(([name, way]) => ({
    ...way,
    name,
    count: model ? countOf(model, choice, name) : 0,
  }));
  const uses = counted.reduce((sum, { count }) => sum + count, 0);
  const ways = counted.map((way) => ({ ...way, share: way.count / (uses || 1) })).sort((a, b) => b.count - a.count);
  return { choice, uses, ways, usual: uses >= LEAST_USES ? ways.find(({ share }) => share >= LEAST_SHARE) : undefined };
}

function countOf({ counts, syntax }: LanguageModel, { id, context, ways }: Choice, way: string): number {
  if (counts.choices) return counts.choices[`${id} ${way}`] ?? 0;
  // An older model knows only the choices for which its chains tell the ways apart.
  if (Object.values(ways).filter(({ patterns }) => patterns).length < 2) return 0;
  const countOfPattern = (pattern: string): number =>
    (context ? syntax?.table.followers(context).get(pattern) : counts.idioms[pattern]) ?? 0;
  return (ways[way]?.patterns ?? []).reduce((sum, pattern) => sum + countOfPattern(pattern), 0);
}
