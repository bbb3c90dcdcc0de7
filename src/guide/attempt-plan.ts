import type { SteeredViolation } from "../gate/steered-violation.js";
import type { Release } from "./deliver/holdback.js";
import type { Settings } from "./options.js";
import type { Provider } from "./provider.js";
import type { InPlaceContext } from "./repair/in-place.js";
import type { StopPolicy } from "./review/tool-calls.js";

/** Text that an attempt starts with, before the model adds to it: the caller's prefill, or what a resume keeps. */
export interface Opening {
  text: string;
  /** How many of its characters the consumer has already. */
  released: number;
  /** How many of its characters an earlier attempt has emitted the events for. */
  announced: number;
  /** It is what a resume keeps, and leaves a fence open, so the reply has to finish that block. */
  unfinished?: boolean;
}

/** How one attempt is read and delivered. */
export interface AttemptPlan {
  /** The attempt's number, from 1. */
  number: number;
  /** The attempt writes rejected code again, from the start of its block. */
  isRetry: boolean;
  opening: Opening | undefined;
  /** If the text is structured output, this is its name. */
  structured: string | undefined;
  release: Release;
  /** Whether each statement is released as soon as no rule can reject it, and not with its whole block. */
  releasesStatements(): boolean;
  /** It is set if rejected code may be fixed or mended while the attempt is read. */
  inPlace: InPlaceContext | undefined;
  /** When reading ends if rejected code is not going to be resumed. */
  stop: StopPolicy;
  /**
   * Whether to stop at these violations in this block, because the next step would be to resume from them. While the
   * block is open, a fix or a mend may yet come first.
   */
  stopsForResume(rejections: readonly SteeredViolation[], block: number, isOpen: boolean): boolean;
}

/** What the options and the provider settle of a plan. */
export type DeliveryPlan = Pick<AttemptPlan, "release" | "releasesStatements" | "stop">;

/** Whether the consumer gets one attempt whole, and never parts of several. */
export function deliversWhole({ delivery }: Settings, provider: Provider<unknown>): boolean {
  return delivery === "answer" || provider.whole === true || provider.structured !== undefined;
}

/** Whether a rejected block can be repaired when the consumer has its start already. */
export function canFinishBlock({ repairs, stop }: Settings, provider: Provider<unknown>): boolean {
  const mends = repairs.includes("mend") && stop !== "early" && !provider.unabortable;
  return mends || (repairs.includes("resume") && provider.continues());
}

export function planDelivery(
  settings: Settings,
  provider: Provider<unknown>,
  { watching, isRetry }: { watching: boolean; isRetry: boolean },
): DeliveryPlan {
  const { mode, stop, delivery, onExhausted } = settings;
  if (mode !== "hard") return { release: "everything", releasesStatements: () => false, stop: "never" };
  if (watching) return { release: "around", releasesStatements: () => false, stop: "never" };
  const whole = deliversWhole(settings, provider);
  // Under "best" any attempt may be delivered, so each must be complete. If the whole answer is going to be written
  // again, the retry gains from hearing of every block's violations.
  const readsOn = onExhausted === "best" || provider.unabortable || (whole && stop === "block");
  return {
    release: whole ? "nothing" : isRetry ? "continuation" : "passed",
    releasesStatements: () => delivery === "statements" && canFinishBlock(settings, provider),
    stop: readsOn ? "never" : stop,
  };
}
