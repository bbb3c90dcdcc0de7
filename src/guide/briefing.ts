import { conventionsInForce } from "../gate/conventions-in-force.js";
import { LANGUAGES, languageOfFile } from "../languages/index.js";
import type { Settings } from "./options.js";

/** The rules in force and the codebase's conventions, in a few lines. */
export function writeBriefing({ policy, style, filename }: Settings): string | undefined {
  const ruleSet = policy.rulesFor(filename, "full");
  const rules = (ruleSet?.listed ?? []).filter(({ enabled, check }) => enabled && !check.scoring);
  const lines = [];
  const only = filename && languageOfFile(filename);
  for (const language of only ? [only] : LANGUAGES) {
    const briefs = rules
      .filter(({ languages }) => languages.includes(language.name))
      .map(({ id, definition }) => definition.brief ?? definition.name ?? id);
    if (briefs.length > 0) lines.push(`Rules for ${language.name} code: ${briefs.join("; ")}.`);
    const instructions = conventionsInForce(style, language, ruleSet).map(({ way }) => way.instruction);
    if (instructions.length > 0) lines.push(`Conventions of this ${language.name} codebase: ${instructions.join(" ")}`);
  }
  return lines.join("\n") || undefined;
}
