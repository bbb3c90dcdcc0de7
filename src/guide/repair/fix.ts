import { type Fix, fixesFor, withoutOverlaps } from "../../gate/fixes.js";
import { isBlocking } from "../../gate/verdict.js";
import type { ChangeSet, Proposal } from "./change-set.js";

/** Each fix that is tried alone has all of the code judged again, so only this many are. */
const MOST_TRIED_ALONE = 20;

/** The edits that the rules supply for what rejects some code. Warnings are left, since what passes stays unchanged. */
export function proposeFixes({ original, language, rules }: ChangeSet): Fix[] {
  const violations = original.verdict.violations.filter(isBlocking);
  return withoutOverlaps(fixesFor({ ...original, violations }, language, rules));
}

/** Makes the fixes that the gate accepts. They nearly always hold together, so they are tried together first. */
export async function fix(changes: ChangeSet, fixes: readonly Fix[]): Promise<void> {
  const proposals = fixes.map((one): Proposal => ({ step: "fix", ...one }));
  if ((await changes.propose(...proposals)) === undefined || proposals.length === 1) return;
  for (const proposal of proposals.slice(0, MOST_TRIED_ALONE)) await changes.propose(proposal);
}
