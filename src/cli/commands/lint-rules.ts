import { GuideError } from "../../errors.js";
import { STRUCTURAL_PATTERNS } from "../../gate/checks/pattern-exists.js";
import type { Library } from "../../gate/config/library.js";
import { Policy, refuseOption } from "../../gate/config/policy.js";
import { RuleShape } from "../../gate/config/shapes.js";
import { tryExamples } from "../../gate/rule-trial.js";
import { nodeHost } from "../../node/host.js";
import { jsonLine, plural } from "../../terminal-text.js";
import { projectLibrary } from "../project.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";

type Problems = Map<string, "error" | "warning">;

export async function run({ format }: { format: string }): Promise<ExitCode> {
  const library = projectLibrary();
  const [rules, schemas] = [library.names("rules"), library.names("schemas")];
  // By message, since one broken rule also breaks each schema that lists it.
  const problems: Problems = new Map();
  const steps = [
    ...rules.map((id) => () => lintRule(id, library, problems)),
    ...schemas.map((name) => () => Policy.load(nodeHost, name, process.cwd())),
    () => lintConfig(problems),
  ];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      if (!(error instanceof GuideError)) throw error;
      problems.set(error.message, "error");
    }
  }
  for (const [message, level] of problems) {
    if (format === "json") process.stdout.write(jsonLine({ level, message }));
    else note(`${level}: ${message}`);
  }
  const errors = [...problems.values()].filter((level) => level === "error").length;
  if (format !== "json")
    say(
      `${plural(rules.length, "rule")} and ${plural(schemas.length, "schema")}: ${plural(errors, "error")}, ${plural(problems.size - errors, "warning")}`,
    );
  return errors > 0 ? EXIT.error : EXIT.passed;
}

async function lintConfig(problems: Problems): Promise<void> {
  const { config, idleOverrides } = await Policy.load(nodeHost, undefined, process.cwd());
  for (const id of idleOverrides) {
    const place = config?.file.placeOf("rule_overrides", id);
    problems.set(`${place}: the schema does not list "${id}", so this does nothing. Add "enabled: true".`, "warning");
  }
}

async function lintRule(id: string, library: Library, problems: Problems): Promise<void> {
  const file = library.open("rules", id, refuseOption);
  for (const { ok, place, expected, wrongFix } of await tryExamples(id, file, library)) {
    if (!ok)
      problems.set(
        `${place}: this example should ${wrongFix === undefined ? expected : 'become its "fixed"'}, and does not. See "guiderail test-rule ${id}".`,
        "error",
      );
  }
  const { check } = file.read(RuleShape);
  if (check.type === "pattern_exists" && !check.expect && !STRUCTURAL_PATTERNS.includes(check.pattern)) {
    problems.set(
      `${file.placeOf("check")}: say whether the pattern is required or forbidden. Add "expect: present" or "expect: absent".`,
      "warning",
    );
  }
}
