import type { Span } from "../../source.js";
import { fail } from "./fault.js";
import { isIrrefutable } from "./match-patterns.js";
import type { PythonStatement } from "./statement.js";
import type { Token } from "./tokens.js";
import type { Kind } from "./tree.js";

/** What each clause may come after. */
const FOLLOWS: ReadonlyMap<Kind, readonly Kind[]> = new Map<Kind, Kind[]>([
  ["Elif", ["If", "Elif"]],
  ["Else", ["If", "Elif", "For", "While", "Except"]],
  ["Except", ["Try", "Except"]],
  ["Finally", ["Try", "Except", "Else"]],
]);

/** An excerpt may start with a later clause of a `try`. */
const MAY_START_TRY = /^(?:Try|Except|Else)$/;

const FUTURE_FEATURES =
  /^(?:nested_scopes|generators|division|absolute_import|with_statement|print_function|unicode_literals|barry_as_FLUFL|generator_stop|annotations)$/;

/** Ties a clause to its compound statement, and refuses a statement that cannot stand where it does. */
export function place(statement: PythonStatement): void {
  const { node, previous, scope } = statement;
  if (!FOLLOWS.has(node.kind)) refuseOpenTry(previous, node);
  else if (scope.kind !== "fragment" || statement.parent || previous) joinClause(statement);

  if (node.isLazy) checkLazy(statement);
  if (scope.kind === "fragment") return;
  if (node.kind === "Return" && scope.kind !== "function") fail("'return' outside a function", node);
  if (node.kind === "Return" || node.kind === "Break" || node.kind === "Continue") checkJump(statement);
  if (node.isAsync && node.kind !== "Def" && !scope.isAsync) fail("'async' outside an async function", node);
  if (node.kind === "Case" && previous?.node.children.length === 1 && isIrrefutable(previous.node.child(0))) {
    fail("an earlier case matches everything, so this one is unreachable", node);
  }
  if (isFutureImport(statement)) checkFuture(statement);
}

/** `last` is the last statement before `at` in its body. */
export function refuseOpenTry(last: PythonStatement | undefined, at: Span): void {
  if (last?.node.kind === "Try") fail("expected 'except' or 'finally'", at);
}

/** Whether a line that starts with this token is a clause that cannot come after `last`. */
export function isStrayClause({ kind }: Token, last: PythonStatement | undefined): boolean {
  const follows = [...FOLLOWS].find(([clause]) => clause.toLowerCase() === kind)?.[1];
  return follows !== undefined && !(last && follows.includes(last.node.kind));
}

function checkLazy({ node, parent }: PythonStatement): void {
  for (let header = parent; header; header = header.parent) {
    const { kind } = (header.opener ?? header).node;
    if (kind === "Def" || kind === "Class" || kind === "Try")
      fail(`a lazy import cannot be inside '${kind.toLowerCase()}'`, node);
  }
}

function joinClause(statement: PythonStatement): void {
  const { node, previous } = statement;
  const opener = previous?.opener ?? previous;
  const fits = previous && FOLLOWS.get(node.kind)?.includes(previous.node.kind);
  if (!fits || (node.kind === "Finally" && !MAY_START_TRY.test(opener?.node.kind ?? ""))) {
    fail(`'${node.kind.toLowerCase()}' does not belong to a statement above it`, node);
  }
  if (node.kind === "Except" && previous.node.kind === "Except") {
    if (previous.node.children.length === 0) fail("a bare 'except:' must come last", node);
    if (previous.node.value !== node.value) fail("cannot mix 'except' and 'except*'", node);
  }
  statement.opener = opener;
}

function checkJump({ node, parent, scope }: PythonStatement): void {
  const keyword = node.kind.toLowerCase();
  for (let header = parent; header?.scope === scope; header = header.parent) {
    const { kind, value } = header.node;
    if (kind === "Except" && value === "*") fail(`'${keyword}' cannot appear in an 'except*' block`, node);
    if (node.kind !== "Return" && (kind === "For" || kind === "While")) return;
  }
  if (node.kind !== "Return") fail(`'${keyword}' outside a loop`, node);
}

function isFutureImport({ node }: PythonStatement): boolean {
  return node.kind === "ImportFrom" && node.value === "__future__";
}

function checkFuture({ node, parent, previous }: PythonStatement): void {
  const afterDocstring = previous?.index === 0 && /^(?:String|Joined)$/.test(previous.nodes[1]?.kind ?? "");
  if (parent || (previous && !afterDocstring && !isFutureImport(previous))) {
    fail("'from __future__' imports must come first", node);
  }
  const unknown = node.children.find((alias) => !FUTURE_FEATURES.test(alias.value));
  if (unknown) fail(`there is no future feature '${unknown.value}'`, unknown);
}
