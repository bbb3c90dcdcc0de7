import { existsSync } from "node:fs";
import { GuideError } from "../../errors.js";
import { Library } from "../../gate/config/library.js";
import { CONFIG_NAME, refuseOption } from "../../gate/config/policy.js";
import { resolveSchema } from "../../gate/config/schema.js";
import { nodeHost } from "../../node/host.js";
import { writeAtomically } from "../../node/write.js";
import { CONFIG_HEADER, POINTER_TO_GUARDED } from "../edit-config.js";
import { EXIT, type ExitCode, say } from "../terminal.js";

export async function run({ schema }: { schema: string }): Promise<ExitCode> {
  if (existsSync(CONFIG_NAME))
    throw new GuideError("config", `${CONFIG_NAME} is already here. Edit it, or delete it first.`);
  const library = new Library(nodeHost, process.cwd());
  const { scope } = resolveSchema(library.open("schemas", schema, refuseOption), schema, library);
  const lines = [
    CONFIG_HEADER,
    `schema: ${JSON.stringify(schema)}`,
    "",
    "# For example, no-eval: { severity: warn }",
    "rule_overrides: {}",
    "",
    '# For example, "tests/": { schema: null }',
    "overrides: {}",
    "",
    "logging:",
    "  enabled: true",
    "  directory: ./logs/gate",
  ];
  await writeAtomically(CONFIG_NAME, `${lines.join("\n")}\n`);
  say(
    `Wrote ${CONFIG_NAME}. The ${schema} schema gates ${scope?.gated_paths.join(", ") || "every file"}, and scans are logged in logs/gate/. Try: guiderail check .`,
  );
  if (schema !== "guarded") say(POINTER_TO_GUARDED);
  return EXIT.passed;
}
