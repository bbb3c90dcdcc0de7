import { LANGUAGES, languageOfFile } from "../languages/index.js";
import { preferencesOf } from "../style/habits.js";
import type { Settings } from "./options.js";

const HABITS_SHOWN = 6;

/** The rules in force and the codebase's strongest habits, in a few lines. */
export function writeBriefing({ policy, style, filename }: Settings): string | undefined {
  const rules = (policy.rulesFor(filename, "full")?.listed ?? []).filter(
    ({ enabled, check }) => enabled && !check.scoring,
  );
  const lines = [];
  const only = filename && languageOfFile(filename);
  for (const language of only ? [only] : LANGUAGES) {
    const briefs = rules
      .filter(({ languages }) => languages.includes(language.name))
      .map(({ id, definition }) => definition.brief ?? definition.name ?? id);
    if (briefs.length > 0) lines.push(`Rules for ${language.name} code: ${briefs.join("; ")}.`);
    if (!style.knows(language)) continue;
    const habits = preferencesOf(style.of(language), language)
      .flatMap(({ favourite }) => favourite ?? [])
      .sort((a, b) => b.share - a.share)
      .slice(0, HABITS_SHOWN);
    if (habits.length > 0)
      lines.push(`This ${language.name} codebase uses ${habits.map(({ words }) => words).join("; ")}.`);
  }
  return lines.join("\n") || undefined;
}
