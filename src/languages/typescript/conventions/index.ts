import type { Choice } from "../../conventions.js";
import type { ReadOptions } from "../../language.js";
import type { Source } from "../../source.js";
import { scriptOf } from "../fixes/script.js";
import type { Observer } from "../syntax/statement.js";
import { indentation } from "./indentation.js";
import { jsxQuotes, quotes } from "./quotes.js";
import { memberSeparators, semicolons } from "./semicolons.js";
import { type ScriptChoice, Tree } from "./tree.js";

const CHOICES: readonly ScriptChoice[] = [quotes, jsxQuotes, semicolons, memberSeparators, indentation];
const UNTYPED_CHOICES = CHOICES.filter(({ needsTypes }) => !needsTypes);

export function choicesOf(typed: boolean): readonly Choice[] {
  return typed ? CHOICES : UNTYPED_CHOICES;
}

/** Sends each use of a choice to `options.onUse`, once all of the code has been read. */
export function observeUses(typed: boolean, source: Source, options: ReadOptions): Observer {
  return {
    program(file) {
      const tree = new Tree(scriptOf(source.text, file, typed, options.filename), options);
      for (const { id, find } of typed ? CHOICES : UNTYPED_CHOICES)
        for (const use of find(tree)) options.onUse?.({ choice: id, ...use });
    },
  };
}
