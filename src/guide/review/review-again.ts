import { logRepair } from "../../gate/telemetry.js";
import type { CodeBlock, Repair } from "../events.js";
import type { Settings } from "../options.js";
import type { BlockContext } from "./block-context.js";
import { reviewBlockText } from "./block-text.js";
import type { ReviewedBlock } from "./code-block.js";
import type { Place, ReviewedCode } from "./reviewed-code.js";
import { CallReview } from "./tool-call.js";
import type { Workspace } from "./workspace.js";

/** A context in which code is judged against these files, with no event and no line in the log. */
export function silently({ settings, definedNames, atOnce }: BlockContext, workspace: Workspace): BlockContext {
  const quiet = { ...settings, onEvent: undefined };
  return { settings: quiet, onStatement() {}, isDraft: true, atOnce, definedNames, workspace };
}

/** Judges `written` as the text of a block. It gives nothing if that is no longer one block of code. */
export async function reviewBlockAgain(
  { opening, pieces }: ReviewedBlock,
  written: string,
  context: BlockContext,
): Promise<readonly ReviewedCode[]> {
  return (await reviewBlockText(written, opening, (pieces[0] as ReviewedCode).place, context))?.pieces ?? [];
}

/** Judges `written` as the arguments of a call. `first` is the place of the first piece of code in it. */
export function reviewCallAgain(
  { name, form }: Pick<CallReview, "name" | "form">,
  written: string,
  first: Place,
  context: BlockContext,
): Promise<readonly ReviewedCode[]> {
  let { block } = first;
  const review = new CallReview({ ...context, stopsEarly: false, nextPlace: () => ({ ...first, block: block++ }) });
  review.add({ name, form, text: written });
  return review.judge(false);
}

/** Tells of the repairs of code that was rejected, if it has had any, and then of its new verdict. */
export function announceRevised(report: CodeBlock, place: Place, repairs: readonly Repair[], settings: Settings): void {
  for (const repair of repairs) settings.onEvent?.({ type: "repair", ...repair });
  settings.onEvent?.({ type: "verdict", ...place, ...report });
  if (report.verdict.status === "rejected") return;
  logRepair(settings.policy, report.verdict, {
    iteration: place.attempt,
    stream: settings.turn,
    repairs: [...repairs],
  });
}
