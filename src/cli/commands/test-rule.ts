import { GuideError } from "../../errors.js";
import { languageOfCode } from "../../gate/check-code.js";
import { findConfig, Policy, refuseOption } from "../../gate/config/policy.js";
import { loadRule, tryExamples, tryRule } from "../../gate/rule-trial.js";
import { nodeHost } from "../../node/host.js";
import { readText } from "../../node/read.js";
import { jsonLine } from "../../terminal-text.js";
import { projectLibrary } from "../project.js";
import { Report } from "../report.js";
import { EXIT, type ExitCode, say } from "../terminal.js";

export async function run(
  id: string,
  path: string | undefined,
  { format }: { format: "text" | "json" },
): Promise<ExitCode> {
  const library = projectLibrary();
  const file = library.open("rules", id, refuseOption);
  if (path) {
    // If the project has the rule in force, it is tested with the project's own parameters.
    const inForce =
      findConfig(nodeHost, process.cwd()) &&
      (await Policy.load(nodeHost, undefined, process.cwd())).schema.listed.find(
        (rule) => rule.id === id && rule.enabled,
      );
    const rule = inForce || (await loadRule(id, file, library));
    const language = languageOfCode({ filename: path });
    if (!language || !rule.languages.includes(language.name))
      throw new GuideError("input", `${path}: ${id} is a rule for ${rule.languages.join(" and ")}. Name such a file.`);
    const report = new Report(format);
    report.add(await tryRule(rule, readText(path), language, path));
    return report.end();
  }

  const results = await tryExamples(id, file, library);
  if (results.length === 0)
    file.at()('the rule has no examples. Add "examples" with "fail" and "pass" lists, or name a file to test it on.');
  for (const result of results) {
    const { ok, place, expected, verdict, wrongFix } = result;
    const found =
      verdict.violations.map(({ line, message }) => `line ${line}: ${message}`).join("; ") || "no violation";
    if (format === "json") process.stdout.write(jsonLine(result));
    else if (wrongFix !== undefined)
      say(`WRONG ${place} should become its "fixed", but became ${JSON.stringify(wrongFix)}`);
    else say(`${ok ? "ok   " : "WRONG"} ${place} should ${expected}${ok ? "" : `, but gave ${found}`}`);
  }
  return results.every(({ ok }) => ok) ? EXIT.passed : EXIT.blocked;
}
