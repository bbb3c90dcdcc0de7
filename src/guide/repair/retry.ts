import { deliversWhole } from "../attempt-plan.js";
import type { History } from "../history.js";
import { isRejected } from "../review/reviewed-code.js";
import { repairAdvice, styleHints } from "./advice.js";
import { writeFeedback } from "./feedback.js";
import type { RepairRequest } from "./request.js";

/** Tells the model what was wrong with the latest attempt, and asks it to write the code again. */
export function retryRequest(history: History<unknown>): RepairRequest {
  const { latest, results, delivered, settings, provider } = history;
  const rejected = latest.reviewed.find(isRejected);
  const feedback = writeFeedback({
    attempts: results,
    lostCode: history.hasLostCode,
    delivered: deliversWhole(settings, provider) ? undefined : delivered,
    hints: rejected ? styleHints(rejected.report, settings) : [],
    calls: provider.structured === undefined ? (latest.main.calls?.all ?? []) : [],
  });
  return { feedback, advice: rejected && repairAdvice(rejected, settings), prefix: "" };
}
