import type { Language } from "../languages/language.js";
import { indentationOf, splitLines } from "../languages/source.js";
import { Inspection } from "./inspection.js";
import { needsWholeCode, type RuleSet, VALID_SYNTAX } from "./rule.js";
import type { Violation } from "./verdict.js";

/** The rules that a few lines can break whatever surrounds them. */
export function rulesForFragments(ruleSet: RuleSet): RuleSet {
  return { ...ruleSet, rules: ruleSet.rules.filter(({ check }) => !needsWholeCode(check) && !check.needsContext) };
}

/** A bracket that stays open for longer is taken to close outside the fragment. */
const LONGEST_STATEMENT = 200;

/**
 * Judges text from the middle of a file, which may start or end inside a statement. Where it does not parse, reading
 * starts afresh, and what can be made out of a broken line is still judged.
 */
export function checkFragment(
  text: string,
  language: Language,
  ruleSet: RuleSet,
  filename: string | undefined,
): Violation[] {
  const lines = splitLines(text);
  const found = new Map<string, Violation>();
  const inspect = (start: number, onLine: (line: number) => void, onError: () => void): Inspection => {
    const leadIn = language.leadIn(lines[start] as string);
    const from = leadIn ? start - 1 : start;
    const inspection: Inspection = new Inspection(language, ruleSet, {
      filename,
      snippet: true,
      fragment: true,
      wholeFile: false,
      log: undefined,
      onStatement: ({ end }) => onLine(from + inspection.reader.source.position(end).line),
      onViolation({ violation }) {
        const shifted = { ...violation, line: violation.line + from, endLine: violation.endLine + from };
        if (violation.rule === VALID_SYNTAX.id) onError();
        else if (shifted.line > start) found.set([shifted.rule, shifted.line, shifted.message].join(), shifted);
      },
    });
    if (leadIn) inspection.read([indentationOf(lines[start] as string) + leadIn]);
    return inspection;
  };

  for (let from = 0; from < lines.length; ) {
    const state = { next: from, broken: false };
    const inspection = inspect(
      from,
      (line) => Object.assign(state, { next: line }),
      () => Object.assign(state, { broken: true }),
    );
    let read = from;
    while (read < lines.length && !state.broken && read - state.next < LONGEST_STATEMENT)
      inspection.read([lines[read++] as string]);
    if (read === lines.length && !state.broken) inspection.cutOff("");
    if (state.next === from)
      inspect(
        from,
        () => {},
        () => {},
      ).cutOff(lines[from] as string);
    from = Math.max(state.next, from + 1);
  }
  return [...found.values()].sort((a, b) => a.line - b.line);
}

/** Runs the rules that otherwise wait for whole code, such as queries and plugins, as far as they can judge a fragment. */
export async function checkFragmentAsPart(
  text: string,
  language: Language,
  ruleSet: RuleSet,
  filename: string | undefined,
): Promise<Violation[]> {
  const rules = ruleSet.rules.filter(({ check }) => check.runOnPart);
  if (rules.length === 0 || text.trim() === "") return [];
  const options = { filename, snippet: true, fragment: true, wholeFile: false, log: undefined };
  const inspection = new Inspection(language, { ...ruleSet, rules }, options);
  inspection.read(splitLines(text));
  return (await inspection.cutOff("")).violations.filter(({ rule }) => rule !== VALID_SYNTAX.id);
}
