import type { Expectation, Table } from "./table.js";

/** Keeps one odd choice from outweighing a whole function. */
const MAX_GAIN = 3;

/** One level of a style model: a codebase's table, resting on the background's. */
export class LevelModel {
  readonly #expected = new Map<object, Map<object | undefined, readonly Expectation[]>>();

  constructor(
    readonly table: Table,
    private readonly background: Table | undefined,
  ) {}

  probability(state: string, first: string, second: string, third: string): number {
    const prior = this.background?.probability(state, first, second, third);
    return this.table.probability(state, first, second, third, prior);
  }

  /** The log of how much likelier the transition is here than in general. With no background, its log-probability. */
  gain(state: string, first: string, second: string, third: string): number {
    const prior = this.background?.probability(state, first, second, third);
    const probability = this.table.probability(state, first, second, third, prior);
    if (prior === undefined) return Math.log(probability);
    return Math.max(-MAX_GAIN, Math.min(MAX_GAIN, Math.log(probability / prior)));
  }

  /** What may follow a context, likeliest first. The list is frozen, because all streams share it. */
  expected(first: string, second: string, third: string): readonly Expectation[] {
    const own = this.table.identify(first, second, third);
    const general = this.background?.identify(first, second, third);
    let known = this.#expected.get(own);
    if (!known) {
      known = new Map();
      this.#expected.set(own, known);
    }
    let expected = known.get(general);
    if (!expected) {
      const states = new Set([
        ...this.table.followers(first).keys(),
        ...(this.background?.followers(first).keys() ?? []),
      ]);
      expected = Object.freeze(
        [...states]
          .map((pattern) => Object.freeze({ pattern, probability: this.probability(pattern, first, second, third) }))
          .sort((a, b) => b.probability - a.probability || (a.pattern < b.pattern ? -1 : 1)),
      );
      known.set(general, expected);
    }
    return expected;
  }
}
