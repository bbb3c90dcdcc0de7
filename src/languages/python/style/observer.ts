import { Chain } from "../../chain.js";
import { compound } from "../../compound.js";
import type { StyleSink } from "../../language.js";
import { lineStyle } from "../../line-style.js";
import { lengthOf, namingOf } from "../../naming.js";
import { commentStyle } from "../../prose-style.js";
import type { Source } from "../../source.js";
import type { Observer } from "../facts/fact.js";
import { IDIOMS_BY_KIND } from "../idioms/index.js";
import { isDocstring } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { layoutStyle } from "./layout.js";
import { nodeState, plainState, wordFor } from "./states.js";
import { docstringStyle, stringStyle } from "./text.js";

/** Sends each statement's idioms and transitions to `sink`. Training and scoring both read code through this. */
export function observeStyle(sink: StyleSink, source: Source): Observer {
  const chain = new Chain(sink);
  const comment = commentStyle(sink);
  let lastTokens: unknown;
  let outermost: PythonStatement | undefined;

  return {
    statement(statement) {
      const { node, parent, tokens } = statement;
      if (node.kind === "Def" && !outermost) {
        outermost = statement;
        sink.boundary();
      }
      chain.step(findIdioms(statement, sink) ?? plainState(statement), statement.depth, statement.start);
      if (statement.index === 0 && parent?.node.kind === "Def") {
        sink.syntax(
          isDocstring(statement) ? "documented" : "bare",
          "def.docstring",
          namingOf(parent.node.value),
          "",
          parent.node.start,
        );
      }
      if (isDocstring(statement)) {
        const text = node.child(0);
        docstringStyle(text.kind === "Joined" ? text.child(0) : text, sink);
      } else {
        walk(node, compound(parent ? wordFor(parent.node.kind) : "module", "body"), "", "", sink);
      }
      if (tokens === lastTokens) {
        sink.syntax("same-line", "layout.above", wordFor(node.kind), "", statement.start);
      } else {
        lineStyle(statement, wordFor(node.kind), source, sink);
        layoutStyle(tokens, sink);
      }
      lastTokens = tokens;
    },
    close(header) {
      if (header !== outermost) return;
      outermost = undefined;
      sink.boundary();
    },
    comment: ({ text, start, ownLine }) => comment(text.slice(1), source.lines.length, ownLine, start),
  };
}

/** Returns the idiom that is the statement's state: one of the statement itself, or else of its value. */
function findIdioms(statement: PythonStatement, sink: StyleSink): string | undefined {
  const { node: root } = statement;
  const value = root.kind === "Expression" || root.kind === "Assign" ? root.child(-1) : undefined;
  let state: string | undefined;
  for (const node of statement.nodes) {
    const idioms = IDIOMS_BY_KIND.get(node.kind);
    if (!idioms) continue;
    for (const idiom of idioms) {
      if (idiom.matches && !idiom.matches(node, statement)) continue;
      sink.idiom(idiom.name, node);
      if (node === root || node === value) state ??= idiom.name;
    }
  }
  return state;
}

/** A node's context is its slot in its parent, the sibling or parent before it, and its parent's slot. Returns its state. */
function walk(node: Node, slot: string, second: string, third: string, sink: StyleSink): string {
  const state = nodeState(node);
  const { kind, children, start } = node;
  sink.syntax(state, slot, second, third, start);
  if (kind === "String" || kind === "FString") stringStyle(node, slot, sink);
  else if (kind === "Def" || (kind === "Name" && node.access === "store"))
    sink.syntax(lengthOf(node.value), "name.length", kind, "", start);
  else if (kind === "Parameter")
    sink.syntax(
      node.find("Annotation") ? "annotated" : "bare",
      node.value === "self" || node.value === "cls" ? "self.annotation" : "parameter.annotation",
      "",
      "",
      start,
    );
  if (kind === "Def") {
    sink.syntax(node.find("Annotation") ? "annotated" : "bare", "def.annotation", "", "", start);
    sink.syntax(namingOf(node.value), "def.naming", "", "", start);
  }
  if (node.parenthesized) sink.syntax(wordFor(kind), "layout.parentheses", slot, "", start);

  const word = wordFor(kind);
  let before = state;
  for (let index = 0; index < children.length; index++) {
    before = walk(children[index] as Node, compound(word, Math.min(index, 2)), before, slot, sink);
  }
  return state;
}
