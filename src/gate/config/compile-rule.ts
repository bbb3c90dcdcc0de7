import { LANGUAGES } from "../../languages/index.js";
import { suggest } from "../../nearest.js";
import type { Path, Refuse } from "../../validation.js";
import { compileCheck } from "../checks/index.js";
import { validateReplacement } from "../replacement.js";
import type { Rule } from "../rule.js";
import type { Library } from "./library.js";
import type { Setting } from "./schema.js";
import { type RuleDefinition, RuleShape } from "./shapes.js";
import { canCompile } from "./system-needs.js";
import type { YamlFile } from "./yaml-file.js";

export interface CompiledRule extends Rule {
  enabled: boolean;
  definition: RuleDefinition;
}

/** Reads a rule and applies `settings` to it, later ones last. A rule that is off must still be right. */
export function compileRule(id: string, file: YamlFile, settings: readonly Setting[], library: Library): CompiledRule {
  const definition = file.read(RuleShape);
  const known = LANGUAGES.map((language) => language.name);
  for (const [index, name] of definition.languages.entries()) {
    if (!known.includes(name)) file.at("languages", index)(`unknown language "${name}". ${suggest(name, known)}`);
  }

  const { type, ...own } = definition.check;
  const params = Object.assign(own, ...settings.map((setting) => setting.params));
  const at = (path: Path): Refuse => {
    const setting = settings.findLast((one) => one.params && String(path[0]) in one.params);
    return setting ? setting.file.at(...setting.path, "params", ...path) : file.at("check", ...path);
  };
  const languages = LANGUAGES.filter((language) => definition.languages.includes(language.name));
  const layers = [definition.defaults, ...settings];
  const severity = layers.findLast((layer) => layer.severity)?.severity ?? "block";
  const enabled = severity !== "off" && (layers.findLast((layer) => layer.enabled !== undefined)?.enabled ?? true);
  const compiles = canCompile(library.host, definition, enabled ? severity : "off", file.at("check"));
  const compiled = compiles
    ? compileCheck(type, params, { id, at, languages, library, host: library.host })
    : { check: { wholeFile: false }, params };
  const replaceWith = definition.replace_with;
  if (compiles && replaceWith !== undefined)
    validateReplacement(replaceWith, compiled.check, compiled.params, file.at("replace_with"));
  return {
    id,
    enabled,
    severity: severity === "off" ? "warn" : severity,
    inSnippets: severity === "block" ? layers.findLast((layer) => layer.in_snippets)?.in_snippets : undefined,
    languages: definition.languages,
    ...compiled,
    message: definition.error.message.trimEnd(),
    fix: definition.error.fix.trimEnd(),
    steer: definition.steer,
    mend: definition.mend,
    replaceWith,
    definition,
  };
}
