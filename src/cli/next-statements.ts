import { compound } from "../languages/compound.js";
import type { LevelModel } from "../style/level-model.js";
import type { Context } from "../style/scorer.js";
import type { Expectation, Table } from "../style/table.js";

/** A statement ends its block if less than this share of its uses has another after it. Those few are dead code. */
const FOLLOWED_SHARE = 0.1;

export interface NextStatements {
  /** The statement ends its block, as a `return` does, so these are what follows that block. */
  isAfterBlock: boolean;
  /** Likeliest first. It is empty if the model has seen nothing follow. */
  expected: readonly Expectation[];
}

/**
 * What a semantic chain expects next. The chain records what follows a block under its header, whatever the block's
 * last statement was. So for a last statement, this mixes what follows each header that the statement has stood under.
 */
export function nextStatements(chain: LevelModel, general: Table | undefined, context: Context): NextStatements {
  const [state] = context;
  const tables = general ? [chain.table, general] : [chain.table];
  const uses = sum(tables.map((table) => table.totals().get(state) ?? 0));
  const followed = sum(tables.flatMap((table) => [...table.followers(state).values()]));
  if (followed >= FOLLOWED_SHARE * uses) return { isAfterBlock: false, expected: chain.expected(...context) };

  const after = (one: string): readonly Expectation[] => chain.expected(compound("after", one), "", "");
  const headersIn = (table: Table): [header: string, count: number][] =>
    [...table.totals().keys()].flatMap((one) => {
      const count = table.followers(one).get(state);
      return count && after(one).length > 0 ? [[one, count]] : [];
    });
  const headers = tables.map(headersIn).find(({ length }) => length > 0) ?? [];
  const total = sum(headers.map(([, count]) => count));
  const mixed = new Map<string, number>();
  for (const [one, count] of headers)
    for (const { pattern, probability } of after(one))
      mixed.set(pattern, (mixed.get(pattern) ?? 0) + (probability * count) / total);
  const expected = [...mixed].map(([pattern, probability]) => ({ pattern, probability }));
  return { isAfterBlock: true, expected: expected.sort((a, b) => b.probability - a.probability) };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
