import type { Node } from "@babel/types";
import { ElisionFinder } from "../../elision/finder.js";
import type { Source, Span } from "../../source.js";
import { type Fact, spanOf } from "./fact.js";

/** Only so much of a line is looked at, since minified code has very long ones. */
const NEARBY = 200;

export const elidedCode: Fact = (report, source) => {
  const finder = new ElisionFinder(source, report);
  return {
    comment(comment) {
      if (comment.block && comment.text.startsWith("*")) finder.documentation(comment, comment.text);
      else finder.comment(comment, comment.text, standsForStatements(comment, source));
    },
    statement(statement) {
      finder.code(statement.end);
      const text = bareString(statement.node);
      if (text !== undefined) finder.string(spanOf(statement), text);
    },
    visit({ node, start }) {
      // Between tags it is text, though it was meant as a comment.
      const meant = node.type === "JSXText" && /(?<!:)\/\/(.*)/.exec(node.value);
      if (!meant) return;
      finder.string({ start: start + meant.index, end: start + meant.index + meant[0].length }, meant[1] as string);
    },
    end: () => finder.end(),
    pending: () => finder.pending(),
  };
};

/** Whether a comment has a line of a body to itself, or is all that a body's or a JSX child's braces hold. */
function standsForStatements(comment: Span, source: Source): boolean {
  const { line, column } = source.position(comment.start);
  const own = source.lines[line - 1] ?? "";
  const end = column - 1 + comment.end - comment.start;
  const before = own.slice(Math.max(0, column - NEARBY), column - 1).replace(/\s/g, "");
  const after = own.slice(end, end + NEARBY).trim();
  if (before !== "" || after !== "") return after.startsWith("}") && /(?:^|[)>])\{$/.test(before);
  return !/(?:[,[(]|[=:(] ?\{)$/.test((source.lines[line - 2] ?? "").trimEnd().slice(-3));
}

function bareString(node: Node): string | undefined {
  if (node.type === "Directive") return node.value.value;
  const value = node.type === "ExpressionStatement" ? node.expression : undefined;
  if (value?.type === "TemplateLiteral" && value.expressions.length === 0) return value.quasis[0]?.value.raw;
  return value?.type === "StringLiteral" ? value.value : undefined;
}
