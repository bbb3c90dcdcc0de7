import type { Settings } from "./options.js";
import type { Filler } from "./provider.js";
import type { Turn } from "./turn.js";

/** A timer with a longer delay than this fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;
const DONE = { done: true, value: undefined } as const;

/**
 * Gives the chunks of a turn, with an empty one whenever something is held back and nothing has gone out for
 * `keepAliveMs`. The provider's pings go out at once.
 */
export function keepAlive<Chunk>(
  chunks: AsyncGenerator<Chunk, void>,
  turn: Turn<Chunk>,
  { mode, keepAliveMs }: Settings,
): Pick<AsyncGenerator<Chunk, void>, "next" | "return"> & AsyncIterable<Chunk> {
  const { filler } = turn.history.provider;
  return filler && mode === "hard" && keepAliveMs > 0 ? new KeptAlive(chunks, turn, filler, keepAliveMs) : chunks;
}

type Step<Chunk> = IteratorResult<Chunk, void>;

class KeptAlive<Chunk> {
  /** The chunks that the consumer has yet to ask for. */
  readonly #ready: Chunk[] = [];
  /** Settles the consumer's call of `next`, while it waits. */
  #answer: ((step: Step<Chunk> | Promise<never>) => void) | undefined;
  #answered: Promise<Step<Chunk>> | undefined;
  /** The source has been asked for a chunk. It may take several empty ones before it gives one. */
  #isPulling = false;
  #hasEnded = false;
  /** The source's error, until the consumer has had it. */
  #failure: { error: unknown } | undefined;
  /** It is not reset by a chunk, which would cost too much. When it fires, it looks at `#lastSentAt`. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  #lastSentAt = performance.now();

  constructor(
    private readonly source: AsyncGenerator<Chunk, void>,
    private readonly turn: Turn<Chunk>,
    private readonly filler: Filler<Chunk>,
    private readonly interval: number,
  ) {
    filler.onPing = (ping) => {
      if (this.#ready.length === 0) this.#send(filler.fill(ping));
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

  return(): Promise<Step<Chunk>> {
    this.#ready.length = 0;
    this.#end();
    return this.source.return();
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
    if (this.turn.isAborted) this.#ready.length = 0;
    if (this.#ready.length > 0) {
      this.#answer = undefined;
      this.#lastSentAt = performance.now();
      answer({ done: false, value: this.#ready.shift() as Chunk });
    } else if (this.#hasEnded) {
      this.#answer = undefined;
      answer(this.#failure ? Promise.reject(this.#failure.error) : DONE);
      this.#failure = undefined;
    } else {
      if (this.#timer === undefined) this.#startTimer(this.#timeLeft);
      if (this.#isPulling) return;
      this.#isPulling = true;
      this.source.next().then(this.#onStep, this.#onError);
    }
  }

  readonly #onStep = (step: Step<Chunk>): void => {
    this.#isPulling = false;
    if (step.done || this.#hasEnded) {
      this.#end();
      return;
    }
    const chunk = this.filler.pass(step.value);
    if (chunk !== undefined) this.#ready.push(chunk);
    this.#serve();
  };

  readonly #onError = (error: unknown): void => {
    if (!this.#hasEnded) this.#failure = { error };
    this.#end();
  };

  /** If the consumer is not waiting, the timer stays off until it asks again, so an abandoned stream leaves none. */
  readonly #onTimer = (): void => {
    this.#timer = undefined;
    if (!this.#answer) return;
    const left = this.#timeLeft;
    this.#startTimer(left > 0 ? left : this.interval);
    if (left <= 0 && this.turn.isHolding) this.#send(this.filler.fill());
  };

  get #timeLeft(): number {
    return this.#lastSentAt + this.interval - performance.now();
  }

  #startTimer(delay: number): void {
    this.#timer = setTimeout(this.#onTimer, Math.min(Math.max(1, Math.ceil(delay)), LONGEST_DELAY));
    // Outside Node a timer may be a plain number.
    Object(this.#timer).unref?.();
  }

  #send(chunks: readonly Chunk[]): void {
    if (this.#hasEnded) return;
    this.#ready.push(...chunks);
    this.#serve();
  }

  #end(): void {
    this.#hasEnded = true;
    clearTimeout(this.#timer);
    this.#serve();
  }
}
