import { tells } from "../telling-line.js";
import { PythonReader } from "./reader.js";
import type { PythonStatement } from "./syntax/statement.js";
import type { Kind } from "./syntax/tree.js";
import { UNMISTAKABLE } from "./unmistakable.js";

export function opensPython(line: string): boolean | undefined {
  const text = line.trim();
  // Other languages import too, so an import alone waits for the rest of the block.
  if (tells(UNMISTAKABLE, text)) return text.startsWith("import ") ? undefined : true;
  return text === "" || text.startsWith("#") ? undefined : false;
}

/** Data, formulas and most commands can parse as Python, but they hold none of these. */
const ACTIONS: ReadonlySet<Kind> = new Set<Kind>([
  "Call",
  "Import",
  "ImportFrom",
  "Def",
  "Class",
  "For",
  "If",
  "While",
  "With",
  "Try",
]);

export function acts(nodes: PythonStatement["nodes"]): boolean {
  const assigns = nodes[0]?.kind === "Assign";
  return nodes.some(({ kind }) => ACTIONS.has(kind) || (assigns && kind === "String"));
}

/** Lines of the other languages that write `import x`. */
const FOREIGN =
  /^\s*(?:func|fun|fn|let|var|val|const|end|package|public|object|struct|module)\b(?! *[=.(,:[])|::|^#!(?!.*python)|^main = do/;

/** Python is what parses and does something, or is broken but holds lines that only Python would. */
export function recognizesPython(lines: readonly string[]): boolean {
  let [valid, active] = [true, false];
  const reader = new PythonReader({
    snippet: true,
    onStatement: (statement) => {
      active ||= acts((statement as PythonStatement).nodes);
    },
    onSyntaxError: () => {
      valid = false;
    },
  });
  for (const line of lines) reader.line(line);
  reader.end();
  if (valid) return active && !lines.every((line) => /^\s*$|;\s*$/.test(line));
  if (/^\s*(?:Traceback|File "|\$ )/.test(lines[0] ?? "")) return false;
  const foreign = lines.some((line) => FOREIGN.test(line));
  return !foreign && lines.some((line) => !/^\s/.test(line) && tells(UNMISTAKABLE, line));
}
