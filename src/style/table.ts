/**
 * From a context's states, nearest first and joined by spaces, to its row: each state that followed it and how often,
 * as in `return 12 raise 3`. Text loads several times as fast as objects, and most rows are never read.
 */
export type Counts = Record<string, string>;

export const ROW = /^\S+ [1-9]\d{0,14}(?: \S+ [1-9]\d{0,14})*$/;

export function readRow(row: string): Record<string, number> {
  const words = row.split(" ");
  const followers: Record<string, number> = Object.create(null);
  for (let index = 1; index < words.length; index += 2) followers[words[index - 1] as string] = Number(words[index]);
  return followers;
}

export interface Expectation {
  pattern: string;
  probability: number;
}

/** What followed one context. `longer` holds the contexts that go one state further back. */
class Row {
  total = 0;
  readonly counts = new Map<string, number>();
  longer: Map<string, Row> | undefined = undefined;

  add(state: string, count: number): void {
    const sum = (this.counts.get(state) ?? 0) + count;
    if (sum === 0) this.counts.delete(state);
    else this.counts.set(state, sum);
    this.total += count;
  }

  extend(state: string): Row {
    this.longer ??= new Map();
    let row = this.longer.get(state);
    if (!row) {
      row = new Row();
      this.longer.set(state, row);
    }
    return row;
  }

  /** Witten-Bell: the more kinds of state a context has been followed by, the more it leaves to `fallback`. */
  smooth(state: string, fallback: number, doubt: number): number {
    const reserve = this.counts.size * doubt;
    return this.total === 0 ? fallback : ((this.counts.get(state) ?? 0) + reserve * fallback) / (this.total + reserve);
  }
}

/** The probability of a state about which nothing is known. */
const UNSEEN = 1 / 500;
/** Code repeats itself within a file, so counts overstate their evidence; plain Witten-Bell would have 1 here. */
const DOUBT = 2;

/** One Markov chain, with the counts of every order up to its own. */
export class Table {
  readonly #root = new Row();
  /** The stored rows by their first state. Each group is counted in when it is first asked for, so loading is quick. */
  readonly #unread = new Map<string, string[]>();

  constructor(
    readonly order: number,
    private readonly counts: Counts = {},
  ) {
    for (const context in counts) {
      const first = context.split(" ", 1)[0] as string;
      if (!this.#unread.get(first)?.push(context)) this.#unread.set(first, [context]);
    }
  }

  /** A negative count takes transitions out again. */
  add(context: readonly string[], state: string, count: number): void {
    this.#first(context[0] ?? "");
    for (const row of this.#rows(context)) row.add(state, count);
  }

  /** Smoothed towards shorter contexts and, where there is none, towards `prior`. */
  probability(state: string, first: string, second: string, third: string, prior = UNSEEN): number {
    const one = this.#first(first);
    if (!one) return prior;
    let probability = one.smooth(state, prior, DOUBT);
    const two = one.longer?.get(second);
    if (!two) return probability;
    probability = two.smooth(state, probability, DOUBT);
    return two.longer?.get(third)?.smooth(state, probability, DOUBT) ?? probability;
  }

  hasSeen(state: string, first: string): boolean {
    return this.#first(first)?.counts.has(state) ?? false;
  }

  /** How often each state has followed `first`. */
  followers(first: string): ReadonlyMap<string, number> {
    return this.#first(first)?.counts ?? new Map();
  }

  /** How often each state occurs at all. */
  totals(): Map<string, number> {
    const totals = new Map<string, number>();
    for (const first of this.#unread.keys()) {
      for (const [state, count] of this.followers(first)) totals.set(state, (totals.get(state) ?? 0) + count);
    }
    return totals;
  }

  /** The same object for all the contexts that this table cannot tell apart. */
  identify(first: string, second: string, third: string): object {
    const one = this.#first(first);
    const two = one?.longer?.get(second);
    return two?.longer?.get(third) ?? two ?? one ?? this.#root;
  }

  #first(first: string): Row | undefined {
    const row = this.#root.longer?.get(first);
    if (row || !this.#unread.has(first)) return row;
    for (const context of this.#unread.get(first) ?? []) {
      const [rows, followers] = [this.#rows(context.split(" ")), readRow(this.counts[context] ?? "")];
      for (const state in followers) for (const each of rows) each.add(state, followers[state] as number);
    }
    return this.#root.longer?.get(first);
  }

  #rows(context: readonly string[]): Row[] {
    const rows: Row[] = [];
    let row = this.#root;
    for (let index = 0; index < this.order; index++) {
      row = row.extend(context[index] ?? "");
      rows.push(row);
    }
    return rows;
  }
}
