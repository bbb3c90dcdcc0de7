import type { Filler } from "./provider.js";
import { regenerate } from "./regenerate.js";
import { SilenceTimer } from "./silence-timer.js";
import type { Turn } from "./turn.js";

type Step<Chunk> = IteratorResult<Chunk, void>;

const DONE = { done: true, value: undefined } as const;

/**
 * The chunks of a streamed turn, as its consumer reads them. The turn goes on only while the consumer waits. An empty
 * chunk goes out whenever something is held back and nothing has gone out for `keepAliveMs`, and the provider's pings
 * go out at once. An async generator would be shorter, but takes twice as many promises for each chunk.
 */
export class Outlet<Chunk> implements AsyncIterableIterator<Chunk, void> {
  /** The consumer has had the first `#taken` of these. */
  readonly #ready: Chunk[] = [];
  #taken = 0;
  /** Settles the consumer's call of `next`, while it waits. */
  #answer: ((step: Step<Chunk> | Promise<never>) => void) | undefined;
  #answered: Promise<Step<Chunk>> | undefined;
  /** Lets the turn go on, while it waits for the consumer. `false` tells it that the consumer has left. */
  #proceed: ((wantsMore: boolean) => void) | undefined;
  /** The turn's run, from the first call of `next` on. It never rejects. */
  #running: Promise<void> | undefined;
  #hasEnded = false;
  /** The turn's error, until the consumer has had it. */
  #failure: { error: unknown } | undefined;
  readonly #filler: Filler<Chunk> | undefined;
  readonly #silence: SilenceTimer | undefined;

  /** `settle` is given the turn's outcome, and may put another in its place. */
  constructor(
    private readonly turn: Turn<Chunk>,
    private readonly settle = (outcome: Promise<void>): Promise<void> => outcome,
  ) {
    const { settings, provider } = turn.history;
    const { filler } = provider;
    if (!filler || settings.mode !== "hard" || settings.keepAliveMs <= 0) return;
    this.#filler = filler;
    this.#silence = new SilenceTimer(
      settings.keepAliveMs,
      () => this.#answer !== undefined,
      () => turn.isHolding && this.#insert(filler.fill()),
    );
    filler.onPing = (ping) => {
      if (this.#ready.length === 0) this.#insert(filler.fill(ping));
    };
  }

  next(): Promise<Step<Chunk>> {
    if (this.#answer) {
      const again = (): Promise<Step<Chunk>> => this.next();
      return (this.#answered as Promise<Step<Chunk>>).then(again, again);
    }
    this.#answered = new Promise(this.#wait);
    return this.#answered;
  }

  async return(): Promise<Step<Chunk>> {
    this.#dropReady();
    this.#end();
    this.#resume(false);
    await this.#running;
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  readonly #wait = (answer: (step: Step<Chunk> | Promise<never>) => void): void => {
    this.#answer = answer;
    this.#serve();
  };

  /** Answers a waiting consumer if it can, and else sees to it that an answer will come. */
  #serve(): void {
    const answer = this.#answer;
    if (!answer) return;
    if (this.turn.isAborted) this.#dropReady();
    if (this.#ready.length > 0) {
      this.#answer = undefined;
      answer({ done: false, value: this.#ready[this.#taken++] as Chunk });
      if (this.#taken < this.#ready.length) return;
      this.#dropReady();
      this.#silence?.noteChunk();
    } else if (this.#hasEnded) {
      this.#answer = undefined;
      answer(this.#failure ? Promise.reject(this.#failure.error) : DONE);
      this.#failure = undefined;
    } else {
      this.#silence?.start();
      this.#running ??= this.#run();
      this.#resume(true);
    }
  }

  async #run(): Promise<void> {
    try {
      await this.settle(regenerate(this.turn, this.#take));
    } catch (error) {
      if (!this.#hasEnded) this.#failure = { error };
    }
    this.#end();
  }

  readonly #take = (chunks: readonly Chunk[]): Promise<boolean> | false => {
    if (this.#hasEnded) return false;
    for (const chunk of chunks) {
      const passed = this.#filler ? this.#filler.pass(chunk) : chunk;
      if (passed !== undefined) this.#ready.push(passed);
    }
    const wanted = new Promise(this.#pause);
    this.#serve();
    return wanted;
  };

  readonly #pause = (proceed: (wantsMore: boolean) => void): void => {
    this.#proceed = proceed;
  };

  #resume(wantsMore: boolean): void {
    this.#proceed?.(wantsMore);
    this.#proceed = undefined;
  }

  #insert(chunks: readonly Chunk[]): void {
    if (this.#hasEnded) return;
    this.#ready.push(...chunks);
    this.#serve();
  }

  /** Setting the length to 0 would free the array's storage, which the next chunk needs again. */
  #dropReady(): void {
    while (this.#ready.length > 0) this.#ready.pop();
    this.#taken = 0;
  }

  #end(): void {
    this.#hasEnded = true;
    this.#silence?.stop();
    this.#serve();
  }
}
