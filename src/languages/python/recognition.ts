import { PythonReader } from "./reader.js";
import type { PythonStatement } from "./syntax/statement.js";
import type { Kind } from "./syntax/tree.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const MODULE = String.raw`[\w.]+(?: as \w+)?`;

/** A line that only Python would write. */
export const UNMISTAKABLE = new RegExp(
  [
    String.raw`(?:async )?def ${NAME}(?:\[.*\])? ?\((?:.*(?::|[,(])\s*(?:#.*)?$|.*\) ?(?:->.*)?: .*|\s*$)`,
    String.raw`class ${NAME}(?:\(.*\))?:\s*(?:#.*)?$`,
    String.raw`import ${MODULE}(?:, ?${MODULE})*\s*(?:#.*)?$`,
    String.raw`from [\w.]+ import [\w(*]`,
    "if __name__ ==",
    "#!.*python",
    ">>> ",
  ]
    .map((form) => `^${form}`)
    .join("|"),
  "u",
);

/** Longer lines are data, and would make the patterns here slow. */
export const LONGEST_TELLING_LINE = 500;

export function opensPython(line: string): boolean | undefined {
  const text = line.trim();
  // Other languages import too, so an import alone waits for the rest of the block.
  if (text.length < LONGEST_TELLING_LINE && UNMISTAKABLE.test(text))
    return text.startsWith("import ") ? undefined : true;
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
  const foreign = lines.some((line) => /^\s*(?:func|let|var|const|end|package|public|fn)\b(?! *[=.(,])|::/.test(line));
  return (
    !foreign && lines.some((line) => line.length < LONGEST_TELLING_LINE && !/^\s/.test(line) && UNMISTAKABLE.test(line))
  );
}
