import type { AnswerPlan } from "./answer.js";
import type { ReviewedBlock } from "./block-review.js";
import { type CallContext, CallReview } from "./call-review.js";
import type { Settings } from "./options.js";
import type { CallPart } from "./provider.js";
import { Workspace } from "./review/workspace.js";

/** The tool calls of one answer. They are delivered together or not at all, so none can run twice. */
export class Calls {
  readonly blocks: ReviewedBlock[] = [];
  readonly all: CallReview[] = [];
  /** A call was rejected and the rest is not worth reading. */
  stopped = false;
  readonly #byKey = new Map<string, CallReview>();
  readonly #context: CallContext;

  /** `firstBlock` is the number of the first block that a call holds. */
  constructor(
    private readonly plan: AnswerPlan,
    firstBlock: number,
    settings: Settings,
  ) {
    let block = firstBlock;
    const nextPlace: CallContext["nextPlace"] = () => ({ attempt: plan.attempt, block: block++ });
    this.#context = { settings, workspace: new Workspace(settings), stopsEarly: plan.stop === "early", nextPlace };
  }

  add(key: string, part: CallPart): void {
    if (this.stopped) return;
    let call = this.#byKey.get(key);
    const { whole } = part;
    // If the deltas and the whole disagree, the consumer may go by either, so both are judged.
    if (!call || (whole !== undefined && !whole.startsWith(call.text))) {
      const name = call?.name;
      call = new CallReview(this.#context);
      call.add({ name });
      this.#byKey.set(key, call);
      this.all.push(call);
    }
    call.add(whole === undefined ? part : { ...part, text: whole.slice(call.text.length) });
  }

  /** Judges the calls whose arguments are over. It returns a promise only if there is one. */
  judge(): Promise<void> | undefined {
    const doomed = this.#context.stopsEarly && !this.stopped ? this.all.find((call) => call.doomed) : undefined;
    if (doomed) this.#settle(doomed.abandon());
    return !this.stopped && this.all.some((call) => call.ready)
      ? this.#judge(
          this.all.filter((call) => call.ready),
          false,
        )
      : undefined;
  }

  end(cutOff: boolean): Promise<void> {
    return this.#judge(this.all, cutOff);
  }

  async #judge(calls: readonly CallReview[], cutOff: boolean): Promise<void> {
    for (const call of calls) if (!this.stopped) this.#settle(await call.judge(cutOff));
  }

  #settle(blocks: readonly ReviewedBlock[]): void {
    this.blocks.push(...blocks);
    this.stopped = this.plan.stop !== "never" && blocks.some(({ verdict }) => verdict.status === "rejected");
  }
}
