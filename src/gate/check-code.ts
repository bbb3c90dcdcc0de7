import { DEFAULT_LANGUAGE, languageOfFile, languageOfLabel } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import { splitLines } from "../languages/source.js";
import type { Policy } from "./config/policy.js";
import { Inspection } from "./inspection.js";
import { scanLogger } from "./telemetry.js";
import { makeVerdict, UNNAMED, type Verdict } from "./verdict.js";

export interface CodeOptions {
  /** Picks the language and the schema, and names the code in messages. */
  filename?: string;
  /** Overrides the language that `filename` implies. With neither, the code is Python. */
  language?: string;
}

export interface CheckOptions extends CodeOptions {
  /** `false` checks a file even if it is outside the schema's scope. */
  scope?: boolean;
}

/** A name with no extension is a script's. */
export function languageOfCode({ filename, language }: CodeOptions): Language | undefined {
  if (language) return languageOfLabel(language);
  return filename && /[^/\\]\.\w+$/.test(filename) ? languageOfFile(filename) : DEFAULT_LANGUAGE;
}

export function checkCode(
  code: string,
  policy: Policy,
  options: CheckOptions,
  wholeFile = true,
): Verdict | Promise<Verdict> {
  const { filename, scope = true } = options;
  const language = languageOfCode(options);
  const ruleSet = policy.rulesFor(filename, scope ? "full" : "none");
  if (!ruleSet || !language || !ruleSet.languages.has(language.name)) {
    return uncheckedVerdict(policy, filename, ruleSet ? "language" : "scope");
  }
  const inspection = new Inspection(language, ruleSet, {
    filename,
    wholeFile,
    project: policy.projectFor(filename),
    log: scanLogger(policy),
  });
  inspection.read(splitLines(code));
  return inspection.end();
}

export function uncheckedVerdict(policy: Policy, filename: string | undefined, reason: Verdict["reason"]): Verdict {
  return makeVerdict({ file: filename ?? UNNAMED, schema: policy.schema.name, rules: 0 }, [], reason);
}
