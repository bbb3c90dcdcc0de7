import { GuideError } from "../errors.js";
import { shortPath } from "../gate/config/library.js";
import { CONFIG_NAME, Policy, refuseOption } from "../gate/config/policy.js";
import { VALID_SYNTAX } from "../gate/rule.js";
import { loadRule } from "../gate/rule-trial.js";
import { nodeHost } from "../node/host.js";
import { setRuleOverrides } from "./edit-config.js";
import { EXIT, type ExitCode, say } from "./terminal.js";

export async function switchRule(id: string, enabled: boolean): Promise<ExitCode> {
  // Unprepared, so that a rule whose plugin is failing can still be disabled.
  const { config, library, schema } = Policy.read(nodeHost, undefined, process.cwd());
  if (!config) throw new GuideError("config", `There is no ${CONFIG_NAME} here or above. Run "guiderail init" first.`);
  if (id === VALID_SYNTAX.id) throw new GuideError("config", `"${id}" is part of every schema and cannot be changed.`);
  const file = library.open("rules", id, refuseOption);
  const values: Record<string, unknown> = { enabled };
  if (enabled) {
    const { definition } = await loadRule(id, file, library);
    const inSchema = Policy.read(nodeHost, config.schema, process.cwd()).schema.entries.get(id);
    const severities = [config.rule_overrides[id]?.severity, inSchema?.severity, definition.defaults.severity].filter(
      Boolean,
    );
    if (severities[0] === "off") values.severity = severities.find((severity) => severity !== "off") ?? "warn";
  }
  await setRuleOverrides(config.path, id, values);
  say(`${id} is now ${enabled ? "enabled" : "disabled"} in ${shortPath(nodeHost, config.path)} (${schema.name}).`);
  return EXIT.passed;
}
