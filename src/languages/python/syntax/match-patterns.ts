import type { Cursor } from "./cursor.js";
import { atom } from "./expressions.js";
import { fail } from "./fault.js";
import { asTarget } from "./targets.js";
import { flatten, type Node } from "./tree.js";

/** The pattern of a `case`. */
export function casePattern(cursor: Cursor): Node {
  const start = cursor.token.start;
  const items = [item(cursor)];
  const isSequence = cursor.at(",");
  while (cursor.accept(",") && !cursor.at(":") && !cursor.at("if")) items.push(item(cursor));
  const node = isSequence ? sequence(cursor, start, items) : alone(items);
  captures(node);
  return node;
}

/** Whether the pattern matches everything, so that nothing may follow it. */
export function isIrrefutable(node: Node): boolean {
  if (node.value === "as") return isIrrefutable(node.child(0));
  if (node.value === "or") return isIrrefutable(node.child(-1));
  return node.value === "capture" || node.value === "wildcard";
}

function alone(items: readonly Node[]): Node {
  const only = items[0] as Node;
  return only.kind === "Starred" ? fail("a starred pattern belongs in a sequence", only) : only;
}

function sequence(cursor: Cursor, start: number, items: Node[]): Node {
  const second = items.filter((node) => node.kind === "Starred")[1];
  if (second) fail("more than one starred name in a sequence pattern", second);
  return cursor.node("Pattern", start, items, "sequence");
}

function item(cursor: Cursor): Node {
  return cursor.at("*") ? cursor.node("Starred", cursor.next().start, [capture(cursor)]) : pattern(cursor);
}

function capture(cursor: Cursor): Node {
  const name = cursor.name();
  if (name.value === "_") return cursor.node("Pattern", name.start, [], "wildcard");
  return cursor.node("Pattern", name.start, [asTarget(name)], "capture");
}

function namedCapture(cursor: Cursor): Node {
  const node = capture(cursor);
  return node.value === "wildcard" ? fail("cannot use '_' as a target", node) : node;
}

function pattern(cursor: Cursor): Node {
  const start = cursor.token.start;
  let node = closed(cursor);
  if (cursor.at("|")) {
    const options = [node];
    while (cursor.accept("|")) options.push(closed(cursor));
    const early = options.slice(0, -1).find(isIrrefutable);
    if (early) fail("this pattern makes the remaining ones unreachable", early);
    node = cursor.node("Pattern", start, options, "or");
  }
  return cursor.accept("as") ? cursor.node("Pattern", start, [node, namedCapture(cursor)], "as") : node;
}

function closed(cursor: Cursor): Node {
  const start = cursor.token.start;
  if (cursor.accept("[")) return sequence(cursor, start, cursor.list("]", item));
  if (cursor.accept("{")) return mapping(cursor, start);
  if (cursor.accept("(")) {
    const first = cursor.at(")") ? [] : [item(cursor)];
    return first[0] && cursor.accept(")") ? alone(first) : sequence(cursor, start, cursor.list(")", item, first));
  }
  if (cursor.at("name") && cursor.peek().kind !== "." && cursor.peek().kind !== "(") return capture(cursor);
  const named = cursor.at("name");
  const head = value(cursor);
  if (!named || !cursor.accept("(")) return cursor.node("Pattern", start, [head], "value");
  const parts = cursor.list(")", classArgument);
  const keywords = new Set<string>();
  for (const part of parts) {
    if (part.kind === "Keyword" ? keywords.has(part.value) : keywords.size > 0) fail("misplaced pattern", part);
    if (part.kind === "Keyword") keywords.add(part.value);
  }
  return cursor.node("Pattern", start, [head, ...parts], "class");
}

function classArgument(cursor: Cursor): Node {
  if (cursor.peek().kind !== "=") return pattern(cursor);
  const name = cursor.name();
  cursor.next();
  return cursor.node("Keyword", name.start, [pattern(cursor)], name.value);
}

function mapping(cursor: Cursor, start: number): Node {
  const keys = new Set<string>();
  const entries = cursor.list("}", () => {
    const from = cursor.token.start;
    if (cursor.accept("**")) return cursor.node("DoubleStarred", from, [namedCapture(cursor)]);
    const key = value(cursor);
    if (key.kind === "Name" || (key.children.length === 0 && keys.has(key.value))) fail("invalid or repeated key", key);
    if (key.children.length === 0) keys.add(key.value);
    cursor.expect(":");
    return cursor.node("Pair", from, [key, pattern(cursor)]);
  });
  const early = entries.slice(0, -1).find((entry) => entry.kind === "DoubleStarred");
  if (early) fail("'**' must come last in a mapping pattern", early);
  return cursor.node("Pattern", start, entries, "mapping");
}

/** A literal or a dotted name. */
function value(cursor: Cursor): Node {
  const { start, kind } = cursor.token;
  if (kind === "name") {
    let node = cursor.name();
    while (cursor.accept(".")) node = cursor.node("Attribute", start, [node], cursor.name().value);
    return node;
  }
  if (kind === "-" || kind === "+" || kind === "number") return number(cursor);
  if (!["string", "None", "True", "False"].includes(kind)) cursor.unexpected("a pattern");
  const literal = atom(cursor);
  return literal.find("FString") ? fail("a pattern cannot hold an f-string", literal) : literal;
}

function number(cursor: Cursor): Node {
  const start = cursor.token.start;
  const digits = (): Node => (cursor.at("number") ? cursor.leaf("Number") : cursor.unexpected("a number"));
  const sign = cursor.at("-") || cursor.at("+") ? cursor.next().kind : undefined;
  const real = sign ? cursor.node("Unary", start, [digits()], sign) : digits();
  if (!cursor.at("+") && !cursor.at("-")) return real;
  const operator = cursor.next().kind;
  const node = cursor.node("Binary", start, [real, digits()], operator);
  const imaginary = flatten(node).filter((part) => /j$/i.test(part.value));
  return imaginary.length === 1 && imaginary[0] === node.child(1) ? node : fail("expected a complex number", node);
}

/** The names that a pattern binds: each once, and the same ones in every alternative. */
function captures(node: Node): string[] {
  if (node.access === "store") return [node.value];
  const parts = node.children.map(captures);
  if (node.kind === "Pattern" && node.value === "or") {
    if (new Set(parts.map((names) => names.toSorted().join())).size > 1)
      fail("alternatives bind different names", node);
    return parts[0] ?? [];
  }
  const names = parts.flat();
  return new Set(names).size < names.length ? fail("a name is bound twice in the pattern", node) : names;
}
