import type { CallPart } from "../provider.js";
import {
  departsFromConventions,
  isRejected,
  type Place,
  type ReviewContext,
  type ReviewedCode,
} from "./reviewed-code.js";
import { awaitsRest } from "./second-look.js";
import { type CallContext, CallReview } from "./tool-call.js";
import type { Workspace } from "./workspace.js";

/** When reading ends once code is rejected: at the violation, at the end of its code, or never. */
export type StopPolicy = "early" | "block" | "never";

/** A call that has just had its verdicts. */
export interface JudgedCall {
  key: string;
  call: CallReview;
  reviewed: readonly ReviewedCode[];
  /** The version of the workspace before the call. */
  version: number;
}

/** The tool calls of one choice. They are judged in order, since a later call may edit what an earlier one wrote. */
export class ToolCalls {
  /** The code in the calls that has had its verdict. */
  readonly reviewed: ReviewedCode[] = [];
  readonly all: CallReview[] = [];
  readonly #byKey = new Map<string, CallReview>();
  /** The keys of the calls that may be repaired. One that has been judged before, in any version, may not. */
  readonly #repairable = new Map<CallReview, string>();
  readonly #context: CallContext;
  /** A rejected call that the later ones could put right. They are not judged until all have arrived. */
  #waiting: JudgedCall | undefined;

  /** `first` is the place of the first piece of code that a call holds. */
  constructor(
    first: Place,
    private readonly stop: StopPolicy,
    context: ReviewContext & { workspace: Workspace },
    /** Gives the code of a call that needs repair as it stands in the end. `later` is set once every later call has arrived. */
    private readonly settle: (
      rejected: JudgedCall,
      later: readonly CallReview[] | undefined,
    ) => Promise<readonly ReviewedCode[]>,
  ) {
    let { block } = first;
    this.#context = {
      ...context,
      stopsEarly: stop === "early",
      mayStream: (call) => this.all.every((other) => other === call || other.hasVerdict),
      nextPlace: () => ({ attempt: first.attempt, block: block++ }),
    };
  }

  /** Whether a call is rejected, and the policy is to read no further. */
  get mustStop(): boolean {
    return this.stop !== "never" && this.reviewed.some(isRejected);
  }

  add(key: string, part: CallPart): void {
    let call = this.#byKey.get(key);
    const { whole } = part;
    // If the deltas and the whole disagree, the consumer may go by either, so both are judged.
    if (!call || (whole !== undefined && !whole.startsWith(call.text))) {
      const earlier = call;
      const name = call?.name;
      call = new CallReview(this.#context);
      if (earlier) this.#repairable.delete(earlier);
      else this.#repairable.set(call, key);
      call.add({ name });
      this.#byKey.set(key, call);
      this.all.push(call);
    }
    call.add(whole === undefined ? part : { ...part, text: whole.slice(call.text.length) });
  }

  /** Judges the calls whose arguments are over. It returns a promise only if there is such a call. */
  judge(): Promise<void> | undefined {
    if (this.#waiting) return undefined;
    const rejected = this.stop === "early" ? this.all.find((call) => call.hasRejection) : undefined;
    if (rejected) this.reviewed.push(...rejected.abandon());
    if (rejected || !this.all.some((call) => call.ready)) return undefined;
    const ready = this.all.filter((call) => call.ready);
    return this.#judgeInOrder(ready, undefined);
  }

  /** Judges what is left when the provider has no more to send. */
  async end(cutOff: boolean): Promise<void> {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    if (waiting) this.reviewed.push(...(await this.settle(waiting, this.#after(waiting.call))));
    await this.#judgeInOrder(this.all, cutOff ? "cut-off" : "complete");
  }

  /** `ending` is set once the answer has ended. */
  async #judgeInOrder(calls: readonly CallReview[], ending: "complete" | "cut-off" | undefined): Promise<void> {
    for (const call of calls) {
      if (this.mustStop || this.#waiting) return;
      const { version } = this.#context.workspace;
      const key = this.#repairable.get(call);
      this.#context.workspace.mention(call.text);
      const reviewed = await call.judge(ending === "cut-off");
      this.#repairable.delete(call);
      const needsRepair = reviewed.some((code) => isRejected(code) || departsFromConventions(code));
      const mayRepair = needsRepair && ending !== "cut-off" && !this.reviewed.some(isRejected);
      if (key === undefined || !mayRepair) this.reviewed.push(...reviewed);
      else if (!ending && awaitsRest(reviewed, this.#context.settings))
        this.#waiting = { key, call, reviewed, version };
      else this.reviewed.push(...(await this.settle({ key, call, reviewed, version }, ending && this.#after(call))));
    }
  }

  #after(call: CallReview): CallReview[] {
    return this.all.slice(this.all.indexOf(call) + 1);
  }
}
