import { AttemptReader } from "./attempt.js";
import { type AttemptPlan, planDelivery } from "./attempt-plan.js";
import { writeBriefing } from "./briefing.js";
import type { GuideResult } from "./events.js";
import { History } from "./history.js";
import type { Settings } from "./options.js";
import type { Exchange, Provider } from "./provider.js";
import { firstAdvice } from "./repair/advice.js";
import { nextStep } from "./repair/next-step.js";
import type { RepairRequest } from "./repair/request.js";
import type { Resumption } from "./repair/resumption.js";

/** One call by the consumer, and the requests that it takes to answer it. `regenerate` drives it. */
export class Turn<Chunk> {
  /** The first request, which starts at once. */
  readonly opened: Promise<Exchange<Chunk>>;
  readonly history: History<Chunk>;
  /** It is set when the turn has ended well. */
  result: GuideResult | undefined;
  readonly #settings: Settings;
  /** Aborts the request that is open. */
  #controller = new AbortController();
  /** This mirrors the signal, whose own getter is too slow to ask at every chunk. */
  #isAborted = false;

  constructor(
    private readonly provider: Provider<Chunk>,
    settings: Settings,
    /** Aborts the whole turn. It belongs to this turn alone, so its listener is never removed. */
    readonly signal: AbortSignal,
    /** The caller only watches an answer, so rejected code is left out and nothing is asked again. */
    private readonly watching = false,
  ) {
    this.#settings = settings.policy.logFile ? { ...settings, turn: crypto.randomUUID() } : settings;
    this.history = new History(this.#settings, provider, settings.mode === "hard" && !watching);
    const abort = (): void => {
      this.#isAborted = true;
      this.#controller.abort(signal.reason);
    };
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    this.opened = this.#send({ feedback: undefined, advice: firstAdvice(settings), prefix: "" }) as typeof this.opened;
  }

  get isAborted(): boolean {
    return this.#isAborted;
  }

  async firstAttempt(): Promise<AttemptReader<Chunk>> {
    return this.#readerOf(await this.opened, undefined);
  }

  /** Sends a repair's request. It returns nothing if the provider refuses the request's prefix. */
  async nextAttempt(request: RepairRequest): Promise<AttemptReader<Chunk> | undefined> {
    const { feedback = "", prefix, resumption } = request;
    this.closeRequest();
    this.#settings.onEvent?.({ type: "retry", attempt: this.#nextNumber, feedback, prefix });
    this.signal.throwIfAborted();
    this.#controller = new AbortController();
    const exchange = await this.#send(request);
    return exchange && this.#readerOf(exchange, resumption);
  }

  closeRequest(): void {
    this.#controller.abort();
  }

  /** Ends the turn, once the consumer has had all of the accepted attempt. */
  finish(accepted: AttemptReader<Chunk>): void {
    this.result = this.history.resultWith(accepted);
    this.#settings.onEvent?.({ type: "done", ...this.result });
  }

  get #nextNumber(): number {
    return this.history.results.length + 1;
  }

  #send({ feedback, advice, prefix }: RepairRequest): Promise<Exchange<Chunk> | undefined> {
    const briefing = this.#settings.briefing ? writeBriefing(this.#settings) : undefined;
    const { signal } = this.#controller;
    return this.provider.open({ number: this.#nextNumber, briefing, signal, feedback, advice, prefix, mend: false });
  }

  #readerOf(exchange: Exchange<Chunk>, resumption: Resumption | undefined): AttemptReader<Chunk> {
    const { provider, history, watching } = this;
    const { prefill } = exchange;
    const number = this.#nextNumber;
    const isRetry = number > 1 && !resumption;
    // If the resume fails, an attempt that was stopped for it could not be delivered as the best.
    const mayStop = this.#settings.onExhausted !== "best";
    const plan: AttemptPlan = {
      ...planDelivery(this.#settings, provider, { watching, isRetry }),
      number,
      isRetry,
      opening: resumption ?? (prefill ? { text: prefill, released: prefill.length, announced: 0 } : undefined),
      structured: provider.structured,
      stopsForResume: (rejections, block) => mayStop && nextStep(history.situationAt(rejections, block)) === "resume",
    };
    return new AttemptReader(exchange, plan, resumption, history.delivered, this.#settings);
  }
}
