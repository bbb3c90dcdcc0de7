import { type CompiledRule, compileRule } from "../../gate/config/compile-rule.js";
import { Policy, refuseOption } from "../../gate/config/policy.js";
import { needsWholeCode } from "../../gate/rule.js";
import { nodeHost } from "../../node/host.js";
import { jsonLine } from "../../terminal-text.js";
import { projectLibrary } from "../project.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode } from "../terminal.js";

interface Description {
  id: string;
  severity: string;
  /** What has to be read before the rule can speak. */
  needs: "statement" | "file";
  languages: readonly string[];
  description: string;
}

export function describeRule({ id, enabled, severity, check, languages, definition }: CompiledRule): Description {
  const needs = needsWholeCode(check) ? "file" : "statement";
  return { id, severity: enabled ? severity : "off", needs, languages, description: definition.description };
}

export function sayRules(rules: readonly Description[]): void {
  sayTable([
    ["RULE", "SEVERITY", "NEEDS", "ABOUT"],
    ...rules.map(({ id, severity, needs, description }) => [
      id,
      severity,
      needs,
      description.split(/(?<=\.) |\n/)[0] ?? "",
    ]),
  ]);
}

export async function run({ schema, format }: { schema?: string; format: string }): Promise<ExitCode> {
  const library = projectLibrary();
  const rules = schema
    ? (await Policy.load(nodeHost, schema, process.cwd())).schema.listed
    : library.names("rules").map((id) => compileRule(id, library.open("rules", id, refuseOption), [], library));
  if (format === "json") for (const rule of rules) process.stdout.write(jsonLine(describeRule(rule)));
  else sayRules(rules.map(describeRule));
  return EXIT.passed;
}
