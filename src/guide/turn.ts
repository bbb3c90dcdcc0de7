import { randomUUID } from "node:crypto";
import { combineVerdicts } from "../gate/verdict.js";
import { GuideBlockedError } from "./blocked-error.js";
import type { Delivered } from "./delivery.js";
import { Draft, type DraftPlan, publicBlock } from "./draft.js";
import type { AttemptResult, GuideResult } from "./events.js";
import { writeFeedback } from "./feedback.js";
import type { Settings } from "./options.js";
import { retryAdvice, retryHints } from "./retry-advice.js";
import type { Attempt, Exchange, Route } from "./route.js";

/** The regenerate loop: one answer for the consumer, from as many attempts as it takes. */
export class Turn<Chunk> {
  /** The first request, which starts at once. */
  readonly opened: Promise<Exchange<Chunk>>;
  /** Set when `chunks` has ended well. */
  result: GuideResult | undefined;
  readonly #attempts: AttemptResult[] = [];
  readonly #delivered: Delivered = { text: "", blocks: [] };
  /** Rejected attempts that could still follow what the consumer has. */
  #candidates: Draft<Chunk>[] = [];
  #controller = new AbortController();

  constructor(
    private readonly route: Route<Chunk>,
    private readonly settings: Settings,
    /** Aborts the whole turn. It belongs to this turn alone, so its listener is never removed. */
    private readonly signal: AbortSignal,
    /** Only watch: leave out what is blocked, and read on. */
    private readonly observing = false,
  ) {
    if (settings.policy.logFile) this.settings = { ...settings, turn: randomUUID() };
    if (signal.aborted) this.#controller.abort(signal.reason);
    signal.addEventListener("abort", () => this.#controller.abort(signal.reason), { once: true });
    this.opened = this.#open({ feedback: undefined, advice: undefined });
  }

  /** What the consumer gets. It throws the signal's reason if the turn is aborted. */
  async *chunks(): AsyncGenerator<Chunk, void> {
    const out: Chunk[] = [];
    let exchange = await this.opened;
    try {
      for (;;) {
        const before = this.#delivered.text.length;
        const draft = new Draft(exchange, this.#plan(), this.#delivered, this.settings);
        for await (const chunk of exchange.chunks) {
          this.signal.throwIfAborted();
          const waiting = draft.take(chunk);
          if (waiting) await waiting;
          // The request ends before the consumer is waited for.
          if (draft.stopped) this.#controller.abort();
          draft.flush(out);
          if (out.length > 0) for (const released of out.splice(0)) if (!this.signal.aborted) yield released;
          if (draft.stopped) break;
        }
        this.signal.throwIfAborted();
        if (!draft.stopped) await draft.end();
        draft.flush(out);

        if (this.#delivered.text.length > before) this.#candidates = [];
        const accepted = this.#conclude(draft);
        accepted?.accept(out);
        for (const released of out.splice(0)) if (!this.signal.aborted) yield released;
        this.signal.throwIfAborted();
        if (accepted) return this.#finish(accepted);
        if (this.#attempts.length >= this.settings.maxAttempts) throw new GuideBlockedError(this.#attempts);
        exchange = await this.#retry();
      }
    } finally {
      if (!this.result) this.#controller.abort();
    }
  }

  get #whole(): boolean {
    return this.settings.delivery === "answer" || this.route.whole === true;
  }

  #plan(): DraftPlan {
    const { mode, stop, onExhausted } = this.settings;
    const number = this.#attempts.length + 1;
    if (mode !== "hard") return { number, release: "everything", stop: "never" };
    if (this.observing) return { number, release: "around", stop: "never" };
    // Any attempt may turn out the best, and must then be whole. A whole answer's retry gains from every block's faults.
    const readOn = onExhausted === "best" || (this.#whole && stop === "block");
    return {
      number,
      release: this.#whole ? "nothing" : number > 1 ? "continuation" : "passed",
      stop: readOn ? "never" : stop,
    };
  }

  /** Records an attempt, and returns the one to deliver, if the turn ends with one. */
  #conclude(draft: Draft<Chunk>): Draft<Chunk> | undefined {
    const { mode, maxAttempts, onExhausted } = this.settings;
    const attempt = draft.result();
    this.#attempts.push(attempt);
    if (attempt.verdict.status !== "rejected" || mode !== "hard" || this.observing) return draft;
    if (onExhausted !== "best") return undefined;
    this.#candidates.push(draft);
    if (attempt.number < maxAttempts) return undefined;
    const faults = (one: Draft<Chunk>): number => one.result().verdict.summary.blocking;
    return this.#candidates.reduce((best, one) => (faults(one) <= faults(best) ? one : best));
  }

  #retry(): Promise<Exchange<Chunk>> {
    const rejected = this.#attempts.at(-1)?.blocks.find((block) => block.verdict.status === "rejected");
    const hints = rejected ? retryHints(rejected, this.settings) : [];
    const feedback = writeFeedback(this.#attempts, this.#whole ? undefined : this.#delivered, hints);
    this.#controller.abort();
    this.settings.onEvent?.({ type: "retry", attempt: this.#attempts.length + 1, feedback });
    this.signal.throwIfAborted();
    this.#controller = new AbortController();
    return this.#open({ feedback, advice: rejected && retryAdvice(rejected, this.settings) });
  }

  #open(help: Pick<Attempt, "feedback" | "advice">): Promise<Exchange<Chunk>> {
    return this.route.open({ number: this.#attempts.length + 1, prefix: "", signal: this.#controller.signal, ...help });
  }

  #finish(accepted: Draft<Chunk>): void {
    const { policy, mode } = this.settings;
    const blocks = (this.#whole ? accepted.blocks : this.#delivered.blocks).map(publicBlock);
    const verdict = combineVerdicts(
      blocks.map((block) => block.verdict),
      policy.schema.name,
    );
    this.result = {
      text: this.#delivered.text,
      verdict: mode === "off" ? { ...verdict, status: "unchecked", reason: "off" } : verdict,
      blocks,
      attempts: this.#attempts,
      cutOff: accepted.main.ending === "cut-off",
    };
    this.settings.onEvent?.({ type: "done", ...this.result });
  }
}
