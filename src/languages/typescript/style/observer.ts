import type { Node } from "@babel/types";
import { Chain } from "../../chain.js";
import { compound } from "../../compound.js";
import type { StyleSink } from "../../language.js";
import { lengthOf } from "../../naming.js";
import { commentStyle, sentenceForm, textForm } from "../../prose-style.js";
import type { Source } from "../../source.js";
import { IDIOMS, IDIOMS_BY_TYPE } from "../idioms/index.js";
import { isFunction } from "../shapes.js";
import type { Observer, Placed, ScriptStatement } from "../syntax/statement.js";
import { nodeLayout, statementLayout } from "./layout.js";
import { nodeState, plainState, wordFor } from "./states.js";

const OF_STATEMENTS = IDIOMS.filter(({ of }) => of);

/** Sends each statement's idioms and transitions to `sink`. Training and scoring both read code through this. */
export function observeStyle(sink: StyleSink, source: Source): Observer {
  const chain = new Chain(sink);
  const lineComment = commentStyle(sink);
  let outermost: ScriptStatement | undefined;

  return {
    statement(statement) {
      const { node, opens, parent, start } = statement;
      if (opens && isFunction(opens.node) && !outermost) {
        outermost = statement;
        sink.boundary();
      }
      const idioms = OF_STATEMENTS.filter(({ of }) => of?.(statement));
      for (const { name } of idioms) sink.idiom(name, statement);
      chain.step(idioms[0]?.name ?? plainState(statement), statement.depth, start);
      const word = node.type === "VariableDeclaration" ? node.kind.replace(" ", "-") : wordFor(node.type);
      if (!statement.continues)
        sink.syntax(word, compound(wordFor(parent?.opens?.node.type ?? "Program"), "body"), "", "", start);
      if (opens && isFunction(opens.node)) functionStyle(opens.node, start, sink);
      for (const placed of statement.nodes) nodeStyle(placed, source, sink);
      statementLayout(statement, source, sink);
    },
    visit(placed) {
      for (const { name, matches } of IDIOMS_BY_TYPE.get(placed.node.type) ?? [])
        if (matches?.(placed) ?? true) sink.idiom(name, placed);
    },
    close(header) {
      if (header !== outermost) return;
      outermost = undefined;
      sink.boundary();
    },
    comment({ text, start, block }) {
      const { line, column } = source.position(start);
      sink.syntax(!block ? "line" : text.startsWith("*") ? "doc" : "block", "comment.kind", "", "", start);
      if (!block) return lineComment(text, line, source.lines[line - 1]?.slice(0, column - 1).trim() === "", start);
      const size = text.includes("\n") ? "long" : "one-line";
      sink.syntax(sentenceForm(/[^\s*].*/.exec(text)?.[0].trim() ?? ""), "comment.summary", size, "", start);
      sink.syntax(
        /@param \{/.test(text) ? "typed" : /@\w/.test(text) ? "tags" : "none",
        "comment.tags",
        size,
        "",
        start,
      );
    },
  };
}

/** A node's context is its slot in its parent, and the sibling before it. */
function nodeStyle(placed: Placed, source: Source, sink: StyleSink): void {
  const { node, parent, key, before, start } = placed;
  const slot = compound(wordFor(parent.type), key);
  sink.syntax(nodeState(node), slot, before ? nodeState(before) : "", "", start);
  if (node.type === "StringLiteral") {
    if (parent.type !== "JSXAttribute")
      sink.syntax(String(node.extra?.raw).startsWith('"') ? "double" : "single", "string.quotes", "", "", start);
    sink.syntax(textForm(node.value), "string.content", slot, "", start);
  } else if (node.type === "Identifier" && (key === "id" || key === "params")) {
    sink.syntax(lengthOf(node.name), "name.length", key, "", start);
    sink.syntax(node.typeAnnotation ? "annotated" : "bare", "name.annotation", slot, "", start);
  }
  nodeLayout(placed, source, sink);
}

function functionStyle(node: Node, at: number, sink: StyleSink): void {
  const word = wordFor(node.type);
  sink.syntax(Reflect.get(node, "async") ? compound("async", word) : word, "function.form", "", "", at);
  sink.syntax(Reflect.get(node, "returnType") ? "annotated" : "bare", "function.annotation", word, "", at);
  if (node.type === "ClassMethod") sink.syntax(node.accessibility ?? "none", "method.access", "", "", at);
}
