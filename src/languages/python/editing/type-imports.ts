import { applyEdits } from "../../apply-changes.js";
import type { TextEdit } from "../../editing.js";
import { splitLines } from "../../source.js";
import { BUILTIN_NAMES } from "../facts/builtin-names.js";
import { fixMissingImports } from "../fixes/missing-imports.js";
import type { PythonStatement } from "../syntax/statement.js";
import { importedNames } from "./import-lines.js";
import type { ParsedPython } from "./parsed.js";

/** An annotation runs with its `def`, so it can use only the names that the code has had by then. */
export function namesBefore(header: PythonStatement, { statements, textOf }: ParsedPython): Set<string> {
  const names = new Set(BUILTIN_NAMES);
  for (const { node, nodes, start } of statements) {
    if (start >= header.start) break;
    if (node.kind === "Import" || node.kind === "ImportFrom")
      for (const word of textOf(node).match(/\*|\w+/g) ?? []) names.add(word);
    for (const { kind, value } of nodes) if (kind === "Name" || kind === "Class") names.add(value);
  }
  return names;
}

/**
 * The imports for names that new annotations bring in: a standard one if the name has one, and else the reply's own. It
 * gives nothing if a name has neither. No rule in force may be there to notice that.
 */
export function importsForTypes(
  names: readonly string[],
  code: string,
  edits: readonly TextEdit[],
  reply: string,
): string[] | undefined {
  if (names.length === 0) return [];
  const edited = applyEdits(code, edits);
  const faults = names.map((name) => ({ start: edited.indexOf(name), end: edited.indexOf(name) + name.length }));
  const fixes = fixMissingImports({ code: edited, filename: undefined, faults });
  const others = names.filter((_, index) => !fixes.some((fix) => fix.faults.some((fault) => fault === faults[index])));
  const own = others.map((name) => splitLines(reply).find((line) => importedNames(line).includes(name)));
  if (own.includes(undefined)) return undefined;
  return [...fixes.flatMap(({ change }) => change.imports ?? []), ...own.map((line) => String(line).trim())];
}
