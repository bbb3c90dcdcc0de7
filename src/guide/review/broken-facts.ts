import { isBlocking, type Violation } from "../../gate/verdict.js";
import type { Settings } from "../options.js";

/** The facts whose violations a later file or install command can put right. */
const ABOUT_IMPORTS: readonly unknown[] = ["unknown_packages", "unknown_members"];

export function isAboutImport(violation: Violation, filename: string | undefined, settings: Settings): boolean {
  return isBlocking(violation) && ABOUT_IMPORTS.includes(factOf(violation, filename, settings));
}

/** The fact that the broken rule asks its language for, whatever the rule is called. */
export function factOf(violation: Violation, filename: string | undefined, { policy }: Settings): string | undefined {
  return policy.rulesFor(filename, "none")?.rules.find(({ id }) => id === violation.rule)?.check.fact;
}
