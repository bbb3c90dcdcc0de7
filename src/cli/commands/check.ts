import { GuideError } from "../../errors.js";
import { checkCode } from "../../gate/check-code.js";
import { policyFinder } from "../../gate/config/policies.js";
import { findSources } from "../../node/find.js";
import { nodeHost } from "../../node/host.js";
import { readText } from "../../node/read.js";
import { type Format, Report } from "../report.js";
import { EXIT, type ExitCode, note, readStdin } from "../terminal.js";

interface Flags {
  file?: string[];
  stdin?: boolean;
  filename?: string;
  scope: boolean;
  schema?: string;
  format: Format;
}

export async function run(given: string[], flags: Flags): Promise<ExitCode> {
  const paths = [...given, ...(flags.file ?? [])];
  if (Boolean(flags.stdin) === paths.length > 0)
    throw new GuideError("input", "check: name files or folders, or pass --stdin, but not both.");
  const policyFor = policyFinder(nodeHost, flags.schema);
  const report = new Report(flags.format);
  let unreadable = false;

  const files = flags.stdin ? [flags.filename] : findSources(paths);
  // A wrong config is an error even where there is nothing to check.
  if (files.length === 0) await policyFor(undefined);
  for (const filename of files) {
    const policy = await policyFor(filename);
    let code: string;
    try {
      code = flags.stdin ? await readStdin() : readText(filename as string);
    } catch (error) {
      if (!(error instanceof GuideError)) throw error;
      // A file that is not to be checked need not be readable.
      if (!flags.stdin && !policy.rulesFor(filename, flags.scope ? "full" : "none")) continue;
      note(`guiderail: ${error.message}`);
      unreadable = true;
      continue;
    }
    report.add(await checkCode(code, policy, { filename, scope: flags.scope }));
  }
  const code = report.end();
  return unreadable ? EXIT.error : code;
}
