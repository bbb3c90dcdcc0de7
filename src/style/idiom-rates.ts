import type { LanguageCounts } from "./model-file.js";

/** Uses in a thousand statements. */
export function rateOf({ idioms, statements }: LanguageCounts, idiom: string): number {
  return (1000 * (idioms[idiom] ?? 0)) / statements;
}

export interface IdiomDifference {
  idiom: string;
  /** Uses in a thousand statements. */
  a: number;
  b: number;
}

/** Ranked by the log of the ratio over its standard error, so that neither rare nor common idioms crowd the top. */
export function differences(a: LanguageCounts, b: LanguageCounts): IdiomDifference[] {
  const evidence = (idiom: string): number => {
    const [x, y] = [(a.idioms[idiom] ?? 0) + 1, (b.idioms[idiom] ?? 0) + 1];
    // Uses come in clumps, so no count is ever as sure as its size suggests.
    return Math.abs(Math.log(x / a.statements / (y / b.statements))) / Math.sqrt(1 / x + 1 / y + 0.1);
  };
  return Object.keys({ ...a.idioms, ...b.idioms })
    .sort((x, y) => evidence(y) - evidence(x) || (x < y ? -1 : 1))
    .map((idiom) => ({ idiom, a: rateOf(a, idiom), b: rateOf(b, idiom) }));
}
