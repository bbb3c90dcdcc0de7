import type { Editing } from "../../editing.js";
import { splitLines } from "../../source.js";
import { commandLineAsProgram } from "../../unsafe/command-line.js";
import { isDocstring } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { Node } from "../syntax/tree.js";
import { headerWithBlanks, withAnnotations } from "./annotations.js";
import { docstringFrom, withDocstring } from "./docstrings.js";
import { importedNames } from "./import-lines.js";
import { unguardedNone } from "./none-defaults.js";
import { parseForEditing } from "./parsed.js";

export const pythonEditing: Editing = {
  isImport: (line) => /^\s*(?:import [\w.]|from [\w.]+ import )[^;]*$/.test(line) && !/[(\\,]\s*$/.test(line),
  isDefinition: (line) => /^\s*(?:async def|def|class) /.test(line),
  hasLocalImports: true,
  importedNames,
  multilineString: /("""|''')[\s\S]*?\1/g,
  damageDone: (before, after) => unguardedNone(before, after) ?? commandLineAsProgram(before, after),
  linesBeforeImport,
  signatures(code) {
    const { statements, isValid } = parseForEditing(code);
    const headers = statements.map(({ node }) => node).filter(({ kind }) => kind === "Def");
    const names = (header: Node): string[] =>
      namedParameters(header.find("Parameters") as Node).map(({ value }) => value);
    return isValid ? headers.map((header) => `${header.value}(${names(header).join(", ")})`) : undefined;
  },
  withDocstring,
  docstringFrom,
  headerWithBlanks,
  withAnnotations,
};

function linesBeforeImport(code: string): number {
  const { statements, lineOf } = parseForEditing(code);
  const count = statements.findIndex((one) => !isDocstring(one) && !/^Import/.test(one.node.kind));
  const last = (count < 0 ? statements : statements.slice(0, count)).at(-1);
  if (last) return lineOf(last.end);
  // Comments that a blank line sets apart are the file's header. Others belong to the code under them.
  const lines = splitLines(code);
  const comments = lines.findIndex((line) => !line.trimStart().startsWith("#"));
  if (comments > 0 && lines[comments]?.trim() === "") return comments + 1;
  return lines.slice(0, 2).findLastIndex((line) => /^#(?:!|.*coding[:=])/.test(line)) + 1;
}
