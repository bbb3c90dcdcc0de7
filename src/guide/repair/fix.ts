import { fixesFor } from "../../gate/fixes.js";
import { isBlocking } from "../../gate/verdict.js";
import { overlap } from "../../languages/apply-changes.js";
import type { ChangeSet, Proposal } from "./change-set.js";

/** Each fix that is tried alone has all of the code judged again, so only this many are. */
const MOST_TRIED_ALONE = 20;

/** The edits that the rules supply for what rejects some code. Warnings are left, since what passes stays unchanged. */
export function proposeFixes({ original, language, rules }: ChangeSet): Proposal[] {
  const violations = original.verdict.violations.filter(isBlocking);
  const proposals: Proposal[] = [];
  for (const fix of fixesFor({ ...original, violations }, language, rules)) {
    if (!proposals.some(({ change }) => overlap(change, fix.change))) proposals.push({ step: "fix", ...fix });
  }
  return proposals;
}

/** Makes the fixes that the gate accepts. They nearly always hold together, so they are tried together first. */
export async function fix(changes: ChangeSet, proposals: readonly Proposal[]): Promise<void> {
  if ((await changes.propose(...proposals)) === undefined || proposals.length === 1) return;
  for (const proposal of proposals.slice(0, MOST_TRIED_ALONE)) await changes.propose(proposal);
}
