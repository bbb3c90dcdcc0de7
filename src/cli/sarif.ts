import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { isBlocking, type Verdict } from "../gate/verdict.js";

/** In a SARIF message, a single brace belongs to a placeholder such as `{0}`. */
const literal = (text: string): string => text.replace(/[{}]/g, "$&$&");

/** A SARIF 2.1.0 log, as code-scanning tools take it. */
export function toSarif(verdicts: readonly Verdict[], version: string): object {
  const results = verdicts.flatMap(({ file, violations }) =>
    violations.map((violation) => ({
      ruleId: violation.rule,
      level: isBlocking(violation) ? "error" : "warning",
      message: { text: literal(violation.fix ? `${violation.message}\nFix: ${violation.fix}` : violation.message) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: {
              uri: isAbsolute(file) ? pathToFileURL(file).href : file.split(/[/\\]/).map(encodeURIComponent).join("/"),
            },
            region: {
              startLine: violation.line,
              startColumn: violation.column,
              endLine: violation.endLine,
              endColumn: violation.endColumn,
            },
          },
        },
      ],
    })),
  );
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].map((id) => ({ id }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "guiderail", version, rules } }, columnKind: "utf16CodeUnits", results }],
  };
}
