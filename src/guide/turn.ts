import { AttemptReader } from "./attempt.js";
import { type AttemptPlan, planDelivery } from "./attempt-plan.js";
import { writeBriefing } from "./briefing.js";
import type { GuideResult } from "./events.js";
import { History } from "./history.js";
import type { Settings } from "./options.js";
import type { Exchange, Provider } from "./provider.js";
import { firstAdvice } from "./repair/advice.js";
import { inPlaceContext, prospectsOf } from "./repair/in-place-context.js";
import { type MendingTurn, MendRequests, StyleRequests } from "./repair/mend/requests.js";
import { nextStep } from "./repair/next-step.js";
import type { RepairRequest } from "./repair/request.js";
import type { Resumption } from "./repair/resumption.js";

/** One call by the consumer, and the requests that it takes to answer it. `regenerate` drives it. */
export class Turn<Chunk> {
  /** The first request, which starts at once. */
  readonly opened: Promise<Exchange<Chunk>>;
  readonly history: History<Chunk>;
  /** The result is set once the turn has ended without an error. */
  result: GuideResult | undefined;
  readonly #settings: Settings;
  readonly #mends: MendRequests<Chunk>;
  readonly #styleMends: StyleRequests<Chunk>;
  /** How many requests have been sent, mends included. Each attempt has the number of its request. */
  #requests = 0;
  #reader: AttemptReader<Chunk> | undefined;
  /** Aborts the request of the attempt at hand. */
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
    const mending: MendingTurn<Chunk> = {
      history: this.history,
      signal,
      send: (request) => this.#send(request),
      readOn: async () => this.#reader?.chunks.readToEnd(),
    };
    this.#mends = new MendRequests(mending);
    this.#styleMends = new StyleRequests(mending);
    const abort = (): void => {
      this.#isAborted = true;
      this.close(signal.reason);
    };
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    this.opened = this.#sendAttempt({
      feedback: undefined,
      advice: firstAdvice(settings),
      prefix: "",
    }) as typeof this.opened;
  }

  get isAborted(): boolean {
    return this.#isAborted;
  }

  /** Whether a silence is of our making: the first attempt's chunks are held back, or it has ended and is being repaired. */
  get isHolding(): boolean {
    return this.history.results.length > 0 || this.#reader?.holdback.holdsChunks === true;
  }

  async firstAttempt(): Promise<AttemptReader<Chunk>> {
    return this.#readerOf(await this.opened, 1, undefined);
  }

  /** Sends a repair's request. It returns nothing if the provider refuses the request's prefix. */
  async nextAttempt(request: RepairRequest): Promise<AttemptReader<Chunk> | undefined> {
    const inHand = this.history.retryInHand;
    const { prefix, resumption } = request;
    const number = inHand?.number ?? this.#requests + 1;
    this.closeRequest();
    this.#settings.onEvent?.({
      type: "retry",
      attempt: number,
      feedback: inHand?.question ?? request.feedback ?? "",
      prefix,
    });
    this.signal.throwIfAborted();
    this.#controller = inHand?.controller ?? new AbortController();
    const exchange = (inHand?.replay as Exchange<Chunk> | undefined) ?? (await this.#sendAttempt(request));
    if (!exchange) this.#requests--;
    return exchange && this.#readerOf(exchange, number, resumption);
  }

  /** Closes the request of the attempt at hand, and those of its mends. */
  closeRequest(reason?: unknown): void {
    this.#controller.abort(reason);
    this.#mends.close(reason);
    this.#styleMends.close(reason);
  }

  /** Closes every request, since no more will be read. */
  close(reason?: unknown): void {
    this.closeRequest(reason);
    this.history.retryInHand?.controller.abort(reason);
  }

  /** Ends the turn, once the consumer has had all of the accepted attempt. */
  finish(accepted: AttemptReader<Chunk>): void {
    this.result = this.history.resultWith(accepted);
    this.#settings.onEvent?.({ type: "done", ...this.result });
  }

  #sendAttempt({ feedback, advice, prefix }: RepairRequest): Promise<Exchange<Chunk> | undefined> {
    return this.#send({ feedback, advice, prefix, mend: false, signal: this.#controller.signal }).opened;
  }

  #send(request: Parameters<MendingTurn<Chunk>["send"]>[0]): ReturnType<MendingTurn<Chunk>["send"]> {
    const number = ++this.#requests;
    const briefing = this.#settings.briefing ? writeBriefing(this.#settings) : undefined;
    return { number, opened: this.provider.open({ number, briefing, ...request }) };
  }

  #readerOf(exchange: Exchange<Chunk>, number: number, resumption: Resumption | undefined): AttemptReader<Chunk> {
    const { provider, history, watching } = this;
    const settings = this.#settings;
    const { prefill } = exchange;
    const isRetry = number > 1 && !resumption;
    const inPlace = inPlaceContext(history, this.#mends, this.#styleMends);
    const plan: AttemptPlan = {
      ...planDelivery(settings, provider, { watching, isRetry }),
      number,
      isRetry,
      opening: resumption ?? (prefill ? { text: prefill, released: prefill.length, announced: 0 } : undefined),
      structured: provider.structured,
      inPlace,
      stopsForResume: (rejections, block, isOpen) => {
        // If the resume fails, an attempt that was stopped for it could not be delivered as the best.
        if (settings.onExhausted === "best") return false;
        const prospects = isOpen && inPlace ? prospectsOf(rejections, inPlace) : undefined;
        return nextStep(history.situationAt(rejections, block, prospects)) === "resume";
      },
    };
    history.hasPrefill ||= Boolean(prefill);
    history.begin(resumption !== undefined);
    this.#reader = new AttemptReader(exchange, plan, resumption, history.delivered, settings);
    return this.#reader;
  }
}
