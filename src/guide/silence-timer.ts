/** A timer with a longer delay than this fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Tells when a consumer has waited for `interval` milliseconds since it last had a chunk. */
export class SilenceTimer {
  /** It is not reset by a chunk, which would cost too much. When it fires, it looks at `#lastSentAt`. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  #lastSentAt = performance.now();

  constructor(
    private readonly interval: number,
    private readonly isConsumerWaiting: () => boolean,
    private readonly onSilence: () => void,
  ) {}

  noteChunk(): void {
    this.#lastSentAt = performance.now();
  }

  /** The consumer has begun to wait. */
  start(): void {
    if (this.#timer === undefined) this.#fireIn(this.#timeLeft);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  /** If the consumer is not waiting, the timer stays off until it asks again, so an abandoned stream leaves none. */
  readonly #onTimer = (): void => {
    this.#timer = undefined;
    if (!this.isConsumerWaiting()) return;
    const left = this.#timeLeft;
    this.#fireIn(left > 0 ? left : this.interval);
    if (left <= 0) this.onSilence();
  };

  get #timeLeft(): number {
    return this.#lastSentAt + this.interval - performance.now();
  }

  #fireIn(delay: number): void {
    this.#timer = setTimeout(this.#onTimer, Math.min(Math.max(1, Math.ceil(delay)), LONGEST_DELAY));
    // Outside Node a timer may be a plain number.
    Object(this.#timer).unref?.();
  }
}
