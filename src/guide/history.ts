import type { SteeredViolation } from "../gate/steered-violation.js";
import { combineVerdicts } from "../gate/verdict.js";
import type { AttemptReader, AttemptStatus } from "./attempt.js";
import { canFinishBlock, deliversWhole } from "./attempt-plan.js";
import { nothingDelivered } from "./deliver/delivered.js";
import type { AttemptResult, GuideResult } from "./events.js";
import type { Settings } from "./options.js";
import type { Provider } from "./provider.js";
import type { MendReply } from "./repair/mend/asker.js";
import type { InPlaceFacts, Situation } from "./repair/next-step.js";
import { Resumptions } from "./repair/resumption.js";
import { piecesOf } from "./review/code-block.js";
import { isRejected } from "./review/reviewed-code.js";

/** An attempt with one of these has no code to take the place of the rejected code, whose rejection therefore stands. */
const FAILED_REPAIRS: readonly AttemptStatus[] = ["added-nothing", "started-over", "lost-code"];

const NOTHING_IN_PLACE: InPlaceFacts = { fixable: false, mendable: false };

/** What has happened in one turn: its attempts, and what the consumer has had of them. */
export class History<Chunk> {
  readonly results: AttemptResult[] = [];
  readonly delivered = nothingDelivered();
  readonly resumptions = new Resumptions();
  /** A mend's reply that is a whole new answer. It is read as the next attempt, so that retry needs no request. */
  retryInHand: MendReply | undefined;
  /** The caller's own request holds the start of the answer. */
  hasPrefill = false;
  /** An attempt that counts towards `maxAttempts` is being read, and is not among the results yet. */
  #isReadingAttempt = false;
  #latest: AttemptReader<Chunk> | undefined;
  /** The status of the last attempt, if it repaired nothing. `latest` is then still the one that it was to repair. */
  #failedRepair: AttemptStatus | undefined;
  /** Under `onExhausted: "best"`, the rejected attempts that were read to their end and can follow the delivered text. */
  #deliverable: AttemptReader<Chunk>[] = [];
  /** The length of the delivered text when the last attempt was recorded. */
  #deliveredLength = 0;

  constructor(
    readonly settings: Settings,
    readonly provider: Provider<Chunk>,
    /** Whether rejected code has to be repaired, and not merely reported or left out. */
    readonly enforces: boolean,
  ) {}

  /** The attempt that the next step is about. There is none before the first `record`. */
  get latest(): AttemptReader<Chunk> {
    return this.#latest as AttemptReader<Chunk>;
  }

  /** The deliverable attempt with the fewest blocking violations. The later one wins a tie. */
  get best(): AttemptReader<Chunk> {
    const count = (attempt: AttemptReader<Chunk>): number => attempt.result().verdict.summary.blocking;
    return this.#deliverable.reduce((best, other) => (count(other) <= count(best) ? other : best));
  }

  /** Whether the last attempt was a retry that held no code. */
  get hasLostCode(): boolean {
    return this.#failedRepair === "lost-code";
  }

  begin(isResume: boolean): void {
    this.#isReadingAttempt = !isResume;
    this.retryInHand = undefined;
  }

  record(attempt: AttemptReader<Chunk>): void {
    this.#isReadingAttempt = false;
    const { status } = attempt;
    const result = attempt.result();
    if (this.delivered.text.length > this.#deliveredLength) this.#deliverable = [];
    this.#deliveredLength = this.delivered.text.length;
    this.#failedRepair = FAILED_REPAIRS.includes(status) ? status : undefined;
    if (this.#failedRepair) {
      const { verdict, blocks } = this.latest.result();
      this.results.push({ ...result, verdict, blocks });
      return;
    }
    if (this.settings.delivery === "statements" && !canFinishBlock(this.settings, this.provider)) {
      result.unapplied.prefix =
        "The provider is not known to continue a partial answer, so whole blocks are delivered.";
    }
    this.results.push(result);
    this.#latest = attempt;
    if (this.settings.onExhausted === "best") this.#deliverable.push(attempt);
  }

  /** The situation after the latest attempt. */
  situation(): Situation {
    const { main, holdback, reviewed, status, rejectedBlock: block } = this.latest;
    const wasLeftForResume = status === "stopped-at-block" || this.settings.onExhausted === "best";
    const isResumable =
      block && wasLeftForResume && !main.calls && holdback.released < block.end && !this.#failedRepair;
    const situation = this.situationAt(isResumable ? block.rejections : [], block?.number ?? 0);
    return { ...situation, rejected: this.enforces && reviewed.some(isRejected) };
  }

  /** The situation if an attempt were stopped at these violations in this block. */
  situationAt(rejections: readonly SteeredViolation[], block: number, inPlace = NOTHING_IN_PLACE): Situation {
    const { repairs, delivery, maxResumes, maxAttempts } = this.settings;
    const continues = delivery !== "answer" && this.provider.continues() && !this.retryInHand;
    return {
      fixable: inPlace.fixable,
      mendable: inPlace.mendable,
      rejected: this.enforces,
      allowed: repairs,
      resumePoint: continues ? this.resumptions.pointOf(rejections, block) : undefined,
      resumesLeft: maxResumes - this.resumptions.count,
      attemptsLeft:
        maxAttempts - this.results.filter(({ resumed }) => !resumed).length - Number(this.#isReadingAttempt),
      consumerHasPartOfBlock: this.delivered.endsInBlock,
      hasBestAttempt: this.#deliverable.length > 0,
    };
  }

  /** The result of the turn, once the consumer has had all of the accepted attempt. */
  resultWith(accepted: AttemptReader<Chunk>): GuideResult {
    const { settings, delivered } = this;
    const code = deliversWhole(settings, this.provider)
      ? accepted.reviewed
      : [...piecesOf(delivered.blocks), ...(accepted.main.calls?.reviewed ?? [])];
    const blocks = code.map(({ report }) => report);
    const verdicts = blocks.map(({ verdict }) => verdict);
    const verdict = combineVerdicts(verdicts, settings.policy.schema.name);
    return {
      text: delivered.text,
      verdict: settings.mode === "off" ? { ...verdict, status: "unchecked", reason: "off" } : verdict,
      blocks,
      repairs: code.flatMap(({ repairs = [] }) => repairs),
      attempts: this.results,
      cutOff: accepted.status === "cut-off",
    };
  }
}
