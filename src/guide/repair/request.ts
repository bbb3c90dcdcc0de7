import type { Attempt } from "../provider.js";
import type { Resumption } from "./resumption.js";

/** What a repair step adds to the caller's request. */
export interface RepairRequest extends Pick<Attempt, "feedback" | "advice" | "prefix"> {
  /** This is set for a resume, whose reply goes on from text that is kept. */
  resumption?: Resumption;
}
