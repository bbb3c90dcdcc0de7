import type { Cursor } from "./cursor.js";
import { fail } from "./fault.js";
import { parameters } from "./parameters.js";
import { prefixOf } from "./quoting.js";
import { asTarget } from "./targets.js";
import type { Node } from "./tree.js";

// One function a rule of Python's expression grammar, loosest binding first. They all recurse into each other.

// biome-ignore format: one row a level
const PRECEDENCE: ReadonlyMap<string, number> = new Map([
  ["|", 1], ["^", 2], ["&", 3],
  ["<<", 4], [">>", 4],
  ["+", 5], ["-", 5],
  ["*", 6], ["/", 6], ["//", 6], ["%", 6], ["@", 6],
]);
const COMPARISONS: ReadonlySet<string> = new Set(["==", "!=", "<", "<=", ">", ">=", "in", "not", "is"]);
// biome-ignore format: a word list
const STARTERS: ReadonlySet<string> = new Set(["name", "number", "string", "f-start", "(", "[", "{", "-", "+", "~", "*",
  "...", "None", "True", "False", "not", "lambda", "await"]);

export function atExpression(cursor: Cursor): boolean {
  return STARTERS.has(cursor.token.kind);
}

/** What may stand to the right of `=`. */
export function assignedValue(cursor: Cursor): Node {
  if (!cursor.at("yield")) return expressions(cursor);
  const { start } = cursor.next();
  if (cursor.accept("from")) return cursor.node("Yield", start, [expression(cursor)], "from");
  return cursor.node("Yield", start, atExpression(cursor) ? [expressions(cursor)] : []);
}

/** One item, or a tuple without brackets. */
export function expressions(cursor: Cursor, item: (cursor: Cursor) => Node = expression): Node {
  const start = cursor.token.start;
  const first = starredOr(cursor, item);
  if (!cursor.at(",")) return unstarred(first);
  const items = [first];
  while (cursor.accept(",") && atExpression(cursor)) items.push(starredOr(cursor, item));
  return cursor.node("Tuple", start, items);
}

/** The targets of `for`, which stop before `in`. */
export function loopTargets(cursor: Cursor): Node {
  return asTarget(expressions(cursor, binary));
}

export function starredOr(cursor: Cursor, item: (cursor: Cursor) => Node): Node {
  return cursor.at("*") ? cursor.node("Starred", cursor.next().start, [binary(cursor)]) : item(cursor);
}

function unstarred(node: Node): Node {
  return node.kind === "Starred" ? fail("a starred expression is not allowed here", node) : node;
}

export function namedExpression(cursor: Cursor): Node {
  if (!cursor.at("name") || cursor.peek().kind !== ":=") return expression(cursor);
  const target = asTarget(cursor.name());
  cursor.next();
  return cursor.node("Walrus", target.start, [target, expression(cursor)]);
}

export function expression(cursor: Cursor): Node {
  const start = cursor.token.start;
  if (cursor.accept("lambda")) {
    const list = parameters(cursor, ":", { value: () => cursor.nested(expression) });
    return cursor.node("Lambda", start, [list, cursor.nested(expression)]);
  }
  const value = disjunction(cursor);
  if (!cursor.accept("if")) return value;
  const test = disjunction(cursor);
  cursor.expect("else");
  return cursor.node("Ternary", start, [value, test, cursor.nested(expression)]);
}

function disjunction(cursor: Cursor): Node {
  return chain(cursor, "or", conjunction);
}

function conjunction(cursor: Cursor): Node {
  return chain(cursor, "and", comparison);
}

function chain(cursor: Cursor, operator: string, operand: (cursor: Cursor) => Node): Node {
  const start = cursor.token.start;
  const first = operand(cursor);
  if (!cursor.at(operator)) return first;
  const operands = [first];
  while (cursor.accept(operator)) operands.push(operand(cursor));
  return cursor.node("Boolean", start, operands, operator);
}

function comparison(cursor: Cursor): Node {
  const start = cursor.token.start;
  if (cursor.accept("not")) return cursor.node("Unary", start, [cursor.nested(comparison)], "not");
  const first = binary(cursor);
  if (!COMPARISONS.has(cursor.token.kind)) return first;
  const operands = [first];
  const operators: string[] = [];
  while (COMPARISONS.has(cursor.token.kind)) {
    const { kind } = cursor.next();
    if (kind === "not") cursor.expect("in");
    operators.push(kind === "not" ? "not in" : kind === "is" && cursor.accept("not") ? "is not" : kind);
    operands.push(binary(cursor));
  }
  return cursor.node("Compare", start, operands, operators.join());
}

