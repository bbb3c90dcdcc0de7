import { expect, test } from "vitest";
import { nextStep } from "../src/guide/repair/next-step.js";

const REJECTED = {
  rejected: true,
  allowed: ["fix", "mend", "resume", "retry"],
  fixable: false,
  mendable: false,
  resumePoint: { failures: 0, fixLiesAhead: true },
  resumesLeft: 1,
  attemptsLeft: 1,
  consumerHasPartOfBlock: false,
  hasBestAttempt: false,
};
const STUCK = { failures: 3, fixLiesAhead: true };

test.each([
  ["accept", { rejected: false }],
  ["fix", { fixable: true, mendable: true, attemptsLeft: 0 }],
  ["fix", { fixable: true, allowed: ["retry", "resume", "fix"] }],
  ["mend", { mendable: true }],
  ["mend", { mendable: true, fixable: true, allowed: ["mend"], attemptsLeft: 0 }],
  ["mend", { mendable: true, attemptsLeft: 0, consumerHasPartOfBlock: true }],
  ["resume", { mendable: true, allowed: ["resume", "mend"] }],
  ["give-up", { mendable: true, attemptsLeft: 0, resumePoint: undefined }],
  ["give-up", { mendable: true, fixable: true, allowed: [] }],
  ["resume", {}],
  ["resume", { attemptsLeft: 0, hasBestAttempt: true }],
  ["resume", { resumePoint: STUCK, consumerHasPartOfBlock: true }],
  ["retry", { resumePoint: undefined }],
  ["retry", { resumePoint: STUCK }],
  ["retry", { resumePoint: { failures: 0, fixLiesAhead: false } }],
  ["retry", { resumesLeft: 0, hasBestAttempt: true }],
  ["accept-best", { resumePoint: undefined, attemptsLeft: 0, hasBestAttempt: true }],
  ["accept-best", { resumesLeft: 0, consumerHasPartOfBlock: true, hasBestAttempt: true }],
  ["give-up", { resumesLeft: 0, attemptsLeft: 0 }],
  ["give-up", { resumePoint: undefined, consumerHasPartOfBlock: true }],
])("the step is %s given %j", (step, differences) => {
  expect(nextStep({ ...REJECTED, ...differences })).toBe(step);
});
