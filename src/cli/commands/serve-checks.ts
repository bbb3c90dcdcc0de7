import { createInterface } from "node:readline";
import picocolors from "picocolors";
import { messageOf } from "../../errors.js";
import { decode } from "../../files/decode.js";
import { checkCode } from "../../gate/check-code.js";
import { policyFinder } from "../../gate/config/policies.js";
import { formatSummary, formatViolations } from "../../gate/formats/text.js";
import { nodeHost } from "../../node/host.js";
import { printable } from "../../terminal-text.js";
import { EXIT, type ExitCode } from "../terminal.js";

/** From the import hook. Without `source`, it asks only which schema is in force for `path`. */
interface Request {
  path: string;
  /** The file's bytes, in Base64. */
  source?: string;
  /** The code of `-c` or of stdin, which is no file. */
  inline?: boolean;
  enforced: boolean;
}

/** The import hook's checker: one line of JSON in, one out, until stdin closes. */
export async function run({ schema }: { schema?: string }): Promise<ExitCode> {
  const policyFor = policyFinder(nodeHost, schema);
  const colors = picocolors.createColors(false);

  async function answer({ path, source, inline, enforced }: Request): Promise<object> {
    const policy = await policyFor(path);
    const filename = inline ? undefined : path;
    const reply = { schema: policy.schema.name, blocked: false, report: "", inputs: [...policy.library.inputs] };
    if (source === undefined || !policy.rulesFor(filename, "full")) return reply;
    const verdict = await checkCode(
      decode(Buffer.from(source, "base64"), path),
      policy,
      { filename, language: "python" },
      !inline,
    );
    if (verdict.violations.length === 0) return reply;
    const outcome = enforced ? "Execution: BLOCKED" : "Execution: ALLOWED (soft mode)";
    return {
      ...reply,
      blocked: verdict.status === "rejected",
      report: formatViolations(verdict, colors) + formatSummary([verdict], outcome),
    };
  }

  for await (const line of createInterface({ input: process.stdin })) {
    const reply = await answer(JSON.parse(line)).catch((error) => ({ error: printable(messageOf(error)) }));
    process.stdout.write(`${JSON.stringify(reply)}\n`);
  }
  return EXIT.passed;
}