export function binary(cursor: Cursor, tighterThan = 0): Node {
  const start = cursor.token.start;
  let left = factor(cursor);
  for (;;) {
    const level = PRECEDENCE.get(cursor.token.kind) ?? 0;
    if (level <= tighterThan) return left;
    const operator = cursor.next().kind;
    left = cursor.node("Binary", start, [left, binary(cursor, level)], operator);
  }
}

function factor(cursor: Cursor): Node {
  const { start, kind } = cursor.token;
  if (kind === "-" || kind === "+" || kind === "~") {
    cursor.next();
    return cursor.node("Unary", start, [cursor.nested(factor)], kind);
  }
  const base = cursor.accept("await") ? cursor.node("Await", start, [primary(cursor)]) : primary(cursor);
  return cursor.accept("**") ? cursor.node("Binary", start, [base, cursor.nested(factor)], "**") : base;
}

function primary(cursor: Cursor): Node {
  const start = cursor.token.start;
  let node = atom(cursor);
  for (;;) {
    if (cursor.accept(".")) node = cursor.node("Attribute", start, [node], cursor.name().value);
    else if (cursor.accept("(")) node = cursor.node("Call", start, [node, ...callArguments(cursor)]);
    else if (cursor.accept("[")) node = cursor.node("Subscript", start, [node, subscript(cursor)]);
    else return node;
  }
}

/** Takes the arguments and the closing bracket. */
export function callArguments(cursor: Cursor): Node[] {
  const items = cursor.list(")", argument);
  let keywords: Set<string> | undefined;
  let afterMapping = false;
  for (const item of items) {
    if (item.kind === "Keyword") {
      keywords ??= new Set();
      if (keywords.has(item.value)) fail(`keyword argument repeated: ${item.value}`, item);
      keywords.add(item.value);
    } else if (item.kind === "DoubleStarred") {
      afterMapping = true;
    } else if (afterMapping || (keywords && item.kind !== "Starred")) {
      fail("a positional argument follows a keyword argument", item);
    } else if (items.length > 1 && isBareGenerator(item)) {
      fail("a generator expression beside other arguments needs its own brackets", item);
    }
  }
  return items;
}

export function isBareGenerator(node: Node): boolean {
  return node.kind === "Comprehension" && node.value === "generator" && !node.parenthesized;
}

function argument(cursor: Cursor): Node {
  const start = cursor.token.start;
  if (cursor.accept("**")) return cursor.node("DoubleStarred", start, [expression(cursor)]);
  if (cursor.at("name") && cursor.peek().kind === "=") {
    const name = asTarget(cursor.name());
    cursor.next();
    return cursor.node("Keyword", start, [expression(cursor)], name.value);
  }
  const value = cursor.accept("*") ? cursor.node("Starred", start, [expression(cursor)]) : namedExpression(cursor);
  if (!atComprehension(cursor)) return value;
  const generator = cursor.node("Comprehension", start, [value, ...generators(cursor)], "generator");
  return cursor.at(")") ? generator : cursor.unexpected("')' after the generator expression");
}

function subscript(cursor: Cursor): Node {
  const start = cursor.token.start;
  const first = slice(cursor);
  if (first.kind !== "Starred" && cursor.accept("]")) return first;
  return cursor.node("Tuple", start, cursor.list("]", slice, [first]));
}

function slice(cursor: Cursor): Node {
  const start = cursor.token.start;
  if (cursor.accept("*")) return cursor.node("Starred", start, [expression(cursor)]);
  const lower = cursor.at(":") ? undefined : namedExpression(cursor);
  if (lower && (!cursor.at(":") || isBareWalrus(lower))) return lower;
  const bounds = lower ? [lower] : [];
  for (let colons = 0; colons < 2 && cursor.accept(":"); colons++) {
    if (atExpression(cursor)) bounds.push(expression(cursor));
  }
  return cursor.node("Slice", start, bounds);
}

function isBareWalrus(node: Node): boolean {
  return node.kind === "Walrus" && !node.parenthesized;
}

export function atom(cursor: Cursor): Node {
  switch (cursor.token.kind) {
    case "name":
      return cursor.name();
    case "number":
      return cursor.leaf("Number");
    case "string":
    case "f-start":
      return strings(cursor);
    case "None":
    case "True":
    case "False":
    case "...":
      return cursor.leaf("Constant");
    case "(":
      return parenthesized(cursor);
    case "[":
      return list(cursor);
    case "{":
      return braces(cursor);
    default:
      return cursor.unexpected("an expression");
  }
}

function element(cursor: Cursor): Node {
  return starredOr(cursor, namedExpression);
}

function firstElement(cursor: Cursor): Node {
  return cursor.at("*") ? unpacked(cursor) : namedExpression(cursor);
}

