import { countSameDepartures, departureOf } from "../../gate/departure-notes.js";
import { VALID_SYNTAX } from "../../gate/rule.js";
import { isBlocking, type Violation } from "../../gate/verdict.js";
import { applyCodeChanges, applyEdits } from "../../languages/apply-changes.js";
import type { CodeChange, Editing, TextEdit } from "../../languages/editing.js";
import { splitLines } from "../../languages/source.js";
import type { CodeBlock } from "../events.js";
import type { ReviewedCode } from "../review/reviewed-code.js";
import type { Workspace } from "../review/workspace.js";
import { lostName, mentions, reboundName } from "./names.js";
import { transplants } from "./transplant/transplant.js";

/** What the gate makes of one version of a block's text, or of a call's arguments. */
export interface Judged {
  /** Each piece of code in it. */
  reviewed: readonly ReviewedCode[];
  /** The project's files as it would leave them. */
  workspace: Workspace;
}

/** A code block or a tool call that holds rejected code, and has not gone out. */
export interface Subject {
  /** The block with its fences, or the call's arguments, as the model wrote them. */
  written: string;
  /** How many of its characters the consumer has already, and which can therefore not be changed. */
  released: number;
  form: "block" | "call" | "output";
  /** The code that follows it in the answer, if that has been waited for. */
  later: string;
  /** Judges another version of it. It emits no event and logs nothing. */
  review(written: string): Promise<Judged>;
}

/** One version of a subject. */
export interface Revision extends Judged {
  written: string;
}

/** One piece of rejected code in a revision. */
export interface Target {
  subject: Subject;
  base: Revision;
  /** The index of this piece of code in the revision's `reviewed`. */
  index: number;
  editing: Editing;
  /** Whether a change is allowed. If this is left out, any of the code may be changed. */
  mayChange?(change: CodeChange): boolean;
}

export function reportIn(revision: Judged, { index }: Target): CodeBlock {
  return (revision.reviewed[index] as ReviewedCode).report;
}

/** Makes changes to the target's code, and judges the result. It returns nothing if they cannot be made. */
export async function revise(target: Target, changes: readonly CodeChange[]): Promise<Revision | undefined> {
  const { subject, base, editing, index } = target;
  const { report, replaces } = base.reviewed[index] as ReviewedCode;
  const { code } = report;
  // The new text of an edit may start in the middle of a statement, so with no file there is no place for an import.
  if (replaces !== undefined && changes.some(({ imports }) => imports?.length)) return undefined;
  // Nor is there a known margin for lines that are added to its first one, unless the edit starts with that margin.
  const addsToFirstLine = ({ start, text }: TextEdit): boolean =>
    text.includes("\n") && !code.slice(0, start).includes("\n");
  if (replaces !== undefined && /^\S/.test(replaces) && changes.some(({ edits }) => edits.some(addsToFirstLine)))
    return undefined;
  for (const importLine of [undefined, ...lineOfFirstUse(code, changes, editing)]) {
    const intended = applyCodeChanges(code, changes, editing, importLine);
    for (const edits of transplants(base.written, code, intended)) {
      if (!areUsable(edits, subject.released)) continue;
      const written = applyEdits(base.written, edits);
      const judged = await subject.review(written);
      const result = judged.reviewed.length === base.reviewed.length ? judged.reviewed[index] : undefined;
      if (result?.report.code.trimEnd() === intended.trimEnd() && result.replaces === replaces)
        return { ...judged, written };
    }
  }
  return undefined;
}

/** If the top of the code has gone out, or is no part of an edit, imports can go above the first line that needs them. */
function lineOfFirstUse(code: string, changes: readonly CodeChange[], editing: Editing): number[] {
  const starts = changes.flatMap(({ edits, imports }) => (imports?.length ? edits.map(({ start }) => start) : []));
  if (starts.length === 0) return [];
  const line = code.slice(0, Math.min(...starts)).split("\n").length;
  const lines = splitLines(code);
  if (/^\S/.test(lines[line - 1] ?? "")) return [line];
  // An import in a body makes its name local to all of that body, and binds it only on its own branch.
  const importing = changes.filter(({ imports }) => imports?.length);
  const names = importing.flatMap(({ imports = [] }) => imports.flatMap(editing.importedNames));
  const firstMention = (name: string): string | undefined =>
    lines.slice(0, line - 1).find((one) => mentions(one, name));
  const isSafe = names
    .map(firstMention)
    .every((one) => one === undefined || (editing.isImport(one) && /^\s/.test(one)));
  return editing.hasLocalImports && importing.length === 1 && isSafe ? [line] : [];
}

function areUsable(edits: readonly TextEdit[], released: number): boolean {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  return sorted.every(({ start }, index) => start >= (sorted[index - 1]?.end ?? released));
}

/**
 * The violations of `after` that `before` does not have, warnings too. Lines move, so each is known by its words.
 * A departure from a convention does not count, since it is repaired afterwards, and must never cause a rejection.
 */
export function addedViolations(before: CodeBlock, after: CodeBlock): Violation[] {
  const keyOf = ({ rule, message }: Violation): string => `${rule} ${message.replace(/\d+/g, "")}`;
  const known = before.verdict.violations.map(keyOf);
  // Nothing past a syntax error was judged, so what now shows in the old lines was there all along.
  const unjudged = isBroken(before) ? new Set(splitLines(before.code)) : undefined;
  return after.verdict.violations.filter((violation) => {
    const index = known.indexOf(keyOf(violation));
    if (index >= 0) known.splice(index, 1);
    return index < 0 && !departureOf(violation) && !unjudged?.has(violation.source);
  });
}

/** Tells why a repair of these violations must not be trusted, or nothing if it can be. The model may be told this. */
export function objectionTo(
  before: CodeBlock,
  after: CodeBlock,
  repaired: readonly Violation[],
  { editing, subject }: Target,
): string | undefined {
  const [added] = addedViolations(before, after);
  if (added) return `it causes another error: ${added.message}`;
  if (!isBroken(before) && isBroken(after)) return "it does not parse";
  const rules = new Set(repaired.map(({ rule }) => rule));
  const count = ({ verdict }: CodeBlock): number =>
    countSameDepartures(verdict.violations, repaired) +
    verdict.violations.filter((one) => isBlocking(one) && !departureOf(one) && rules.has(one.rule)).length;
  const errorLine = ({ verdict }: CodeBlock): string | undefined =>
    verdict.violations.find(({ rule }) => rule === VALID_SYNTAX.id)?.source;
  const showsNextError =
    isBroken(before) &&
    splitLines(before.code).includes(errorLine(after) ?? "\n") &&
    errorLine(after) !== errorLine(before);
  if (count(after) >= count(before) && !showsNextError) return "the error is still there";
  const kept = editing.signatures(after.code);
  const changed = kept && editing.signatures(before.code)?.find((signature) => !kept.includes(signature));
  if (changed) return `it does not keep the names in ${changed}`;
  const [rebound, lost] = [
    reboundName(before.code, after.code, editing),
    lostName(before.code, after.code, subject.later),
  ];
  if (rebound) return `its import hides the '${rebound}' that the code already has`;
  return lost ? `later code needs the name '${lost}'` : editing.damageDone?.(before.code, after.code);
}

function isBroken({ verdict }: CodeBlock): boolean {
  return verdict.violations.some(({ rule }) => rule === VALID_SYNTAX.id);
}
