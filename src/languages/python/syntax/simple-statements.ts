import type { Cursor } from "./cursor.js";
import { assignedValue, atExpression, binary, expression, expressions, starredOr } from "./expressions.js";
import { fail } from "./fault.js";
import { checkDistinct, parameter } from "./parameters.js";
import { asSingleTarget, asTarget } from "./targets.js";
import { AUGMENTED_ASSIGNMENTS } from "./tokens.js";
import type { Node } from "./tree.js";

type Rule = (cursor: Cursor, start: number) => Node;

/** Each rule starts after its keyword. */
const BY_KEYWORD: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ["pass", (cursor, start) => cursor.node("Pass", start)],
  ["break", (cursor, start) => cursor.node("Break", start)],
  ["continue", (cursor, start) => cursor.node("Continue", start)],
  ["return", (cursor, start) => cursor.node("Return", start, atExpression(cursor) ? [expressions(cursor)] : [])],
  ["raise", (cursor, start) => cursor.node("Raise", start, atExpression(cursor) ? oneOrTwo(cursor, "from") : [])],
  ["assert", (cursor, start) => cursor.node("Assert", start, oneOrTwo(cursor, ","))],
  ["del", (cursor, start) => cursor.node("Delete", start, [asTarget(expressions(cursor, binary), "delete")])],
  ["global", (cursor, start) => cursor.node("Global", start, separated(cursor, identifier))],
  ["nonlocal", (cursor, start) => cursor.node("Nonlocal", start, separated(cursor, identifier))],
  ["import", (cursor, start) => cursor.node("Import", start, separated(cursor, moduleAlias))],
  ["from", importFrom],
]);

/** Takes statements separated by semicolons, up to the end of the line. */
export function simpleStatements(cursor: Cursor): Node[] {
  const found = [simpleStatement(cursor)];
  while (cursor.accept(";") && !cursor.at("end")) found.push(simpleStatement(cursor));
  if (!cursor.at("end")) cursor.unexpected("the end of the statement");
  return found;
}

function simpleStatement(cursor: Cursor): Node {
  const { kind, start, text } = cursor.token;
  const rule = BY_KEYWORD.get(kind);
  if (rule) return rule(cursor, cursor.next().start);
  if (text === "lazy" && /^(?:import|from)$/.test(cursor.peek().kind)) return lazyImport(cursor, cursor.next().start);
  if (text === "type" && cursor.peek().kind === "name") return typeAlias(cursor, cursor.next().start);

  const first = assignedValue(cursor);
  if (cursor.at("=")) {
    const parts = [first];
    while (cursor.accept("=")) {
      asTarget(parts[parts.length - 1] as Node);
      parts.push(assignedValue(cursor));
    }
    return cursor.node("Assign", start, parts);
  }
  if (cursor.accept(":")) {
    const parts = [asSingleTarget(first), annotation(cursor)];
    if (cursor.accept("=")) parts.push(assignedValue(cursor));
    return cursor.node("AnnotatedAssign", start, parts);
  }
  if (cursor.at("end") || !AUGMENTED_ASSIGNMENTS.includes(cursor.token.kind)) {
    return cursor.node("Expression", start, [first]);
  }
  const operator = cursor.next().kind;
  return cursor.node("AugmentedAssign", start, [asSingleTarget(first), assignedValue(cursor)], operator);
}

export function annotation(cursor: Cursor): Node {
  return cursor.node("Annotation", cursor.token.start, [expression(cursor)]);
}

/** `[T, *Ts]` after a name: one node, or none. */
export function typeParameters(cursor: Cursor): Node[] {
  const start = cursor.token.start;
  if (!cursor.accept("[")) return [];
  const grammar = { annotation: expression, value: (): Node => starredOr(cursor, expression) };
  const items = cursor.list("]", () => parameter(cursor, grammar));
  const node = cursor.node("TypeParameters", start, items);
  if (items.length === 0 || node.find("Marker")) fail("expected a type parameter", node);
  let defaults = false;
  for (const item of items) {
    const named = item.kind === "Parameter" ? item : item.child(0);
    if (named !== item && named.find("Annotation")) fail("a starred type parameter cannot have a bound", item);
    if (named.find("Default")) defaults = true;
    else if (defaults) fail("a type parameter without a default follows one with a default", item);
  }
  checkDistinct(node);
  return [node];
}

function lazyImport(cursor: Cursor, start: number): Node {
  const node = (BY_KEYWORD.get(cursor.next().kind) as Rule)(cursor, start);
  if (node.value === "__future__") fail("a 'from __future__' import cannot be lazy", node);
  if (node.child(0).value === "*") fail("'import *' cannot be lazy", node);
  node.isLazy = true;
  return node;
}

function typeAlias(cursor: Cursor, start: number): Node {
  const name = cursor.name();
  const generics = typeParameters(cursor);
  cursor.expect("=");
  return cursor.node("TypeAlias", start, [...generics, annotation(cursor)], name.value);
}

function oneOrTwo(cursor: Cursor, separator: string): Node[] {
  const first = expression(cursor);
  return cursor.accept(separator) ? [first, expression(cursor)] : [first];
}

export function separated(cursor: Cursor, item: (cursor: Cursor) => Node): Node[] {
  const items = [item(cursor)];
  while (cursor.accept(",")) items.push(item(cursor));
  return items;
}

function identifier(cursor: Cursor): Node {
  return cursor.name("Identifier");
}

function dottedName(cursor: Cursor): string {
  let name = cursor.name().value;
  while (cursor.accept(".")) name += `.${cursor.name().value}`;
  return name;
}

function alias(cursor: Cursor, start: number, name: string): Node {
  return cursor.node("Alias", start, cursor.accept("as") ? [identifier(cursor)] : [], name);
}

function moduleAlias(cursor: Cursor): Node {
  return alias(cursor, cursor.token.start, dottedName(cursor));
}

function memberAlias(cursor: Cursor): Node {
  return alias(cursor, cursor.token.start, cursor.name().value);
}

function importFrom(cursor: Cursor, start: number): Node {
  let module = "";
  while (cursor.at(".") || cursor.at("...")) module += cursor.next().text;
  if (module === "" || !cursor.at("import")) module += dottedName(cursor);
  cursor.expect("import");
  let names: Node[];
  if (cursor.at("*")) names = [cursor.leaf("Alias")];
  else if (cursor.accept("(")) names = cursor.list(")", memberAlias, [memberAlias(cursor)]);
  else names = separated(cursor, memberAlias);
  return cursor.node("ImportFrom", start, names, module);
}
