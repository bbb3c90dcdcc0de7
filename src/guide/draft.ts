import { GuideError } from "../errors.js";
import { combineVerdicts } from "../gate/verdict.js";
import { Answer, type AnswerPlan } from "./answer.js";
import type { ReviewedBlock } from "./block-review.js";
import { ChunkQueue } from "./chunk-queue.js";
import { type Delivered, Delivery, type Release } from "./delivery.js";
import type { AttemptResult, CodeBlock } from "./events.js";
import type { Settings } from "./options.js";
import type { CallPart, ChunkSink, Exchange } from "./provider.js";

export interface DraftPlan extends AnswerPlan {
  release: Release;
  resumed: boolean;
}

/** One attempt as it arrives: its chunks, its answers, and what of them may go out. */
export class Draft<Chunk> implements ChunkSink {
  /** The first choice, which is the one that `text` events carry. */
  readonly main: Answer;
  readonly #answers = new Map<number, Answer>();
  readonly #queue: ChunkQueue<Chunk>;
  #closing = false;
  #holding = false;
  /** What the consumer had when it resumed. */
  readonly #before: string;

  constructor(
    private readonly exchange: Exchange<Chunk>,
    private readonly plan: DraftPlan,
    delivered: Delivered,
    private readonly settings: Settings,
  ) {
    this.#before = plan.resumed ? delivered.text : "";
    const delivery = new Delivery(plan.release, delivered, settings.onEvent, plan.opening?.released);
    this.main = new Answer(plan, delivery, settings);
    this.#answers.set(0, this.main);
    this.#queue = new ChunkQueue(exchange, this.main.delivery);
  }

  get blocks(): ReviewedBlock[] {
    return [...this.#answers.values()].flatMap(({ blocks, calls }) => [...blocks, ...(calls?.blocks ?? [])]);
  }

  /** The first block that was. */
  get rejected(): ReviewedBlock | undefined {
    return this.blocks.find(({ verdict }) => verdict.status === "rejected");
  }

  /** The rest of the attempt is not wanted. Once it has finished, only its usage is left, and that is wanted. */
  get stopped(): boolean {
    return (
      !this.#closing &&
      (this.#answers.size === 1 ? hasStopped(this.main) : [...this.#answers.values()].some(hasStopped))
    );
  }

  /** The provider has finished, and has added nothing to this opening. */
  endsWith(opening: string): boolean {
    const { ending, text, calls } = this.main;
    return ending === "complete" && !calls && !this.main.stopped && text.trimEnd() === opening.trimEnd();
  }

  /** Returns a promise only if a rule has to wait. */
  take(chunk: Chunk): Promise<unknown> | undefined {
    const before = this.main.text.length;
    this.exchange.read(chunk, this);
    // Text that shares a chunk with a call cannot go out before it.
    if (this.#holding && this.main.text.length > before) this.main.delivery.hold();
    if (!this.exchange.eventsOnly)
      this.#queue.add(chunk, this.main.text.length - before, this.#closing || this.#holding);
    return this.#answers.size === 1 ? this.main.judge() : this.#judgeAll();
  }

  text(text: string, choice = 0): void {
    this.#answer(choice).feed(text);
  }

  gap(): void {
    this.main.gap();
  }

  call(key: string, part: CallPart, choice = 0): void {
    this.#answer(choice).call(key, part);
    this.#holding = true;
  }

  hold(): void {
    this.#holding = true;
    this.main.delivery.hold();
  }

  finish(cutOff: boolean, choice = 0): void {
    this.#answer(choice).ending = cutOff ? "cut-off" : "complete";
    this.#closing = true;
  }

  /** The provider has no more to send. */
  async end(): Promise<void> {
    for (const answer of this.#answers.values()) {
      if (!answer.ending)
        throw new GuideError(
          "incomplete",
          "The stream ended before the answer did: the provider sent no finish reason. Try the request again.",
        );
      answer.end();
    }
    await this.#judgeAll();
    for (const { stopped, calls, ending } of this.#answers.values())
      if (!stopped) await calls?.end(ending === "cut-off");
  }

  flush(out: Chunk[]): void {
    this.#queue.flush(out, false);
  }

  /** Releases all that is still held. */
  accept(out: Chunk[]): void {
    this.main.delivery.finish();
    this.#queue.flush(out, true);
  }

  result(): AttemptResult {
    const blocks = this.blocks.map(publicBlock);
    const verdict = combineVerdicts(
      blocks.map((block) => block.verdict),
      this.settings.policy.schema.name,
    );
    const { attempt: number, resumed, opening } = this.plan;
    const text = this.#before + this.main.text.slice(opening?.released);
    return { number, resumed, text, verdict, blocks, applied: {}, unapplied: {}, ...this.exchange.steering };
  }

  async #judgeAll(): Promise<void> {
    for (const answer of this.#answers.values()) await answer.judge();
  }

  #answer(choice: number): Answer {
    let answer = choice === 0 ? this.main : this.#answers.get(choice);
    if (!answer) {
      if (this.plan.release !== "nothing" && this.plan.release !== "everything") {
        throw new GuideError(
          "incomplete",
          `The provider sent choice ${choice}, which was not asked for, and which cannot be held back.`,
        );
      }
      const held = new Delivery("nothing", { text: "", blocks: [], midBlock: false }, undefined);
      answer = new Answer(this.plan, held, this.settings);
      this.#answers.set(choice, answer);
    }
    return answer;
  }
}

function hasStopped({ stopped, calls }: Answer): boolean {
  return stopped || calls?.stopped === true;
}

export function publicBlock({
  start: _start,
  end: _end,
  names: _names,
  trace: _trace,
  ...block
}: ReviewedBlock): CodeBlock {
  return block;
}
