import { groupBy } from "../../../group-by.js";
import type { TextEdit } from "../../editing.js";
import type { FaultFix, Fixer } from "../../fixer.js";
import type { Span } from "../../source.js";
import type { Node } from "../syntax/tree.js";
import type { Mention } from "./mentions.js";
import { faultFinder, type Program, readProgram } from "./program.js";
import { renameChecker } from "./rename-safety.js";
import { wordPicker } from "./variable-words.js";

export const fixOneLetterNames: Fixer = ({ code, faults }) => {
  const program = readProgram(code);
  if (!program) return [];
  const faultAt = faultFinder(program, faults);
  const canRename = renameChecker(program);
  const pickWord = wordPicker(program);
  const fixes: FaultFix[] = [];
  const letters = new Set(faults.map(({ start, end }) => code.slice(start, end)));
  for (const letter of letters) {
    for (const variables of reportedTogether(program.mentions.get(letter) ?? [])) {
      const mentions = variables.flat();
      const fixed = mentions.flatMap(({ node }) => faultAt(node) ?? []);
      if (fixed.length === 0 || !variables.every(canRename)) continue;
      const labels = keepFieldLabels(mentions, program);
      if (!labels) continue;
      const renames = variables.flatMap((variable) => {
        const text = pickWord(variable);
        return variable.map(({ node }) => ({ ...program.locate(node), text }));
      });
      addFix(fixes, fixed, renames, labels);
    }
  }
  return fixes;
};

/**
 * Splits the mentions of one letter into variables, and groups those. The rule reports a letter once in each scope, so
 * that one violation stands for every variable that the scope's statements assign, as in two comprehensions.
 */
function reportedTogether(mentions: readonly Mention[]): Mention[][][] {
  const variables = groupBy(mentions, ({ owner }) => owner);
  const writes = mentions.filter(({ role }) => role === "write");
  const writesIn = groupBy(writes, ({ statement }) => statement.scope);
  const waiting = new Set(writes.map(({ owner }) => owner));
  const groups: Mention[][][] = [];
  for (const first of waiting) {
    const owners = new Set([first]);
    for (const owner of owners) {
      waiting.delete(owner);
      const own = (variables.get(owner) ?? []).filter(({ role }) => role === "write");
      for (const scope of new Set(own.map(({ statement }) => statement.scope)))
        for (const write of writesIn.get(scope) ?? []) owners.add(write.owner);
    }
    groups.push([...owners].map((owner) => variables.get(owner) ?? []));
  }
  return groups;
}

/**
 * `f"{x=}"` prints the name, so it becomes `f"x={item!r}"`, which prints the same. Gives nothing if the label cannot
 * be written as plain text in that string.
 */
function keepFieldLabels(mentions: readonly Mention[], program: Program): TextEdit[] | undefined {
  const edits = new Map<Node, TextEdit[]>();
  for (const { node, statement } of mentions) {
    for (let [inner, field] = [node, node.parent]; field; [inner, field] = [field, field.parent]) {
      if (field.kind !== "Field" || field.child(0) !== inner) continue;
      const { tokens } = statement;
      const index = tokens.findIndex(({ start, kind }) => start >= inner.end && kind !== ")");
      const [before, equals, next] = tokens.slice(index - 1, index + 2);
      if (!before || equals?.kind !== "=" || !next) continue;
      const label = program.textOf({ start: field.start + 1, end: next.start });
      const { start } = program.locate(field);
      const quote = field.parent?.kind === "FString" ? field.parent.value.at(-1) : undefined;
      if (!quote || label.includes(quote) || /[{}\\\n#]/.test(label) || program.code[start - 1] === "\\")
        return undefined;
      edits.set(field, [
        { start, end: start, text: label },
        { ...program.locate({ start: before.end, end: next.start }), text: next.kind === "}" ? "!r" : "" },
      ]);
    }
  }
  return [...edits.values()].flat();
}

/** Two renames in one labelled field, as in `f"{x + y=}"`, need the same edits of it, and so become one fix. */
function addFix(fixes: FaultFix[], faults: readonly Span[], renames: TextEdit[], labels: TextEdit[]): void {
  const isLabel = (edit: TextEdit): boolean => labels.some(({ start }) => start === edit.start);
  const sharing = labels.length === 0 ? [] : fixes.filter(({ change }) => change.edits.some(isLabel));
  for (const fix of sharing) fixes.splice(fixes.indexOf(fix), 1);
  const others = sharing.flatMap(({ change }) => change.edits).filter((edit) => !isLabel(edit));
  fixes.push({
    faults: [...sharing.flatMap((fix) => fix.faults), ...faults],
    change: { edits: [...others, ...labels, ...renames] },
  });
}
