import type { Choice, Use } from "../../conventions.js";
import type { CodeChange } from "../../editing.js";
import type { ReadOptions } from "../../language.js";
import { indentationOf, type Source, type Span } from "../../source.js";
import type { Reading } from "../excerpt/readings.js";
import { scriptOf } from "../fixes/script.js";
import type { Observer } from "../syntax/statement.js";
import { callbacks, topLevelFunctions } from "./functions.js";
import { indentation } from "./indentation.js";
import { objectTypes } from "./object-types.js";
import { promises } from "./promises.js";
import { jsxQuotes, quotes } from "./quotes.js";
import { memberSeparators, semicolons } from "./semicolons.js";
import { nodePrefix, typedImportExtensions, untypedImportExtensions } from "./specifiers.js";
import { type ScriptChoice, Tree } from "./tree.js";
import { typeImports } from "./type-imports.js";

const CHOICES: readonly ScriptChoice[] = [
  quotes,
  jsxQuotes,
  semicolons,
  memberSeparators,
  indentation,
  topLevelFunctions,
  callbacks,
  objectTypes,
  typeImports,
  typedImportExtensions,
  untypedImportExtensions,
  nodePrefix,
  promises,
];

/** JSON is often shown under a script's label, and has no choices. */
const STARTS_JSON = /^(?:[\s[{]|\/\/.*\n)*"[^"\n]*"\s*:/;

export function choicesOf(typed: boolean): readonly Choice[] {
  return CHOICES.filter(({ onlyIn }) => onlyIn !== (typed ? "javascript" : "typescript"));
}

/** Sends each use of a choice to `options.onUse`, once all of the code has been read. */
export function observeUses(typed: boolean, source: Source, options: ReadOptions): Observer {
  const usesIn = (tree: Tree): Use[] =>
    (choicesOf(typed) as ScriptChoice[]).flatMap(({ id, find }) => find(tree).map((use) => ({ choice: id, ...use })));
  let isRead = false;

  function readPiece({ piece, before, after, file }: Reading): void {
    const written = source.slice({ start: piece.start, end: piece.start + piece.text.length - 1 });
    if (STARTS_JSON.test(written)) return;
    const script = scriptOf(before + piece.text + after, file, typed, options.filename);
    const tree = new Tree(script, options, `${before}${written}\n${after}`);
    const shift = piece.start - before.length;
    const moved = <Part extends Span>(part: Part): Part => ({
      ...part,
      start: part.start + shift,
      end: part.end + shift,
    });
    const isInside = ({ start, end }: Span): boolean => start >= before.length && end <= before.length + written.length;
    // A hole was overwritten so that the piece would parse, and no edit may touch one.
    const isAsWritten = ({ start, end }: Span): boolean =>
      tree.code.slice(start, end + 1).trim() === tree.written.slice(start, end + 1).trim() ||
      tree.written[start - 1] === "\n";
    const isSound = ({ edits }: CodeChange): boolean => edits.every((edit) => isInside(edit) && isAsWritten(edit));
    for (const { rewrites, ...use } of usesIn(tree)) {
      if (!isInside(use) || tree.text(use) !== tree.written.slice(use.start, use.end)) continue;
      // The first line of the piece shares a line with its surroundings, and so would keep its margin.
      if (use.choice === indentation.id && before !== "" && indentationOf(written) !== "") continue;
      const sound = (way: string): CodeChange[] =>
        (rewrites?.(way) ?? []).filter(isSound).map(({ edits }) => ({ edits: edits.map(moved) }));
      options.onUse?.({ ...moved(use), rewrites: sound });
    }
  }

  return {
    pieces(readings) {
      isRead = true;
      for (const reading of readings) readPiece(reading);
    },
    program(file) {
      if (isRead) return;
      for (const use of usesIn(new Tree(scriptOf(source.text, file, typed, options.filename), options)))
        options.onUse?.(use);
    },
  };
}
