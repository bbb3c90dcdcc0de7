import type { Source, Span } from "../../source.js";
import { isDocstring } from "../shapes.js";
import { prefixOf, quotingAt } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";

/** The span is that of the text between the quotes. */
export interface Docstring extends Span {
  text: string;
  quote: string;
  indentation: string;
}

/** Gives a docstring only if its layout is free to change: it is in triple quotes, and it starts its line. */
export function docstringOf(statement: PythonStatement, source: Source): Docstring | undefined {
  const node = isDocstring(statement) ? statement.node.child(0) : undefined;
  if (node?.kind !== "String") return undefined;
  const prefix = prefixOf(node.value).length;
  const { quote } = quotingAt(node.value, prefix, "");
  const { line, column } = source.position(node.start);
  const indentation = source.lines[line - 1]?.slice(0, column - 1) ?? "";
  if (quote.length === 1 || indentation.trim() !== "") return undefined;
  return {
    start: node.start + prefix + 3,
    end: node.end - 3,
    text: node.value.slice(prefix + 3, -3),
    quote,
    indentation,
  };
}
