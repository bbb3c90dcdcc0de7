import { compound } from "../../compound.js";
import type { StyleSink } from "../../language.js";
import { lineStyle } from "../../line-style.js";
import { indentationOf, type Source } from "../../source.js";
import { isFunction } from "../shapes.js";
import type { Placed, ScriptStatement } from "../syntax/statement.js";
import { wordFor } from "./states.js";

const TAKES_SEMICOLON =
  /^(?:Expression|Return|Throw|Break|Continue)Statement$|^(?:Variable|Import)Declaration$|^ClassProperty$/;
const TAKES_BRACES = /^(?:If|For(?:In|Of)?|While)Statement$/;
const LISTS = /^(?:(?:Object|Array)(?:Expression|Pattern)|(?:Call|New)Expression)$/;

/** How a statement is indented, ended and braced. */
export function statementLayout(statement: ScriptStatement, source: Source, sink: StyleSink): void {
  const { node, opens, parent, start, end, continues } = statement;
  const choose = (state: string, choice: string, detail = ""): void => sink.syntax(state, choice, detail, "", start);
  const lineAt = (offset: number): string => source.lines[source.position(offset).line - 1] ?? "";
  const own = indentationOf(lineAt(start));
  const leads = source.position(start).column === own.length + 1;
  const isDefinition =
    opens !== undefined && opens.node === node && (isFunction(node) || node.type === "ClassDeclaration");
  if (continues) choose(leads ? "own-line" : "same-line", "layout.clause");
  else if (!leads) choose("same-line", "layout.above", wordFor(node.type));
  else lineStyle(statement, isDefinition ? "def" : wordFor(node.type), source, sink);

  const step = parent && leads && !continues ? own.slice(indentationOf(lineAt(parent.end - 1)).length) : "";
  if (step !== "")
    choose(step === "\t" ? "tab" : step === "  " ? "2" : step === "    " ? "4" : "other", "layout.indent");
  if (!opens && TAKES_SEMICOLON.test(node.type))
    choose(source.slice({ start: end - 1, end }) === ";" ? "semicolon" : "none", "layout.semicolon");
  if (opens && TAKES_BRACES.test(opens.node.type)) {
    choose(!opens.braced ? "none" : lineAt(end - 1).trim() === "{" ? "own-line" : "same-line", "layout.braces");
  }
}

/** How a node is spaced and wrapped. One that holds a body may be long, so only its two ends are looked at. */
export function nodeLayout({ node, start, end }: Placed, source: Source, sink: StyleSink): void {
  if (node.extra?.parenthesized) sink.syntax(wordFor(node.type), "layout.parentheses", "", "", start);
  if (node.type === "ArrowFunctionExpression" && node.params.length === 1 && !node.async) {
    sink.syntax(source.slice({ start, end: start + 1 }) === "(" ? "brackets" : "bare", "layout.arrow", "", "", start);
  }
  if (!LISTS.test(node.type)) return;
  const [first, last] = [source.position(start), source.position(end - 1)];
  const closing = source.lines[last.line - 1] ?? "";
  if (first.line !== last.line) {
    const place = closing.slice(0, last.column - 1).trim() === "" ? "own-line" : "same-line";
    sink.syntax(
      compound(place, node.extra?.trailingComma ? "comma" : "bare"),
      "layout.brackets",
      wordFor(node.type),
      "",
      start,
    );
  } else if (node.type.startsWith("Object") && end - start > 2) {
    sink.syntax(closing[first.column] === " " ? "spaced" : "tight", "layout.object", "", "", start);
  }
}
