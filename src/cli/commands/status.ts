import { shortPath } from "../../gate/config/library.js";
import { Policy } from "../../gate/config/policy.js";
import { nodeHost } from "../../node/host.js";
import { jsonLine } from "../../terminal-text.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode, say } from "../terminal.js";
import { describeRule, sayRules } from "./list-rules.js";

export async function run({ verbose, format }: { verbose?: boolean; format: string }): Promise<ExitCode> {
  const policy = await Policy.load(nodeHost, process.env.GATEHOUSE_SCHEMA || undefined, process.cwd());
  const { schema, config, library, logFile } = policy;
  const mode = process.env.GATEHOUSE_MODE || "off";
  const rules = schema.listed.map(describeRule);
  const overrides = Object.fromEntries(
    Object.entries(config?.overrides ?? {}).map(([path, override]) => [path, override.schema]),
  );
  if (format === "json") {
    const status = {
      mode,
      config: config?.path ?? null,
      schema: schema.name,
      log: logFile ?? null,
      scope: schema.scope ?? null,
      overrides,
      rules,
    };
    process.stdout.write(jsonLine(status));
    return EXIT.passed;
  }
  const blocking = schema.rules.filter(({ severity }) => severity === "block").length;
  const list = (items: readonly string[] | undefined, otherwise: string): string => items?.join(", ") || otherwise;
  sayTable([
    ["Config", config ? shortPath(nodeHost, config.path) : "none (guiderail init writes one)"],
    ["Schema", `${schema.name}: ${blocking} blocking, ${schema.rules.length - blocking} warning`],
    [
      "Python",
      mode === "off" ? "not gated as it runs (guiderail activate does that)" : `gated as it runs, in ${mode} mode`,
    ],
    ["Log", logFile ? shortPath(nodeHost, logFile) : "off"],
    ...(verbose
      ? [
          ["Gated", list(schema.scope?.gated_paths, "every file")],
          ["Exempt", list(schema.scope ? [...schema.scope.exempt_paths, ...schema.scope.exempt_files] : [], "nothing")],
          [
            "Overrides",
            list(
              Object.entries(overrides).map(([path, name]) => `${path} -> ${name ?? "unchecked"}`),
              "none",
            ),
          ],
          ["Lookup", [...library.folders, "built-ins"].join(", ")],
        ]
      : []),
  ]);
  if (verbose) {
    say("");
    sayRules(rules);
  }
  return EXIT.passed;
}
