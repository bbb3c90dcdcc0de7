import { Cursor } from "./cursor.js";
import {
  binary,
  callArguments,
  expression,
  expressions,
  isBareGenerator,
  loopTargets,
  namedExpression,
  starredOr,
} from "./expressions.js";
import { fail, faultOf } from "./fault.js";
import { casePattern } from "./match-patterns.js";
import { parameters } from "./parameters.js";
import { annotation, separated, simpleStatements, typeParameters } from "./simple-statements.js";
import { asTarget } from "./targets.js";
import type { Token } from "./tokens.js";
import type { Kind, Node } from "./tree.js";

/** A decorator; simple statements; or a header, with its body if that is on the same line. */
export interface LogicalLine {
  decorator?: Node;
  header?: Node;
  body: readonly Node[];
}

export interface LineContext {
  /** The line is directly in a `match`, where `case` is a keyword. */
  inMatch: boolean;
  /** The decorators just above the line. */
  decorators: readonly Node[];
}

type Header = { kind: Kind; parts: Node[]; value?: string };
type Rule = (cursor: Cursor, context: LineContext) => Header;

/** Each rule starts after its keyword and stops before the colon. */
const HEADERS: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ["if", (cursor) => ({ kind: "If", parts: [namedExpression(cursor)] })],
  ["elif", (cursor) => ({ kind: "Elif", parts: [namedExpression(cursor)] })],
  ["while", (cursor) => ({ kind: "While", parts: [namedExpression(cursor)] })],
  ["else", () => ({ kind: "Else", parts: [] })],
  ["try", () => ({ kind: "Try", parts: [] })],
  ["finally", () => ({ kind: "Finally", parts: [] })],
  ["with", (cursor) => ({ kind: "With", parts: withItems(cursor) })],
  ["for", forHeader],
  ["except", exceptHeader],
  ["def", defHeader],
  ["class", classHeader],
]);

export function parseLine(tokens: readonly Token[], context: LineContext): LogicalLine {
  const cursor = new Cursor(tokens);
  const start = cursor.token.start;
  if (cursor.accept("@")) {
    const decorator = cursor.node("Decorator", start, [namedExpression(cursor)]);
    return cursor.at("end") ? { decorator, body: [] } : cursor.unexpected("the end of the decorator");
  }
  const isAsync = cursor.accept("async");
  if (isAsync && !cursor.at("def") && !cursor.at("for") && !cursor.at("with")) cursor.unexpected("'def'");
  if (context.decorators.length > 0 && !cursor.at("def") && !cursor.at("class")) {
    cursor.unexpected("'def' or 'class' after the decorator");
  }
  const rule = headerRule(cursor, context);
  if (!rule) return { body: simpleStatements(cursor) };

  cursor.next();
  const { kind, parts, value } = rule(cursor, context);
  cursor.expect(":");
  const header = cursor.node(kind, start, parts, value);
  header.isAsync = isAsync;
  return { header, body: cursor.at("end") ? [] : simpleStatements(cursor) };
}

function headerRule(cursor: Cursor, { inMatch }: LineContext): Rule | undefined {
  const { kind, text } = cursor.token;
  if (inMatch) return text === "case" ? caseHeader : cursor.unexpected("'case'");
  // No simple statement ends in a colon, so this `match` is the keyword.
  if (text === "match" && cursor.tokens.at(-1)?.kind === ":") return matchHeader;
  return HEADERS.get(kind);
}

function matchHeader(cursor: Cursor): Header {
  return { kind: "Match", parts: [expressions(cursor, namedExpression)] };
}

function caseHeader(cursor: Cursor): Header {
  const pattern = casePattern(cursor);
  return { kind: "Case", parts: cursor.accept("if") ? [pattern, namedExpression(cursor)] : [pattern] };
}

function forHeader(cursor: Cursor): Header {
  const target = loopTargets(cursor);
  cursor.expect("in");
  return { kind: "For", parts: [target, expressions(cursor)] };
}

function exceptHeader(cursor: Cursor): Header {
  const value = cursor.accept("*") ? "*" : "";
  if (!value && cursor.at(":")) return { kind: "Except", parts: [] };
  const type = expressions(cursor);
  if (!cursor.accept("as")) return { kind: "Except", parts: [type], value };
  if (type.kind === "Tuple" && !type.parenthesized) fail("several exception types need brackets before 'as'", type);
  return { kind: "Except", parts: [type, asTarget(cursor.name())], value };
}

function defHeader(cursor: Cursor, { decorators }: LineContext): Header {
  const name = cursor.name();
  const parts = [...decorators, ...typeParameters(cursor)];
  cursor.expect("(");
  parts.push(
    parameters(cursor, ")", {
      annotation: (_, starred) => (starred ? starredOr(cursor, expression) : expression(cursor)),
      value: expression,
    }),
  );
  if (cursor.accept("->")) parts.push(annotation(cursor));
  return { kind: "Def", parts, value: name.value };
}

function classHeader(cursor: Cursor, { decorators }: LineContext): Header {
  const name = cursor.name();
  const generics = typeParameters(cursor);
  const bases = cursor.accept("(") ? callArguments(cursor) : [];
  if (bases[0] && isBareGenerator(bases[0])) fail("a base class cannot be a generator expression", bases[0]);
  return { kind: "Class", parts: [...decorators, ...generics, ...bases], value: name.value };
}

/** A bracket after `with` may group the items or begin the first one; only trying tells. */
function withItems(cursor: Cursor): Node[] {
  const back = cursor.mark();
  if (cursor.accept("(")) {
    let items: Node[] = [];
    const fault = faultOf(() => {
      items = cursor.list(")", withItem, [withItem(cursor)]);
    });
    if (!fault && cursor.at(":")) return items;
    back();
  }
  return separated(cursor, withItem);
}

function withItem(cursor: Cursor): Node {
  const start = cursor.token.start;
  const value = expression(cursor);
  return cursor.node("WithItem", start, cursor.accept("as") ? [value, asTarget(binary(cursor))] : [value]);
}
