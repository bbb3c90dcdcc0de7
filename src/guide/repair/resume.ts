import type { History } from "../history.js";
import type { ReviewedBlock } from "../review/code-block.js";
import { repairAdvice } from "./advice.js";
import { writeReminder } from "./feedback.js";
import type { RepairRequest } from "./request.js";

/** Asks the model to go on from just before the violation in the first rejected block of the latest attempt. */
export function resumeRequest({ latest, delivered, resumptions, settings }: History<unknown>): RepairRequest {
  const block = latest.rejectedBlock as ReviewedBlock;
  const resumption = resumptions.next(block, latest.main.text, latest.holdback.released);
  return {
    feedback: resumption.steered ? undefined : writeReminder(block.report),
    advice: repairAdvice(block, settings, resumption),
    prefix: delivered.text + resumption.text.slice(resumption.released),
    resumption,
  };
}
