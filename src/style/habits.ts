import type { Habit, Language } from "../languages/language.js";
import type { LanguageModel } from "./model.js";

export interface Way {
  words: string;
  /** Its idioms, or its states. */
  members: readonly string[];
  count: number;
  share: number;
}

export interface Preference {
  habit: Habit;
  /** Most used first. */
  ways: readonly Way[];
  /** The way that the codebase clearly prefers, if there is one. */
  favourite: Way | undefined;
}

const MIN_USES = 5;
const CLEAR_SHARE = 0.6;

const known = new WeakMap<LanguageModel, readonly Preference[]>();

export function preferencesOf(model: LanguageModel, language: Language): readonly Preference[] {
  let preferences = known.get(model);
  if (!preferences) {
    preferences = language.style?.habits.map((habit) => measure(habit, model)) ?? [];
    known.set(model, preferences);
  }
  return preferences;
}

function measure(habit: Habit, model: LanguageModel): Preference {
  const countOf = (member: string): number =>
    (habit.context ? model.syntax?.table.followers(habit.context).get(member) : model.counts.idioms[member]) ?? 0;
  const counted = Object.entries(habit.ways).map(([words, members]) => ({
    words,
    members,
    count: members.reduce((sum, member) => sum + countOf(member), 0),
  }));
  const total = counted.reduce((sum, { count }) => sum + count, 0);
  const ways = counted
    .map((way) => ({ ...way, share: total === 0 ? 0 : way.count / total }))
    .sort((a, b) => b.count - a.count);
  return { habit, ways, favourite: total >= MIN_USES && (ways[0] as Way).share >= CLEAR_SHARE ? ways[0] : undefined };
}
