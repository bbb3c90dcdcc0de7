import { VALID_SYNTAX } from "../../gate/rule.js";
import { makeVerdict } from "../../gate/verdict.js";
import { languageOfFile } from "../../languages/index.js";
import { looksLikeCode } from "../../tools/signs-of-code.js";
import type { WholeCode } from "../../tools/tool-code.js";
import type { CodeBlock } from "../events.js";
import type { Settings } from "../options.js";

/**
 * Rejects a file whose line breaks were escaped twice, and that starts with a comment. All of it is then one comment,
 * which is valid, so no reader would object. Returns nothing for any other file.
 */
export function rejectIfEscaped({ path, code }: WholeCode, { policy }: Settings): CodeBlock | undefined {
  const line = code.trim();
  if (!path || !/^(?:#|\/\/).*\\n.*$/.test(line.slice(0, 1000)) || line.includes("\n")) return undefined;
  const [language, ruleSet] = [languageOfFile(path), policy.rulesFor(path, "full")];
  if (!language || !ruleSet?.languages.has(language.name)) return undefined;
  if (!looksLikeCode(line.replaceAll("\\n", "\n").replaceAll("\\t", "\t").replaceAll('\\"', '"'))) return undefined;
  const column = line.indexOf("\\n") + 1;
  const verdict = makeVerdict({ file: path, schema: ruleSet.name, rules: 1 }, [
    {
      rule: VALID_SYNTAX.id,
      severity: "block",
      line: 1,
      column,
      endLine: 1,
      endColumn: column + 2,
      source: line,
      message: "SyntaxError: the line breaks are escaped twice, so the whole file is one comment",
      fix: "Write each line break in the JSON string with one backslash, not two.",
    },
  ]);
  return { code, language: language.name, filename: path, verdict };
}
