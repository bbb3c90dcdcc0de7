import { compound } from "./compound.js";
import type { StyleSink } from "./language.js";

type History = readonly [string, string, string];

export const START: History = ["start", "start", "start"];

const families = new Map<string, string>();

/** Further back than one statement, only a state's first word is kept: `loop`, `assign`. That keeps the table dense. */
export function contextAfter(state: string, previous: string, second: string): History {
  let family = families.get(previous);
  if (!family) {
    family = previous.split(/[:-]/, 1).join();
    families.set(previous, family);
  }
  return [state, family, second];
}

/**
 * The semantic chain of one piece of code. A body's first statement follows its header. The statement after a body
 * follows `after:` the header, not the body's last statement, so it does not matter how the body ended.
 */
export class Chain {
  /** The history after the newest statement at each open depth. */
  readonly #histories: History[] = [];
  #open = 0;

  constructor(private readonly sink: StyleSink) {}

  step(state: string, depth: number, at: number): void {
    const histories = this.#histories;
    const history = (this.#open > 0 && histories[Math.min(depth, this.#open - 1)]) || START;
    const previous = this.#open > depth + 1 ? compound("after", history[0]) : history[0];
    const second = history[1];
    this.sink.semantic(state, previous, second, history[2], at);
    this.#open = depth + 1;
    histories[depth] = contextAfter(state, previous, second);
  }
}
