import { languageOfLabel } from "../../languages/index.js";
import type { Repair } from "../events.js";
import type { Settings } from "../options.js";
import { isRejected, type ReviewedCode } from "../review/reviewed-code.js";
import { ChangeSet } from "./change-set.js";
import { fix, proposeFixes } from "./fix.js";
import type { Asker } from "./mend/asker.js";
import { Mender } from "./mend/mend.js";
import { questionsAbout } from "./mend/questions.js";
import type { InPlaceFacts, Step } from "./next-step.js";
import type { Judged, Revision, Subject } from "./revision.js";

/** What repairing in place needs from the turn. */
export interface InPlaceContext {
  settings: Settings;
  asker: Asker;
  /** Asks about departures from conventions. It has requests of its own, and never fails the turn. */
  styleAsker: Asker;
  /** The next step for this code, given what can be done for it in place. */
  nextStep(facts: InPlaceFacts, code: ReviewedCode): Step;
}

/** A fix can uncover another, but fixes that keep undoing each other must end. */
const MOST_FIX_ROUNDS = 8;

/**
 * Fixes and mends a block or a call until none of its code is rejected. Each repaired piece of code in the result lists
 * its repairs. It returns nothing if some code stays rejected, and the subject is then left as the model wrote it.
 */
export async function repairInPlace(
  subject: Subject,
  first: Judged,
  context: InPlaceContext,
): Promise<Revision | undefined> {
  const { settings } = context;
  const mender = new Mender(context.asker);
  const repairs: Repair[][] = first.reviewed.map(() => []);
  let base: Revision = { ...first, written: subject.written };
  let fixRounds = 0;
  /** The revision whose fixes have all been refused. */
  let unfixable: Revision | undefined;
  for (let index = base.reviewed.findIndex(isRejected); index >= 0; index = base.reviewed.findIndex(isRejected)) {
    const code = base.reviewed[index] as ReviewedCode;
    const language = languageOfLabel(code.report.language);
    // An attempt that stops early is not repaired, even if its block happens to be whole.
    if (!language?.editing || settings.stop === "early") return undefined;
    const rules = settings.policy.rulesFor(code.report.filename, "none")?.rules ?? [];
    const changes = new ChangeSet({ subject, base, index, editing: language.editing }, language, rules, settings);
    const fixes = unfixable === base || fixRounds >= MOST_FIX_ROUNDS ? [] : proposeFixes(changes);
    const questions = questionsAbout(code.report, language, rules);
    const step = context.nextStep({ fixable: fixes.length > 0, mendable: mender.mayAsk(questions) }, code);
    if (step === "fix") {
      await fix(changes, fixes);
      unfixable = base;
      fixRounds += Number(changes.accepted.length > 0);
    } else if (step === "mend") await mender.mend(changes, questions);
    else return undefined;
    if (context.asker.retry) return undefined;
    repairs[index]?.push(...changes.repairs);
    base = changes.revision;
  }
  return { ...base, reviewed: base.reviewed.map((code, index) => ({ ...code, repairs: repairs[index] })) };
}
