import { languageOfLabel } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import { splitLines } from "../languages/source.js";
import { type CompiledRule, compileRule } from "./config/compile-rule.js";
import type { Library } from "./config/library.js";
import type { Setting } from "./config/schema.js";
import type { YamlFile } from "./config/yaml-file.js";
import { Inspection } from "./inspection.js";
import type { Verdict } from "./verdict.js";

// One rule by itself, whether or not any schema has it switched on.

export async function loadRule(
  id: string,
  file: YamlFile,
  library: Library,
  settings: readonly Setting[] = [],
): Promise<CompiledRule> {
  const rule = compileRule(id, file, settings, library);
  await rule.check.prepare?.();
  return rule;
}

export async function tryRule(
  rule: CompiledRule,
  code: string,
  language: Language,
  filename?: string,
): Promise<Verdict> {
  const ruleSet = { name: rule.id, version: "0", rules: [rule], languages: new Set(rule.languages) };
  const inspection = new Inspection(language, ruleSet, { filename, wholeFile: true, log: undefined });
  inspection.read(splitLines(code));
  return inspection.end();
}

export interface ExampleResult {
  rule: string;
  /** `file:line` of the example. */
  place: string;
  expected: "pass" | "fail";
  ok: boolean;
  verdict: Verdict;
}

export async function tryExamples(id: string, file: YamlFile, library: Library): Promise<ExampleResult[]> {
  const plain = await loadRule(id, file, library);
  const results: ExampleResult[] = [];
  for (const expected of ["fail", "pass"] as const) {
    for (const [index, { code, language: label = plain.languages[0] ?? "", params }] of plain.definition.examples[
      expected
    ].entries()) {
      const path = ["examples", expected, index];
      const language = languageOfLabel(label);
      if (!language || !plain.languages.includes(language.name))
        return file.at(...path)(`the rule is not for "${label}". Use one of: ${plain.languages.join(", ")}.`);
      const verdict = await tryRule(
        params ? await loadRule(id, file, library, [{ params, file, path }]) : plain,
        code,
        language,
      );
      const { violations } = verdict;
      const ok = violations.every(({ rule }) => rule === id) && violations.length > 0 === (expected === "fail");
      results.push({ rule: id, place: file.placeOf(...path), expected, ok, verdict });
    }
  }
  return results;
}
