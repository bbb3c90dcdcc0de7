import type { Use } from "../languages/conventions.js";
import type { Language, ReadOptions } from "../languages/language.js";
import { readAll } from "../languages/read-all.js";
import type { Position, Source } from "../languages/source.js";
import type { Convention } from "./conventions.js";

/** A place where code takes another way than a convention's. */
export interface Departure {
  convention: Convention;
  use: Use;
}

/** How some code was read, and has to be read again. */
export type Reading = Pick<ReadOptions, "filename" | "snippet" | "fragment" | "excerpt" | "topLevelAwait" | "project">;

/** The first place where the code departs from one of the codebase's conventions. */
export interface Hint extends Position {
  /** An instruction, such as "Write strings in double quotes." */
  message: string;
  /** The way that the code takes, and the one to take. Where an idiom or a state stands for a way, this is its name. */
  found: string;
  preferred: string;
}

function usesIn(code: string, language: Language, reading: Reading): Use[] {
  const uses: Use[] = [];
  readAll(language, code, { ...reading, onUse: (use) => uses.push(use), onSyntaxError() {} });
  return uses.sort((a, b) => a.start - b.start);
}

export function departuresIn(
  source: Source,
  language: Language,
  conventions: readonly Convention[],
  reading: Reading,
): Departure[] {
  if (conventions.length === 0) return [];
  const byChoice = new Map(conventions.map((convention) => [convention.choice.id, convention]));
  return usesIn(source.text, language, reading).flatMap((use) => {
    const convention = byChoice.get(use.choice);
    return convention && convention.way.name !== use.way ? [{ convention, use }] : [];
  });
}

export function hintsFor(...[source, ...rest]: Parameters<typeof departuresIn>): Hint[] {
  const hints = new Map<Convention, Hint>();
  for (const { convention, use } of departuresIn(source, ...rest)) {
    const { choice, way } = convention;
    if (hints.has(convention)) continue;
    hints.set(convention, {
      ...source.position(use.start),
      message: way.instruction,
      found: choice.ways[use.way]?.patterns?.[0] ?? use.way,
      preferred: way.patterns?.[0] ?? way.name,
    });
  }
  return [...hints.values()];
}
