import { dirname, resolve } from "node:path";
import { GuideError } from "../../errors.js";
import { findSources } from "../../files/find.js";
import { readText } from "../../files/read.js";
import { checkCode } from "../../gate/check-code.js";
import { findConfig, Policy } from "../../gate/config/policy.js";
import { formatSummary, formatViolations } from "../../gate/formats/text.js";
import type { Verdict } from "../../gate/verdict.js";
import { jsonLine } from "../../terminal-text.js";
import { colorsFor, EXIT, type ExitCode, note, readStdin } from "../terminal.js";

interface Flags {
  stdin?: boolean;
  filename?: string;
  scope: boolean;
  schema?: string;
  format: "text" | "json";
}

export async function run(paths: string[], flags: Flags): Promise<ExitCode> {
  if (Boolean(flags.stdin) === paths.length > 0)
    throw new GuideError("input", "check: name files or folders, or pass --stdin, but not both.");
  const colors = colorsFor(process.stderr);
  const policyFor = policies(flags.schema);
  const verdicts: Verdict[] = [];
  let unreadable = false;

  const files = flags.stdin ? [flags.filename] : findSources(paths);
  if (files.length === 0) policyFor(undefined);
  for (const filename of files) {
    const policy = policyFor(filename);
    let code: string;
    try {
      code = flags.stdin ? await readStdin() : readText(filename as string);
    } catch (error) {
      if (!(error instanceof GuideError)) throw error;
      note(`guiderail: ${error.message}`);
      unreadable = true;
      continue;
    }
    const verdict = await checkCode(code, policy, { filename, scope: flags.scope });
    verdicts.push(verdict);
    if (flags.format === "json") process.stdout.write(jsonLine(verdict));
    else if (verdict.violations.length > 0) process.stderr.write(formatViolations(verdict, colors));
  }
  if (flags.format === "text") process.stderr.write(formatSummary(verdicts, colors));
  if (unreadable) return EXIT.error;
  return verdicts.some(({ status }) => status === "rejected") ? EXIT.blocked : EXIT.passed;
}

/** Each file is judged by the config nearest to it. Each config is read once. */
function policies(schema: string | undefined): (filename: string | undefined) => Policy {
  const byFolder = new Map<string, Policy>();
  const byConfig = new Map<string | undefined, Policy>();
  return (filename) => {
    const folder = filename === undefined ? process.cwd() : dirname(resolve(filename));
    let policy = byFolder.get(folder);
    if (!policy) {
      const config = findConfig(folder);
      policy = byConfig.get(config) ?? new Policy(schema, process.cwd(), folder);
      byConfig.set(config, policy);
      byFolder.set(folder, policy);
    }
    return policy;
  };
}
