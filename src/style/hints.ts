import type { Language } from "../languages/language.js";
import type { Position, Source, Span } from "../languages/source.js";
import { percent } from "../terminal-text.js";
import type { Weights } from "./calibration.js";
import { preferencesOf } from "./habits.js";
import type { StyleModel } from "./model.js";
import { Scorer } from "./scorer.js";

/** The first place where the code does something that the codebase does another way. */
export interface Hint extends Position {
  /** As in "this codebase uses a comprehension here (82%), not an append loop". */
  message: string;
  /** The idiom, or the state, that the code has, and the one to use. */
  found: string;
  preferred: string;
}

type Departure = Omit<Hint, keyof Position>;

/** A way that is used more than this is one of the codebase's own. */
const RARE_SHARE = 0.3;
const IDIOMS = "";

/** A scorer that also notes where the code departs from the codebase's habits. */
export class HintingScorer extends Scorer {
  /** By context, then by state. */
  readonly #departures = new Map<string, Map<string, Departure>>();
  /** By message. */
  readonly #found = new Map<string, Departure & { at: number }>();

  constructor(style: StyleModel, language: Language, weights: Weights) {
    super(style.of(language), weights);
    for (const { habit, ways, favourite } of style.knows(language) ? preferencesOf(this.model, language) : []) {
      if (!favourite) continue;
      const states = this.#departures.get(habit.context ?? IDIOMS) ?? new Map<string, Departure>();
      this.#departures.set(habit.context ?? IDIOMS, states);
      for (const { words, members } of ways.filter(({ share }) => share <= RARE_SHARE)) {
        const message = `this codebase uses ${favourite.words} here (${percent(favourite.share)}), not ${words}`;
        for (const found of members) states.set(found, { message, found, preferred: favourite.members[0] as string });
      }
    }
  }

  override syntax(state: string, first: string, second: string, third: string, at: number): void {
    super.syntax(state, first, second, third, at);
    this.#note(first, state, at);
  }

  override idiom(name: string, span: Span): void {
    super.idiom(name, span);
    this.#note(IDIOMS, name, span.start);
  }

  hints(source: Source): Hint[] {
    return [...this.#found.values()]
      .sort((a, b) => a.at - b.at)
      .map(({ at, ...hint }) => ({ ...source.position(at), ...hint }));
  }

  #note(context: string, state: string, at: number): void {
    const departure = this.#departures.get(context)?.get(state);
    if (departure && !this.#found.has(departure.message)) this.#found.set(departure.message, { ...departure, at });
  }
}
