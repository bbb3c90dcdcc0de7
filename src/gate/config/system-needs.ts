// What a config may ask for that a host with no files and no processes cannot give.
import { type Host, NO_SYSTEM } from "../../host/host.js";
import type { Refuse } from "../../validation.js";
import type { RuleDefinition } from "./shapes.js";

/** The types of check that need a grammar or a helper process. */
const SYSTEM_CHECKS = ["query", "ruff", "custom"];
/** The facts that compare imports with the project's files. */
const PROJECT_FACTS = ["unknown_packages", "unknown_members"];

const warned = new Set<string>();

const needsProject = ({ check }: RuleDefinition): boolean => PROJECT_FACTS.includes(String(check.check));

/**
 * Whether the host can compile a rule's check. It refuses a rule that is on and cannot run, and one that is to block by
 * what the project holds, since code would pass that neither had judged.
 */
export function canCompile(host: Host, rule: RuleDefinition, state: "block" | "warn" | "off", refuse: Refuse): boolean {
  if (!host.hasNoSystem) return true;
  if (state === "block" && needsProject(rule))
    refuse(`checking imports against the project ${NO_SYSTEM}. Under "rule_overrides", make it warn or turn it off.`);
  if (!SYSTEM_CHECKS.includes(rule.check.type)) return true;
  if (state === "off") return false;
  return refuse(`a "${rule.check.type}" check ${NO_SYSTEM}. Turn the rule off, or run the guide in Node.`);
}

/** Warns of what is left undone, once for each message. */
export function warnOfLacks(
  host: Host,
  rules: readonly { id: string; definition: RuleDefinition }[],
  isLogged: boolean,
): void {
  if (!host.hasNoSystem) return;
  const warn = (message: string): void => {
    if (!warned.has(message)) host.warn(message);
    warned.add(message);
  };
  const ids = new Set(rules.filter(({ definition }) => needsProject(definition)).map(({ id }) => id));
  if (ids.size > 0) {
    const cure = 'To end this warning, set "enabled: false" under "rule_overrides".';
    warn(`${[...ids].join(", ")}: checking imports against the project ${NO_SYSTEM}. ${cure}`);
  }
  if (isLogged) warn(`Scans are not being logged: the log ${NO_SYSTEM}. Use "onEvent" instead.`);
}
