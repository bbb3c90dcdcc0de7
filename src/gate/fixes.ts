import { groupBy } from "../group-by.js";
import { applyEdits, overlap } from "../languages/apply-changes.js";
import type { CodeChange, TextEdit } from "../languages/editing.js";
import type { Fixer } from "../languages/fixer.js";
import type { Language } from "../languages/language.js";
import { Source, type Span } from "../languages/source.js";
import { bestFirst, type Scoring } from "../style/rank.js";
import { departureOf, rewritesOf } from "./departure-notes.js";
import { replacementFixer } from "./replacement.js";
import type { Rule } from "./rule.js";
import type { Violation } from "./verdict.js";

/** A change that puts violations right with no request to a model. It still has to pass the gate. */
export interface Fix {
  violations: Violation[];
  change: CodeChange;
}

/**
 * The fixes for those of the violations that have a safe one. `code` has LF line endings. It is read again here, so
 * that code with no violation pays nothing for fixes.
 */
export function fixesFor(
  subject: { code: string; filename?: string; violations: readonly Violation[] },
  language: Language,
  rules: readonly Rule[],
): Fix[] {
  const { code, filename, violations } = subject;
  const source = Source.of(code.split("\n"));
  const fixes = rules.flatMap((rule) => {
    const fixer = fixerOf(rule, language);
    const own = violations.filter((violation) => violation.rule === rule.id);
    if (rule.check.chosenWays) return conventionFixes(own, code, language, rule.check.scoring as Scoring);
    if (!fixer || own.length === 0) return [];
    const bySpan = new Map(own.map((violation) => [spanOf(violation, source), violation]));
    return fixer({ code, filename, faults: [...bySpan.keys()] }).map(({ faults, change }) => ({
      violations: faults.map((fault) => bySpan.get(fault) as Violation),
      change,
    }));
  });
  // A rule's fix comes before a convention's, which has to wait for the next round if they touch the same text.
  const isForConvention = ({ violations: [first] }: Fix): boolean => Boolean(first && departureOf(first));
  return [...joinDeletions(fixes.filter((fix) => !isForConvention(fix))), ...fixes.filter(isForConvention)];
}

/** Whether the rule can ever supply a fix for code in this language. */
export function hasFix(rule: Rule, language: Language): boolean {
  return fixerOf(rule, language) !== undefined || rule.check.chosenWays !== undefined;
}

/** Where there are several rewrites, the style model picks one for all the departures from a convention. */
function conventionFixes(violations: readonly Violation[], code: string, language: Language, scoring: Scoring): Fix[] {
  const source = Source.of(code.split("\n"));
  return [...groupBy(violations, (violation) => departureOf(violation)?.convention.id).values()].flatMap((same) => {
    const rewrites = same.map((violation) => rewritesOf(violation, source));
    const count = rewrites.reduce((most, { length }) => Math.max(most, length), 0);
    const versions = Array.from({ length: count }, (_, version) =>
      same.flatMap((violation, index): Fix[] => {
        const change = rewrites[index]?.[version] ?? rewrites[index]?.[0];
        return change ? [{ violations: [violation], change }] : [];
      }),
    );
    const codeOf = (fixes: readonly Fix[]): string =>
      applyEdits(
        code,
        withoutOverlaps(fixes).flatMap(({ change }) => change.edits),
      );
    return bestFirst(versions, codeOf, language, scoring)[0] ?? [];
  });
}

/** Of fixes that touch the same text, this keeps the first. */
export function withoutOverlaps(fixes: readonly Fix[]): Fix[] {
  const kept: Fix[] = [];
  for (const fix of fixes) if (!kept.some(({ change }) => overlap(change, fix.change))) kept.push(fix);
  return kept;
}

function fixerOf(rule: Rule, language: Language): Fixer | undefined {
  if (!rule.languages.includes(language.name)) return undefined;
  const { replaceWith, check, params } = rule;
  if (replaceWith !== undefined && check.matches) return replacementFixer(replaceWith, check.matches, params, language);
  return check.fact ? language.fixers?.[check.fact] : undefined;
}

/** A snippet is judged without its margin, so a violation's columns may lack what the line has before its `source`. */
function spanOf({ line, column, endLine, endColumn, source: judged }: Violation, source: Source): Span {
  const written = source.lines[line - 1] ?? "";
  const margin = written.endsWith(judged) ? written.length - judged.length : 0;
  return {
    start: source.offsetOfLine(line) + margin + column - 1,
    end: source.offsetOfLine(endLine) + margin + endColumn - 1,
  };
}

/** A fix that edits text which another one deletes, as a rename does in a demo `print`, becomes a part of that one. */
function joinDeletions(fixes: readonly Fix[]): Fix[] {
  const remaining = new Set(fixes);
  for (const fix of fixes) {
    const deletions = fix.change.edits.filter(({ text }) => text === "");
    if (!remaining.has(fix) || deletions.length === 0) continue;
    const isDeleted = (edit: TextEdit): boolean =>
      deletions.some(({ start, end }) => start <= edit.start && edit.start < end && edit.end <= end);
    for (const other of remaining) {
      if (other === fix || !other.change.edits.some(isDeleted)) continue;
      remaining.delete(other);
      fix.violations.push(...other.violations);
      fix.change = {
        edits: [...fix.change.edits, ...other.change.edits.filter((edit) => !isDeleted(edit))],
        imports: [...(fix.change.imports ?? []), ...(other.change.imports ?? [])],
      };
    }
  }
  return [...remaining];
}
