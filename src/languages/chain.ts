import { compound } from "./compound.js";
import type { StyleSink } from "./language.js";

type History = readonly [string, string, string];

const START: History = ["start", "start", "start"];

/**
 * The semantic chain of one piece of code. A body's first statement follows its header. The statement after a body
 * follows `after:` the header, not the body's last statement, so it does not matter how the body ended.
 */
export class Chain {
  /** The history after the newest statement at each open depth. */
  readonly #histories: History[] = [];

  constructor(private readonly sink: StyleSink) {}

  step(state: string, depth: number, at: number): void {
    const histories = this.#histories;
    const [last, second, third] = histories[Math.min(depth, histories.length - 1)] ?? START;
    const previous = histories.length > depth + 1 ? compound("after", last) : last;
    this.sink.semantic(state, previous, second, third, at);
    while (histories.length > depth) histories.pop();
    while (histories.length <= depth) histories.push([state, previous, second]);
  }
}
