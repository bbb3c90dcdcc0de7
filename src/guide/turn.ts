import { combineVerdicts } from "../gate/verdict.js";
import { GuideBlockedError } from "./blocked-error.js";
import { writeBriefing } from "./briefing.js";
import type { Delivered } from "./delivery.js";
import { Draft, type DraftPlan, publicBlock } from "./draft.js";
import type { AttemptResult, GuideResult } from "./events.js";
import { writeFeedback, writeReminder } from "./feedback.js";
import type { Settings } from "./options.js";
import type { Attempt, Exchange, Provider } from "./provider.js";
import { Resumes, type Resumption } from "./resumes.js";
import { firstAdvice, retryAdvice, retryHints } from "./retry-advice.js";
import { acrossSeam } from "./seam.js";
import type { Trace } from "./trace.js";

type Help = Pick<Attempt, "feedback" | "advice" | "prefix">;

interface Request<Chunk> {
  exchange: Exchange<Chunk>;
  resumption?: Resumption;
  /** The attempt that it resumes. */
  resumed?: Draft<Chunk>;
}

/** The regenerate loop: one answer for the consumer, from as many attempts as it takes. */
export class Turn<Chunk> {
  /** The first request, which starts at once. */
  readonly opened: Promise<Exchange<Chunk>>;
  /** Set when `chunks` has ended well. */
  result: GuideResult | undefined;
  readonly #attempts: AttemptResult[] = [];
  readonly #delivered: Delivered = { text: "", blocks: [], midBlock: false };
  readonly #resumes: Resumes;
  /** Rejected attempts that could still follow what the consumer has. */
  #candidates: Draft<Chunk>[] = [];
  #controller = new AbortController();
  /** The signal's own getter is too slow to ask at every chunk. */
  #aborted = false;

  constructor(
    private readonly route: Provider<Chunk>,
    private readonly settings: Settings,
    /** Aborts the whole turn. It belongs to this turn alone, so its listener is never removed. */
    private readonly signal: AbortSignal,
    /** Only watch: leave out what is blocked, and read on. */
    private readonly observing = false,
  ) {
    if (settings.policy.logFile) this.settings = { ...settings, turn: crypto.randomUUID() };
    const abort = (): void => {
      this.#aborted = true;
      this.#controller.abort(signal.reason);
    };
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    this.#resumes = new Resumes(settings.maxResumes);
    this.opened = this.#open({ feedback: undefined, advice: firstAdvice(settings), prefix: "" }) as typeof this.opened;
  }

