import { departureOf } from "../../gate/departure-notes.js";
import { fixesFor, withoutOverlaps } from "../../gate/fixes.js";
import type { Violation } from "../../gate/verdict.js";
import type { CodeChange } from "../../languages/editing.js";
import { languageOfLabel } from "../../languages/index.js";
import { Source, splitLines } from "../../languages/source.js";
import type { Repair } from "../events.js";
import { isRejected, type ReviewedCode } from "../review/reviewed-code.js";
import { ChangeSet } from "./change-set.js";
import { fix } from "./fix.js";
import type { InPlaceContext } from "./in-place.js";
import { Mender } from "./mend/mend.js";
import { questionsAboutEach } from "./mend/questions.js";
import type { Revision, Subject } from "./revision.js";
import { changedLines } from "./transplant/line-edits.js";

/** One repair can lead to another, as when a new docstring has to be laid out, but that must end. */
const MOST_ROUNDS = 12;

/**
 * Makes code that has passed follow the project's conventions: by a fix where a rewrite keeps behaviour, and else by a
 * mend. What neither can repair stays a warning, so the result has passed too.
 */
export async function conform(subject: Subject, passed: Revision, context: InPlaceContext): Promise<Revision> {
  const { settings, styleAsker } = context;
  const mender = new Mender(styleAsker);
  const repairs: Repair[][] = passed.reviewed.map((code) => [...(code.repairs ?? [])]);
  let base = passed;
  for (const index of passed.reviewed.keys()) {
    /** The revision whose fixes have all been refused. */
    let unfixable: Revision | undefined;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const code = base.reviewed[index] as ReviewedCode;
      const violations = departuresOf(code);
      const language = languageOfLabel(code.report.language);
      if (violations.length === 0 || !language?.editing) break;
      const rules = settings.policy.rulesFor(code.report.filename, "none")?.rules ?? [];
      const target = { subject, base, index, editing: language.editing, mayChange: onlyNewLines(code) };
      const changes = new ChangeSet(target, language, rules, settings);
      const mayFix = settings.repairs.includes("fix") && unfixable !== base;
      const fixes = mayFix ? fixesFor({ ...code.report, violations }, language, rules) : [];
      const proposals = withoutOverlaps(fixes.filter(({ change }) => target.mayChange(change)));
      if (proposals.length > 0) {
        await fix(changes, proposals);
        unfixable = base;
      } else {
        const mendable = violations.filter((violation) => departureOf(violation)?.convention.choice.mend);
        const questions = mender.stillWorthAsking(questionsAboutEach(mendable, code.report, language, rules));
        if (!settings.repairs.includes("mend") || questions.length === 0) break;
        await mender.mend(changes, questions);
      }
      // A change to one piece of a call can break another, which its own verdict does not show.
      if (changes.revision.reviewed.some(isRejected)) break;
      repairs[index]?.push(...changes.repairs);
      base = changes.revision;
    }
  }
  return { ...base, reviewed: base.reviewed.map((code, index) => ({ ...code, repairs: repairs[index] })) };
}

function departuresOf({ report }: ReviewedCode): Violation[] {
  return report.verdict.violations.filter(departureOf);
}

/** An edit repeats some of the old lines to find its place. Those are the project's own, and stay as they are. */
function onlyNewLines({ report, beforeEdit }: ReviewedCode): (change: CodeChange) => boolean {
  if (beforeEdit === undefined) return () => true;
  const source = Source.of(splitLines(report.code));
  const newLines = new Set<number>();
  let growth = 0;
  for (const { start, end, added } of changedLines(splitLines(beforeEdit), source.lines)) {
    for (const index of added.keys()) newLines.add(start + growth + index + 1);
    growth += added.length - (end - start);
  }
  return ({ edits }) =>
    edits.every(({ start, end, text }) => {
      const { line, column } = source.position(start);
      const addsLines = start === end && column === 1 && text.endsWith("\n");
      if (addsLines && newLines.has(line - 1)) return true;
      const last = source.position(Math.max(start, end - 1)).line;
      return Array.from({ length: last - line + 1 }, (_, index) => line + index).every((one) => newLines.has(one));
    });
}
