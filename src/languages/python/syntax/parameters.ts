import type { Cursor } from "./cursor.js";
import { fail } from "./fault.js";
import type { Node } from "./tree.js";

/** How the parts of a parameter are parsed: a `def`, a `lambda` and a list of type parameters differ. */
export interface ParameterGrammar {
  annotation?(cursor: Cursor, starred: boolean): Node;
  value(cursor: Cursor): Node;
}

export function parameter(cursor: Cursor, grammar: ParameterGrammar): Node {
  const { start, kind } = cursor.token;
  if (kind === "/" || (kind === "*" && cursor.peek().kind !== "name")) return cursor.leaf("Marker");
  const starred = cursor.accept("*") || cursor.accept("**");
  const name = cursor.name();
  const parts: Node[] = [];
  if (grammar.annotation && cursor.accept(":")) {
    parts.push(cursor.node("Annotation", cursor.token.start, [grammar.annotation(cursor, kind === "*")]));
  }
  if (cursor.accept("=")) parts.push(cursor.node("Default", cursor.token.start, [grammar.value(cursor)]));
  const node = cursor.node("Parameter", name.start, parts, name.value);
  return starred ? cursor.node(kind === "*" ? "Starred" : "DoubleStarred", start, [node]) : node;
}

/** Takes a function's parameters and the `closer` after them. */
export function parameters(cursor: Cursor, closer: string, grammar: ParameterGrammar): Node {
  const start = cursor.token.start;
  const items = cursor.list(closer, () => parameter(cursor, grammar));
  checkOrder(items);
  const node = cursor.node("Parameters", start, items);
  checkDistinct(node);
  return node;
}

/** The `Parameter` nodes of a list, the starred ones included. */
export function namedParameters(list: Node): Node[] {
  return list.children
    .filter((item) => item.kind !== "Marker")
    .map((item) => (item.kind === "Parameter" ? item : item.child(0)));
}

export function checkDistinct(list: Node): void {
  const names = new Set<string>();
  for (const item of namedParameters(list)) {
    if (names.has(item.value)) fail(`duplicate parameter '${item.value}'`, item);
    if (item.value === "__debug__") fail("cannot change __debug__", item);
    names.add(item.value);
  }
}

function checkOrder(items: readonly Node[]): void {
  let [slash, star, defaults] = [false, false, false];
  for (const [index, item] of items.entries()) {
    if (items[index - 1]?.kind === "DoubleStarred") fail("no parameter can follow a '**' parameter", item);
    if (item.kind === "Parameter") {
      if (item.find("Default")) defaults = true;
      else if (defaults && !star) fail("a parameter without a default follows one with a default", item);
    } else if (item.value === "/") {
      if (slash || star || index === 0) fail("'/' is misplaced", item);
      slash = true;
    } else if (item.children[0]?.find("Default")) {
      fail("a starred parameter cannot have a default", item);
    } else if (item.kind !== "DoubleStarred") {
      if (star) fail("'*' may appear only once", item);
      if (item.kind === "Marker" && items[index + 1]?.kind !== "Parameter") fail("a name must follow a bare '*'", item);
      star = true;
    }
  }
}
