import type { Choice } from "../../conventions.js";
import type { ReadOptions } from "../../language.js";
import type { Source } from "../../source.js";
import type { Observer } from "../facts/fact.js";
import type { Names } from "../syntax/names.js";
import { annotations } from "./annotations.js";
import { comprehensions } from "./comprehensions.js";
import { isTestFile } from "./definitions.js";
import { docstringLayout } from "./docstring-layout.js";
import { docstringPresence } from "./docstring-presence.js";
import type { Finder, FinderContext } from "./finder.js";
import { formatting } from "./formatting.js";
import { libraries } from "./libraries.js";
import { naming } from "./naming.js";
import { quotes } from "./quotes.js";
import { docstringSections } from "./sections/index.js";
import { unions } from "./unions.js";

const FINDERS: readonly Finder[] = [
  quotes,
  docstringPresence,
  docstringLayout,
  docstringSections,
  annotations,
  unions,
  formatting,
  naming,
  comprehensions,
  libraries,
];

export const CHOICES: readonly Choice[] = FINDERS.flatMap(({ choices }) => choices);

/** Gives no observers unless the uses are asked for. A stub file has no choice about its types or its docstrings. */
export function observeChoices(options: ReadOptions, source: Source, names: Names): Observer[] {
  const { onUse: use, fragment, excerpt, filename } = options;
  if (!use || filename?.endsWith(".pyi")) return [];
  const isPartial = Boolean(fragment || excerpt);
  const context: FinderContext = {
    source,
    names,
    isPartial,
    isFragment: fragment === true,
    isTestFile: isTestFile(filename),
    use,
  };
  return FINDERS.map((finder) => finder.observe(context));
}