/** `*` or `**` and its operand, at the start of brackets. Only a comprehension may unpack a looser one, such as `a or b`. */
function unpacked(cursor: Cursor): Node {
  const { start, kind } = cursor.next();
  const value = expression(cursor);
  const isLoose =
    /^(?:Ternary|Lambda|Boolean|Compare)$/.test(value.kind) || (value.kind === "Unary" && value.value === "not");
  if (isLoose && !value.parenthesized && !atComprehension(cursor)) fail("this unpacked value needs brackets", value);
  return cursor.node(kind === "*" ? "Starred" : "DoubleStarred", start, [value]);
}

function parenthesized(cursor: Cursor): Node {
  const { start } = cursor.next();
  const first = cursor.at(")") ? undefined : cursor.at("yield") ? assignedValue(cursor) : firstElement(cursor);
  let node: Node;
  if (first && cursor.accept(")")) node = unstarred(first);
  else if (first?.kind === "Yield" && !first.parenthesized) cursor.unexpected("')'");
  else if (first && atComprehension(cursor)) node = comprehension(cursor, start, first, "generator", ")");
  else node = cursor.node("Tuple", start, cursor.list(")", element, first && [first]));
  node.parenthesized = true;
  return node;
}

function list(cursor: Cursor): Node {
  const { start } = cursor.next();
  const first = cursor.at("]") ? undefined : firstElement(cursor);
  if (first && atComprehension(cursor)) return comprehension(cursor, start, first, "list", "]");
  return cursor.node("List", start, cursor.list("]", element, first && [first]));
}

function braces(cursor: Cursor): Node {
  const { start } = cursor.next();
  if (cursor.accept("}")) return cursor.node("Dict", start);
  let first = cursor.at("**") ? unpacked(cursor) : firstElement(cursor);
  const isPair = !first.kind.endsWith("Starred") && !isBareWalrus(first) && cursor.accept(":");
  if (isPair) first = cursor.node("Pair", first.start, [first, expression(cursor)]);
  const isDict = isPair || first.kind === "DoubleStarred";
  if (atComprehension(cursor)) return comprehension(cursor, start, first, isDict ? "dict" : "set", "}");
  return cursor.node(isDict ? "Dict" : "Set", start, cursor.list("}", isDict ? entry : element, [first]));
}

function entry(cursor: Cursor): Node {
  const start = cursor.token.start;
  if (cursor.accept("**")) return cursor.node("DoubleStarred", start, [binary(cursor)]);
  const key = expression(cursor);
  cursor.expect(":");
  return cursor.node("Pair", start, [key, expression(cursor)]);
}

function atComprehension(cursor: Cursor): boolean {
  return cursor.at("for") || cursor.at("async");
}

function comprehension(cursor: Cursor, start: number, first: Node, form: string, closer: string): Node {
  const parts = [first, ...generators(cursor)];
  cursor.expect(closer);
  return cursor.node("Comprehension", start, parts, form);
}

function generators(cursor: Cursor): Node[] {
  const found: Node[] = [];
  while (atComprehension(cursor)) {
    const start = cursor.token.start;
    const isAsync = cursor.accept("async");
    cursor.expect("for");
    const parts = [loopTargets(cursor)];
    cursor.expect("in");
    do parts.push(disjunction(cursor));
    while (cursor.accept("if"));
    const generator = cursor.node("Generator", start, parts);
    generator.isAsync = isAsync;
    found.push(generator);
  }
  return found;
}

function strings(cursor: Cursor): Node {
  const first = string(cursor);
  if (!cursor.at("string") && !cursor.at("f-start")) return first;
  const parts = [first];
  const family = (part: Node): string => prefixOf(part.value).replace(/[ruf]/g, "");
  while (cursor.at("string") || cursor.at("f-start")) {
    const part = string(cursor);
    if (family(part) !== family(first)) fail("cannot join bytes, text and template literals", part);
    parts.push(part);
  }
  return cursor.node("Joined", first.start, parts);
}

function string(cursor: Cursor): Node {
  if (cursor.at("string")) return cursor.leaf("String");
  const { start } = cursor.next();
  const parts = fields(cursor);
  return cursor.node("FString", start, parts, cursor.expect("f-end").text);
}

function fields(cursor: Cursor): Node[] {
  const found: Node[] = [];
  while (cursor.at("{")) {
    const { start } = cursor.next();
    const value = assignedValue(cursor);
    cursor.accept("=");
    let conversion = "";
    if (cursor.at("!")) {
      const mark = cursor.next();
      const name = cursor.expect("name");
      if (name.start !== mark.end || !/^[rsa]$/.test(name.text)) fail("expected '!r', '!s' or '!a'", name);
      conversion = name.text;
    }
    const spec = cursor.accept(":") ? fields(cursor) : [];
    cursor.expect("}");
    found.push(cursor.node("Field", start, [value, ...spec], conversion));
  }
  return found;
}
