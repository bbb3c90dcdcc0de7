import { GuideError } from "../errors.js";
import { combineVerdicts } from "../gate/verdict.js";
import { LIMITS, overLimit } from "../limits.js";
import type { AttemptPlan } from "./attempt-plan.js";
import type { Delivered } from "./deliver/delivered.js";
import { Holdback } from "./deliver/holdback.js";
import type { AttemptResult } from "./events.js";
import type { Settings } from "./options.js";
import { Pipeline, type ReadingStatus } from "./pipeline.js";
import type { CallPart, ChunkSink, Exchange } from "./provider.js";
import { ReadAhead } from "./read-ahead.js";
import type { Resumption } from "./repair/resumption.js";
import { acrossSeam } from "./repair/seam.js";
import { piecesOf, type ReviewedBlock } from "./review/code-block.js";
import { isRejected, type ReviewedCode } from "./review/reviewed-code.js";

/** Why an attempt has ended, or that it has not. */
export type AttemptStatus =
  | ReadingStatus
  /** It was a resume, and the model ended its reply without adding to the unfinished code. */
  | "added-nothing"
  /** It was a retry, and the model ended its reply with no new code and no tool call. */
  | "lost-code";

/** Reads one attempt's chunks, and hands what they carry to a pipeline for each choice. */
export class AttemptReader<Chunk> implements ChunkSink {
  /** The provider's chunks, which are to be given to `read` one by one. */
  readonly chunks: ReadAhead<Chunk>;
  /** The first choice, which is the one that `text` events carry. */
  readonly main: Pipeline;
  readonly holdback: Holdback<Chunk>;
  readonly #choices = new Map<number, Pipeline>();
  /** What the consumer had when the attempt resumed an earlier one. */
  readonly #textBefore: string;
  #hasFinishReason = false;
  /** All of the reply has been judged. */
  #hasEnded = false;
  /** How many chunks in a row have been held that carried neither text nor a piece of a tool call. */
  #textlessChunks = 0;

  constructor(
    private readonly exchange: Exchange<Chunk>,
    private readonly plan: AttemptPlan,
    private readonly resumption: Resumption | undefined,
    delivered: Delivered,
    private readonly settings: Settings,
  ) {
    this.chunks = new ReadAhead(resumption ? acrossSeam(exchange, resumption) : exchange.chunks);
    this.#textBefore = resumption ? delivered.text : "";
    this.holdback = new Holdback(plan.release, delivered, {
      emit: settings.onEvent,
      exchange: exchange.eventsOnly ? undefined : exchange,
      released: plan.opening?.released,
    });
    this.main = new Pipeline(plan, this.holdback, settings);
    this.#choices.set(0, this.main);
  }

  get status(): AttemptStatus {
    const { main, resumption } = this;
    const mayAddNothing = resumption?.unfinished && main.status === "complete" && !main.calls;
    if (mayAddNothing && main.text.trimEnd() === resumption.text.trimEnd()) return "added-nothing";
    const status = this.#stoppedChoice()?.status ?? main.status;
    return this.#hasEnded && this.plan.isRetry && !this.#hasNewCode ? "lost-code" : status;
  }

  /** Whether the rest of the stream is worth reading. After a finish reason only the usage is left, which is. */
  get wantsMore(): boolean {
    return this.#hasFinishReason || !this.#stoppedChoice();
  }

  /** The first block of the text that was rejected. */
  get rejectedBlock(): ReviewedBlock | undefined {
    return this.main.blocks.find(isRejected);
  }

  /** All the code that has had its verdict, in every choice. */
  get reviewed(): ReviewedCode[] {
    return [...this.#choices.values()].flatMap(({ blocks, calls }) => [
      ...piecesOf(blocks),
      ...(calls?.reviewed ?? []),
    ]);
  }

  /** Judges one chunk. It returns a promise only if a rule has to wait. */
  read(chunk: Chunk): Promise<unknown> | undefined {
    this.#textlessChunks = this.holdback.holdsChunks ? this.#textlessChunks + 1 : 0;
    this.exchange.read(chunk, this);
    // Reasoning is no text, and each choice may reason for as long as a whole answer.
    if (this.#textlessChunks > LIMITS.textlessChunks * this.#choices.size)
      throw overLimit("textlessChunks", "What is held back");
    this.holdback.addChunk(chunk);
    return this.#choices.size === 1 ? this.main.judge() : this.#judgeEveryChoice();
  }

  /** Judges what is left when no more chunks will be read. */
  async end(): Promise<void> {
    if (!this.wantsMore || this.status === "added-nothing") return;
    const choices = [...this.#choices.values()];
    if (choices.some(({ status }) => status === "reading")) {
      throw new GuideError(
        "incomplete",
        "The stream ended before the answer did: the provider sent no finish reason. Try the request again.",
      );
    }
    for (const choice of choices) await choice.end();
    this.#hasEnded = true;
  }

  result(): AttemptResult {
    const blocks = this.reviewed.map(({ report }) => report);
    const verdicts = blocks.map(({ verdict }) => verdict);
    return {
      number: this.plan.number,
      resumed: this.resumption !== undefined,
      text: this.#textBefore + this.main.text.slice(this.plan.opening?.released),
      verdict: combineVerdicts(verdicts, this.settings.policy.schema.name),
      blocks,
      applied: {},
      unapplied: {},
      ...this.exchange.steering,
    };
  }

  // The exchange calls these five to tell what a chunk carries.

  text(text: string, choice = 0): void {
    if (text !== "") this.#textlessChunks = 0;
    this.#choice(choice).addText(text);
  }

  gap(): void {
    this.main.addGap();
  }

  call(key: string, part: CallPart, choice = 0): void {
    if (part.text !== "") this.#textlessChunks = 0;
    this.#choice(choice).addCall(key, part);
    this.holdback.holdChunks("call");
  }

  hold(): void {
    this.holdback.holdChunks("call");
    this.holdback.holdRest();
  }

  finish(cutOff: boolean, choice = 0): void {
    this.#choice(choice).finish(cutOff);
    this.holdback.holdChunks("finish");
    this.#hasFinishReason = true;
  }

  get #hasNewCode(): boolean {
    if (this.plan.structured !== undefined) return this.main.text.trim() !== "";
    const blocks = this.reviewed.length - this.holdback.repeatedBlocks;
    return blocks > 0 || [...this.#choices.values()].some(({ calls }) => calls);
  }

  #stoppedChoice(): Pipeline | undefined {
    if (this.main.hasStopped) return this.main;
    return this.#choices.size === 1 ? undefined : [...this.#choices.values()].find(({ hasStopped }) => hasStopped);
  }

  async #judgeEveryChoice(): Promise<void> {
    for (const choice of this.#choices.values()) await choice.judge();
  }

  #choice(index: number): Pipeline {
    const known = index === 0 ? this.main : this.#choices.get(index);
    if (known) return known;
    if (this.plan.release !== "nothing" && this.plan.release !== "everything") {
      throw new GuideError(
        "incomplete",
        `The provider sent choice ${index}, which was not asked for, and which cannot be held back.`,
      );
    }
    const choice = new Pipeline(this.plan, this.holdback.forChoice(index), this.settings);
    this.#choices.set(index, choice);
    return choice;
  }
}
