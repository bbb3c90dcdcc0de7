import { GuideError } from "../../errors.js";
import { decode } from "../../files/decode.js";
import { checkCode } from "../../gate/check-code.js";
import { policyFinder } from "../../gate/config/policies.js";
import type { RuleSet } from "../../gate/rule.js";
import { languageOfFile } from "../../languages/index.js";
import { findSources } from "../../node/find.js";
import { nodeHost } from "../../node/host.js";
import { readBytes } from "../../node/read.js";
import { type Format, Report } from "../report.js";
import { EXIT, type ExitCode, note, readStdin } from "../terminal.js";

interface Flags {
  file?: string[];
  stdin?: boolean;
  filename?: string;
  scope: boolean;
  onlySources?: boolean;
  fix?: boolean;
  diff?: boolean;
  schema?: string;
  format: Format;
}

export async function run(given: string[], flags: Flags): Promise<ExitCode> {
  const paths = [...given, ...(flags.file ?? [])];
  if (flags.stdin && paths.length > 0)
    throw new GuideError("input", "check: name files or folders, or pass --stdin, but not both.");
  if (!flags.stdin && paths.length === 0) {
    if (flags.filename) throw new GuideError("input", "check: --filename names the code on stdin. Pass --stdin too.");
    paths.push(".");
  }
  if (flags.format !== "text" && (flags.diff || (flags.fix && flags.stdin))) {
    const other = flags.diff ? "--diff" : "--fix with --stdin";
    throw new GuideError("input", `check: ${other} and --format ${flags.format} both write to stdout. Leave one out.`);
  }
  const fixer =
    flags.fix || flags.diff ? new (await import("../file-fixer.js")).FileFixer(flags.fix ? "fix" : "diff") : undefined;
  const policyFor = policyFinder(nodeHost, flags.schema);
  const report = new Report(flags.format);
  let failed = false;

  const files = flags.stdin
    ? [flags.filename]
    : findSources(paths).filter((path) => !flags.onlySources || isSource(path));
  // A wrong config is an error even where there is nothing to check.
  if (files.length === 0) await policyFor(undefined);
  for (const filename of files) {
    const policy = await policyFor(filename);
    const ruleSet = (): RuleSet | undefined => policy.rulesFor(filename, flags.scope ? "full" : "none");
    let code: string | undefined;
    try {
      const bytes = flags.stdin ? await readStdin() : readBytes(filename as string);
      code = decode(bytes, flags.stdin ? "<stdin>" : (filename as string));
      if (fixer)
        code = await fixer.fix(
          { filename, isStdin: Boolean(flags.stdin), bytes, code },
          ruleSet(),
          policy.projectFor(filename),
        );
    } catch (error) {
      if (!(error instanceof GuideError) || error.kind !== "input") throw error;
      // A file that is not to be checked need not be readable.
      if (!flags.stdin && !ruleSet()) continue;
      note(`guiderail: ${error.message}`);
      failed = true;
    }
    // A file whose fixes could not be written is still reported, as it is.
    if (code !== undefined) report.add(await checkCode(code, policy, { filename, scope: flags.scope }));
  }
  const code = report.end();
  return failed ? EXIT.error : fixer?.hasDiff ? EXIT.blocked : code;
}

/** Whether a file's extension is that of a language that is read, or its first line makes it a Python script. */
function isSource(path: string): boolean {
  return languageOfFile(path) !== undefined || /^#!.*python/.test(readBytes(path).subarray(0, 200).toString());
}