  /** What the consumer gets. It throws the signal's reason if the turn is aborted. */
  async *chunks(): AsyncGenerator<Chunk, void> {
    const out: Chunk[] = [];
    let request: Request<Chunk> = { exchange: await this.opened };
    try {
      for (;;) {
        const before = this.#delivered.text.length;
        const { exchange, resumption, resumed } = request;
        const draft = new Draft(exchange, this.#plan(request), this.#delivered, this.settings);
        const chunks = resumption ? acrossSeam(exchange, resumption.text.slice(resumption.released)) : exchange.chunks;
        for await (const chunk of chunks) {
          if (this.#aborted) break;
          const waiting = draft.take(chunk);
          if (waiting) await waiting;
          const { stopped } = draft;
          // The request ends before the consumer is waited for.
          if (stopped) this.#controller.abort();
          draft.flush(out);
          for (let index = 0; index < out.length && !this.#aborted; index++) yield out[index] as Chunk;
          // Emptied in place: a new array for each chunk shows in the profile.
          while (out.length > 0) out.pop();
          if (stopped) break;
        }
        this.signal.throwIfAborted();
        if (resumed && resumption?.unfinished && draft.endsWith(resumption.text)) {
          const { verdict, blocks } = resumed.result();
          this.#attempts.push({ ...draft.result(), verdict, blocks });
          request = await this.#retry(resumed);
          continue;
        }
        if (!draft.stopped) await draft.end();
        draft.flush(out);

        if (this.#delivered.text.length > before) this.#candidates = [];
        const accepted = this.#conclude(draft);
        accepted?.accept(out);
        for (const released of out.splice(0)) if (!this.#aborted) yield released;
        this.signal.throwIfAborted();
        if (accepted) return this.#finish(accepted);
        request = (await this.#resume(draft)) ?? (await this.#retry(draft));
      }
    } finally {
      if (!this.result) this.#controller.abort();
    }
  }

  get #whole(): boolean {
    return this.settings.delivery === "answer" || this.route.whole === true || this.route.structured !== undefined;
  }

  /** Feedback cannot mend a block of which the consumer has a part. */
  get #mayRetry(): boolean {
    return (
      !this.#delivered.midBlock && this.#attempts.filter(({ resumed }) => !resumed).length < this.settings.maxAttempts
    );
  }

  #plan({ exchange: { prefill }, resumption }: Request<Chunk>): DraftPlan {
    const { mode, stop, delivery, onExhausted } = this.settings;
    const attempt = this.#attempts.length + 1;
    const opening = resumption ?? (prefill ? { text: prefill, released: prefill.length, told: 0 } : undefined);
    const { structured, unabortable } = this.route;
    const plan = {
      attempt,
      opening,
      structured,
      resumed: Boolean(resumption),
      statements: false,
      resumes: () => false,
    };
    if (mode !== "hard") return { ...plan, release: "everything", stop: "never" };
    if (this.observing) return { ...plan, release: "around", stop: "never" };
    // Any attempt may turn out the best, and must then be whole. A whole answer's retry gains from every block's faults.
    const readOn = onExhausted === "best" || unabortable || (this.#whole && stop === "block");
    return {
      ...plan,
      release: this.#whole ? "nothing" : attempt > 1 && !resumption ? "continuation" : "passed",
      stop: readOn ? "never" : stop,
      statements: delivery === "statements" && this.route.continues(),
      resumes: (trace, block) => this.#mayResume(trace, block),
    };
  }

  #mayResume(trace: Trace, block: number): boolean {
    const possible = this.settings.delivery !== "answer" && this.route.continues();
    return possible && this.#resumes.allow(trace, block, this.#delivered.midBlock);
  }

  /** Records an attempt, and returns the one to deliver, if the turn ends with one. */
  #conclude(draft: Draft<Chunk>): Draft<Chunk> | undefined {
    const { mode, delivery, onExhausted } = this.settings;
    const attempt = draft.result();
    if (delivery === "statements" && !this.route.continues()) {
      attempt.unapplied.prefix =
        "The provider is not known to continue a partial answer, so whole blocks are delivered.";
    }
    this.#attempts.push(attempt);
    if (attempt.verdict.status !== "rejected" || mode !== "hard" || this.observing) return draft;
    if (onExhausted !== "best" || draft.main.stopped) return undefined;
    this.#candidates.push(draft);
    if (this.#mayRetry) return undefined;
    const faults = (one: Draft<Chunk>): number => one.result().verdict.summary.blocking;
    return this.#candidates.reduce((best, one) => (faults(one) <= faults(best) ? one : best));
  }

  /** Asks the model to go on from just before the fault. */
  async #resume(resumed: Draft<Chunk>): Promise<Request<Chunk> | undefined> {
    const { main, rejected } = resumed;
    const { cleared } = main.delivery;
    if (!rejected || !main.stopped || main.calls || cleared >= rejected.end) return undefined;
    if (!this.#mayResume(rejected.trace, main.blockNumber)) return undefined;
    const resumption = this.#resumes.plan(rejected, main.blockNumber, main.text, cleared);
    const exchange = await this.#reopen({
      feedback: resumption.steered ? undefined : writeReminder(rejected),
      advice: retryAdvice(rejected, this.settings, resumption),
      prefix: this.#delivered.text + resumption.text.slice(resumption.released),
    });
    return exchange && { exchange, resumption, resumed };
  }

  /** Tells the model what was wrong, and asks again. */
  async #retry({ rejected, main }: Draft<Chunk>): Promise<Request<Chunk>> {
    if (!this.#mayRetry) throw new GuideBlockedError(this.#attempts);
    const hints = rejected ? retryHints(rejected, this.settings) : [];
    const calls = this.route.structured === undefined ? (main.calls?.all ?? []) : [];
    const feedback = writeFeedback(this.#attempts, this.#whole ? undefined : this.#delivered, hints, calls);
    const advice = rejected && retryAdvice(rejected, this.settings);
    return { exchange: (await this.#reopen({ feedback, advice, prefix: "" })) as Exchange<Chunk> };
  }

  #reopen(help: Help): Promise<Exchange<Chunk> | undefined> {
    const { feedback = "", prefix } = help;
    this.#controller.abort();
    this.settings.onEvent?.({ type: "retry", attempt: this.#attempts.length + 1, feedback, prefix });
    this.signal.throwIfAborted();
    this.#controller = new AbortController();
    return this.#open(help);
  }

  #open(help: Help): Promise<Exchange<Chunk> | undefined> {
    const briefing = this.settings.briefing ? writeBriefing(this.settings) : undefined;
    return this.route.open({ number: this.#attempts.length + 1, briefing, signal: this.#controller.signal, ...help });
  }

  #finish(accepted: Draft<Chunk>): void {
    const { policy, mode } = this.settings;
    const blocks = (
      this.#whole ? accepted.blocks : [...this.#delivered.blocks, ...(accepted.main.calls?.blocks ?? [])]
    ).map(publicBlock);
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
