import { existsSync } from "node:fs";
import { GuideError } from "../../errors.js";
import { shortPath } from "../../gate/config/library.js";
import { Policy } from "../../gate/config/policy.js";
import { summarizeLog } from "../../gate/telemetry-summary.js";
import { nodeHost } from "../../node/host.js";
import { readLines } from "../../node/read.js";
import { jsonLine, plural } from "../../terminal-text.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";

export async function run(given: string | undefined, { format }: { format: string }): Promise<ExitCode> {
  const path = given ?? shortPath(nodeHost, Policy.read(nodeHost, undefined, process.cwd()).logPath);
  if (!existsSync(path))
    throw new GuideError(
      "input",
      `${path}: no log yet. Set "logging: { enabled: true }" in the config, and check some code.`,
    );
  const summary = await summarizeLog(readLines(path));
  const { scans, rejected, unreadable, rules, attemptsToPass, unresolved } = summary;
  if (unreadable.length > 0)
    note(`${path}:${unreadable[0]}: not a scan record. ${plural(unreadable.length, "line")} left out.`);
  if (format === "json") {
    process.stdout.write(jsonLine(summary));
    return EXIT.passed;
  }
  const { fix = 0, mend = 0 } = summary.repairs ?? {};
  const repaired = summary.repairs ? `; ${fix} fixed and ${mend} mended in place` : "";
  say(`${plural(scans, "scan")}, ${rejected} rejected${repaired}\n`);
  sayTable([
    ["MOST BROKEN", "SCANS", "VIOLATIONS"],
    ...rules.map((tally) => [tally.rule, tally.scans, tally.violations]),
  ]);
  say("");
  sayTable([["ATTEMPTS TO PASS", "FILES AND ANSWERS"], ...Object.entries(attemptsToPass), ["not yet", unresolved]]);
  return EXIT.passed;
}
