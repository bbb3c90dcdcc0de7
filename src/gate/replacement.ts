import type { TextEdit } from "../languages/editing.js";
import type { Fixer } from "../languages/fixer.js";
import type { Language, Params } from "../languages/language.js";
import { readAll } from "../languages/read-all.js";
import { indentationOf, Source, splitLines } from "../languages/source.js";
import { suggest } from "../nearest.js";
import type { Refuse } from "../validation.js";
import { fillPlaceholders, GENERAL_PLACEHOLDERS } from "./placeholders.js";
import type { Check, Matches } from "./rule.js";

// A rule's `replace_with`: text that takes the place of what the rule reports.

/** Code has braces of its own, so `{{name}}` stands for the text `{name}`. */
const PLACEHOLDER = /\{(\{\w+\})\}|\{(\w+)\}/g;

/** Refuses a replacement that the check cannot place, or whose placeholders it cannot fill. */
export function validateReplacement(template: string, { matches }: Check, params: Params, refuse: Refuse): void {
  if (!matches) {
    refuse(
      'this check reports no exact text to replace. Remove "replace_with", or find the text with a "pattern_exists" or "query" check that has "expect: absent".',
    );
  }
  const known = [...matches.names, ...GENERAL_PLACEHOLDERS, ...Object.keys(params)];
  for (const [written, , name] of template.matchAll(PLACEHOLDER)) {
    if (name && !known.includes(name))
      refuse(`unknown placeholder ${written}. Write {${written}} for that very text. ${suggest(name, known)}`);
  }
}

export function replacementFixer(template: string, matches: Matches, params: Params, language: Language): Fixer {
  return ({ code, filename, faults }) => {
    const source = Source.of(splitLines(code));
    const reader = readAll(language, code, { snippet: true, fragment: true, filename, onSyntaxError() {} });
    const groups = matches.find(source, language);
    const bySpan = new Map(groups.map((group) => [`${group[0]?.start}-${group[0]?.end}`, group]));
    return faults.flatMap((fault) => {
      const edits = bySpan.get(`${fault.start}-${fault.end}`)?.map((raw): TextEdit => {
        const { line } = source.position(raw.start);
        // A group or a capture that took no part in the match is empty.
        const values = { ...Object.fromEntries(matches.names.map((name) => [name, ""])), ...raw.values };
        const occasion = { reader, filename, line, raw: { ...raw, values }, params };
        const text = template
          .replace(/\n$/, "")
          .replace(/\n(?=.)/g, `\n${indentationOf(source.lines[line - 1] ?? "")}`)
          .replace(PLACEHOLDER, (written, escaped?: string) => escaped ?? fillPlaceholders(written, occasion));
        return { start: raw.start, end: raw.end, text };
      });
      const changes = edits?.some(({ start, end, text }) => code.slice(start, end) !== text);
      return edits && changes ? [{ faults: [fault], change: { edits } }] : [];
    });
  };
}
