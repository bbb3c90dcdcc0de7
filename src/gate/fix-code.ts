import { applyCodeChanges, applyEdits } from "../languages/apply-changes.js";
import type { TextEdit } from "../languages/editing.js";
import type { Language } from "../languages/language.js";
import type { Project } from "../languages/project.js";
import { splitLines } from "../languages/source.js";
import { countSameDepartures, departureOf } from "./departure-notes.js";
import { type Fix, fixesFor, withoutOverlaps } from "./fixes.js";
import { Inspection } from "./inspection.js";
import { type RuleSet, VALID_SYNTAX } from "./rule.js";
import type { Violation } from "./verdict.js";

export interface FixedCode {
  code: string;
  /** The violations that are gone, each with the place that it had when it was fixed. */
  fixed: Violation[];
}

/** The rewrites of two conventions could undo each other, so the rounds have to end. */
const MOST_ROUNDS = 50;

/**
 * Fixes a whole file until no fix is left. A fix is kept only if its violations go and no other comes.
 * Every line keeps its own ending.
 */
export async function fixCode(
  original: string,
  language: Language,
  ruleSet: RuleSet,
  filename: string | undefined,
  project?: Project,
): Promise<FixedCode> {
  const violationsIn = async (code: string): Promise<Violation[]> => {
    const inspection = new Inspection(language, ruleSet, { filename, wholeFile: true, project, log: undefined });
    inspection.read(splitLines(code));
    return (await inspection.end()).violations;
  };
  const fixed: Violation[] = [];
  let current = { code: original, violations: await violationsIn(original) };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { code, violations } = current;
    if (violations.length === 0 || violations.some(({ rule }) => rule === VALID_SYNTAX.id)) break;
    const kept: Fix[] = [];
    // Fixes are tried together, and halved only if they fail, so that a file is not read once for each.
    const keepSound = async (fixes: readonly Fix[]): Promise<void> => {
      const batch = withoutOverlaps([...kept, ...fixes]);
      if (batch.length === kept.length) return;
      const changed = applyFixes(code, batch, language);
      const left = await violationsIn(changed);
      if (addsNothing(violations, batch, left)) {
        kept.push(...batch.slice(kept.length));
        current = { code: changed, violations: left };
      } else if (fixes.length > 1) {
        await keepSound(fixes.slice(0, fixes.length >> 1));
        await keepSound(fixes.slice(fixes.length >> 1));
      }
    };
    await keepSound(fixesFor({ code: withLf(code), filename, violations }, language, ruleSet.rules));
    if (kept.length === 0) break;
    fixed.push(...kept.flatMap((fix) => fix.violations));
  }
  return { code: current.code, fixed };
}

/**
 * Whether each rule has no more violations than those that the fixes did not claim. A fix may depart from a convention,
 * which a later round puts right, but a convention's own fix has to clear its departure.
 */
function addsNothing(before: readonly Violation[], fixes: readonly Fix[], after: readonly Violation[]): boolean {
  const claimed = new Set(fixes.flatMap(({ violations }) => violations));
  const count = (list: readonly Violation[], id: string): number =>
    list.filter((violation) => violation.rule === id && !claimed.has(violation)).length;
  const broken = new Set(after.filter((violation) => !departureOf(violation)).map(({ rule }) => rule));
  const cleared = [...claimed].filter(departureOf);
  return (
    [...broken].every((id) => count(after, id) <= count(before, id)) &&
    (cleared.length === 0 || countSameDepartures(after, cleared) < countSameDepartures(before, cleared))
  );
}

function withLf(code: string): string {
  return code.replace(/\r\n?/g, "\n");
}

function applyFixes(code: string, fixes: readonly Fix[], { editing }: Language): string {
  const edits = fixes.flatMap(({ change }) => change.edits);
  let changed = editKeepingEndings(code, edits);
  if (editing) {
    const before = withLf(changed);
    const after = applyCodeChanges(
      before,
      [{ edits: [], imports: fixes.flatMap(({ change }) => change.imports ?? []) }],
      editing,
    );
    // The imports go in at one place, which is where the two texts part.
    let start = 0;
    while (start < before.length && before[start] === after[start]) start++;
    const text = after.slice(start, start + after.length - before.length);
    changed = editKeepingEndings(changed, [{ start, end: start, text }]);
  }
  return /[\r\n]$/.test(code) ? changed : changed.replace(/(?:\r\n?|\n)$/, "");
}

/** Applies edits that were made for the code with LF endings. A new line ends as the line where it is put does. */
function editKeepingEndings(code: string, edits: readonly TextEdit[]): string {
  if (!code.includes("\r")) return applyEdits(code, edits);
  const endings = [...code.matchAll(/\r\n?|\n/g)];
  let [passed, shift] = [0, 0];
  const offsetInCode = (offset: number): number => {
    for (let next = endings[passed]; next && next.index < offset + shift; next = endings[++passed])
      shift += next[0].length - 1;
    return offset + shift;
  };
  const moved = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const start = offsetInCode(edit.start);
      const ending = (endings[passed] ?? endings.at(-1))?.[0] ?? "\n";
      return { start, end: offsetInCode(edit.end), text: edit.text.replaceAll("\n", ending) };
    });
  return applyEdits(code, moved);
}
