import { languageOfLabel } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import type { Project } from "../languages/project.js";
import { Source, splitLines } from "../languages/source.js";
import { exampleProject } from "../project/example-project.js";
import { compareSides } from "./check-edit.js";
import { type CompiledRule, compileRule } from "./config/compile-rule.js";
import type { Library } from "./config/library.js";
import type { Setting } from "./config/schema.js";
import type { YamlFile } from "./config/yaml-file.js";
import { fixCode } from "./fix-code.js";
import { Inspection } from "./inspection.js";
import type { RuleSet } from "./rule.js";
import { makeVerdict, type Verdict } from "./verdict.js";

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

function ruleSetOf(rule: CompiledRule): RuleSet {
  return { name: rule.id, version: "0", rules: [rule], languages: new Set(rule.languages) };
}

export async function tryRule(
  rule: CompiledRule,
  code: string,
  language: Language,
  filename?: string,
  project?: Project,
): Promise<Verdict> {
  const inspection = new Inspection(language, ruleSetOf(rule), { filename, project, wholeFile: true, log: undefined });
  inspection.read(splitLines(code));
  return inspection.end();
}

function tryEdit(rule: CompiledRule, old: string, code: string, language: Language): Verdict {
  const filename = `tests/example${language.extensions[0]}`;
  const [before, after] = [Source.of(splitLines(old)), Source.of(splitLines(code))];
  const violations = compareSides({ language, filename, before, after }, ruleSetOf(rule));
  return makeVerdict({ file: filename, schema: rule.id, rules: 1 }, violations, undefined);
}

export interface ExampleResult {
  rule: string;
  /** `file:line` of the example. */
  place: string;
  expected: "pass" | "fail";
  ok: boolean;
  verdict: Verdict;
  /** What the fix made of the code, if that is not what the example's `fixed` says. */
  wrongFix?: string;
}

export async function tryExamples(id: string, file: YamlFile, library: Library): Promise<ExampleResult[]> {
  const plain = await loadRule(id, file, library);
  const results: ExampleResult[] = [];
  for (const expected of ["fail", "pass"] as const) {
    for (const [
      index,
      { code, before, files, fixed, language: label = plain.languages[0] ?? "", params },
    ] of plain.definition.examples[expected].entries()) {
      const path = ["examples", expected, index];
      const language = languageOfLabel(label);
      if (!language || !plain.languages.includes(language.name))
        return file.at(...path)(`the rule is not for "${label}". Use one of: ${plain.languages.join(", ")}.`);
      if (fixed !== undefined && expected === "pass")
        file.at(
          ...path,
          "fixed",
        )('code that passes has nothing to fix. Remove "fixed", or list the example under "fail".');
      const rule = params ? await loadRule(id, file, library, [{ params, file, path }]) : plain;
      const project = files && exampleProject(library.host, files);
      const verdict =
        before === undefined
          ? await tryRule(rule, code, language, undefined, project)
          : tryEdit(rule, before, code, language);
      const made = fixed === undefined ? undefined : (await fixCode(code, language, ruleSetOf(rule), undefined)).code;
      const wrongFix = made?.trimEnd() === fixed?.trimEnd() ? undefined : made;
      const { violations } = verdict;
      const ok = violations.every(({ rule }) => rule === id) && violations.length > 0 === (expected === "fail");
      results.push({
        rule: id,
        place: file.placeOf(...path),
        expected,
        ok: ok && wrongFix === undefined,
        verdict,
        wrongFix,
      });
    }
  }
  return results;
}
