import type { History } from "../../history.js";
import type { Attempt, Exchange } from "../../provider.js";
import type { ReviewedCode } from "../../review/reviewed-code.js";
import { repairAdvice } from "../advice.js";
import { nextStep } from "../next-step.js";
import { type Asker, collectReply, type MendReply } from "./asker.js";

/** The most mend requests in one turn for rejected code, and as many again for conventions. docs/repairs.md states it. */
const MOST_REQUESTS = 16;

/** What mends need from their turn. */
export interface MendingTurn<Chunk> {
  history: History<Chunk>;
  signal: AbortSignal;
  /** Sends one request, and tells its number. */
  send(request: Omit<Attempt, "number" | "briefing">): { number: number; opened: Promise<Exchange<Chunk> | undefined> };
  /** Reads the rest of the attempt at hand into memory. */
  readOn(): Promise<void>;
}

/** The mend requests of one turn. They run beside the attempt that they are about. */
export class MendRequests<Chunk> implements Asker {
  #left: number;
  readonly #open = new Set<AbortController>();

  constructor(protected readonly turn: MendingTurn<Chunk>) {
    // A provider that stores each attempt in the caller's conversation would store the question too.
    this.#left = turn.history.provider.unabortable ? 0 : MOST_REQUESTS;
  }

  get requestsLeft(): number {
    return this.#left;
  }

  get retry(): MendReply | undefined {
    return this.turn.history.retryInHand;
  }

  async ask(
    question: string,
    about: ReviewedCode | undefined,
    isEnough: (text: string) => boolean,
  ): Promise<MendReply | undefined> {
    const { turn } = this;
    const { provider, settings } = turn.history;
    this.#left--;
    const firstReplyRead = turn.readOn();
    if (provider.oneAtATime?.()) await firstReplyRead;
    turn.signal.throwIfAborted();
    const controller = new AbortController();
    const { signal } = controller;
    this.#open.add(controller);
    const advice = about && repairAdvice(about, settings);
    const { number, opened } = turn.send({ feedback: question, advice, prefix: "", mend: true, signal });
    const exchange = await opened;
    if (!exchange) this.#left = 0;
    const reply = exchange && (await collectReply(exchange, isEnough, controller));
    return reply && { ...reply, number, question };
  }

  get isOneAtATime(): boolean {
    return this.turn.history.provider.oneAtATime?.() === true;
  }

  takeAsRetry(reply: MendReply): boolean {
    const { history } = this.turn;
    // A mend's request leaves out the caller's prefill, so its reply does not go on from there as a retry must.
    const mayRetry = !history.hasPrefill && nextStep(history.situationAt([], 0)) === "retry";
    if (!mayRetry) return false;
    history.retryInHand = reply;
    // The reply's request now outlives the attempt at hand, so it is no longer among those to abort.
    this.#open.delete(reply.controller);
    return true;
  }

  close(reason?: unknown): void {
    for (const controller of this.#open) controller.abort(reason);
    this.#open.clear();
  }
}

/** The mend requests about conventions. The code has passed, so a request that fails only leaves it as it is. */
export class StyleRequests<Chunk> extends MendRequests<Chunk> {
  #hasFailed = false;

  override get requestsLeft(): number {
    return this.#hasFailed ? 0 : super.requestsLeft;
  }

  override get retry(): undefined {
    return undefined;
  }

  override async ask(...question: Parameters<Asker["ask"]>): Promise<MendReply | undefined> {
    const reply = await super.ask(...question).catch(this.#onFailure);
    return reply && { ...reply, readRest: () => reply.readRest().catch(this.#onFailure) };
  }

  override takeAsRetry(): boolean {
    return false;
  }

  readonly #onFailure = (): undefined => {
    this.turn.signal.throwIfAborted();
    this.#hasFailed = true;
    return undefined;
  };
}
