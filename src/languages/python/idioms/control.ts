import { isConstant, isJump } from "../shapes.js";
import type { Node } from "../syntax/tree.js";
import { callsFunction, isEmpty, type PythonIdiom, under } from "./idiom.js";

export const CONTROL_IDIOMS: readonly PythonIdiom[] = [
  {
    name: "guard-clause",
    description: "An `if` at the top level of a function that leaves it at once.",
    example: "def f(x):\n    if x < 0:\n        return 0\n    return x",
    lookAlike: "def f(x):\n    for y in x:\n        if y:\n            return y",
    on: ["Return", "Raise"],
    matches: (_, statement) => statement.index <= 1 && under(under(statement, "If"), "Def") !== undefined,
  },
  {
    name: "early-return-failure",
    description: "A return of nothing, `None`, `False` or `-1` under an `if`.",
    example: "def f(x):\n    if x.closed:\n        return None",
    lookAlike: "def f(x):\n    x.close()\n    return None",
    on: ["Return"],
    keyword: "return",
    matches: (node, statement) => under(statement, "If") !== undefined && signalsFailure(node),
  },
  {
    name: "early-return-success",
    description: "A return of a result under an `if`.",
    example: "def f(x):\n    if x in cache:\n        return cache[x]",
    lookAlike: "def f(x):\n    if x in cache:\n        return False",
    on: ["Return"],
    keyword: "return",
    matches: (node, statement) => under(statement, "If") !== undefined && !signalsFailure(node),
  },
  {
    name: "fallthrough",
    description: "The return that is reached when the `if` above it did not leave.",
    example: "def f(x):\n    if x:\n        return 1\n    return 2",
    lookAlike: "def f(x):\n    if x:\n        x += 1\n    return x",
    on: ["Return"],
    keyword: "return",
    matches: (_, { previous }) =>
      (previous?.node.kind === "If" || previous?.node.kind === "Elif") &&
      previous.last !== undefined &&
      isJump(previous.last),
  },
  {
    name: "nested-if",
    description: "An `if` directly inside another.",
    example: "if a:\n    if b:\n        go()",
    lookAlike: "if a:\n    stop()\nelif b:\n    go()",
    on: ["If"],
    keyword: "if",
    matches: (_, { parent }) => (parent?.opener ?? parent)?.node.kind === "If",
  },
  {
    name: "if-none-check",
    description: "A test that a value is `None`.",
    example: "if x is None:\n    x = 1",
    lookAlike: "if x is not None:\n    go()",
    on: ["If", "Elif"],
    matches: (node) => comparesWithNone(node.child(0), "is", "=="),
  },
  {
    name: "if-not-none",
    description: "A test that a value is not `None`.",
    example: "if x is not None:\n    go()",
    lookAlike: "if x is not y:\n    go()",
    on: ["If", "Elif"],
    matches: (node) => comparesWithNone(node.child(0), "is not", "!="),
  },
  {
    name: "if-empty-check",
    description: "A test that a value is empty.",
    example: "if not items:\n    stop()",
    lookAlike: "if not ready():\n    stop()",
    on: ["If", "Elif"],
    matches: (node) => testsEmptiness(node.child(0)),
  },
  {
    name: "if-type-check",
    description: "A test of a value's type.",
    example: "if isinstance(x, str):\n    go()",
    lookAlike: "if x.isinstance(y):\n    go()",
    on: ["If", "Elif"],
    matches: (node) => testsType(node.child(0)),
  },
  {
    name: "ternary-expression",
    description: "A conditional expression.",
    example: "y = 1 if x else 2",
    lookAlike: "y = [x for x in xs if x]",
    on: ["Ternary"],
  },
  {
    name: "boolean-expression",
    description: "Conditions joined by `and` or `or`.",
    example: "ok = a and b",
    lookAlike: "ok = a & b",
    on: ["Boolean"],
  },
  {
    name: "boolean-return",
    description: "A return of a comparison or a negation itself.",
    example: "def f(x):\n    return x > 0",
    lookAlike: "def f(x):\n    return x or []",
    on: ["Return"],
    keyword: "return",
    matches: ({ children: [value] }) => value !== undefined && isCondition(value),
  },
];

function signalsFailure({ children: [value] }: Node): boolean {
  if (!value || isConstant(value, "None") || isConstant(value, "False")) return true;
  return value.kind === "Unary" && value.value === "-" && value.child(0).value === "1";
}

function comparesWithNone(test: Node, identity: string, equality: string): boolean {
  return (
    test.kind === "Compare" && (test.value === identity || test.value === equality) && isConstant(test.child(1), "None")
  );
}

function testsEmptiness(test: Node): boolean {
  if (test.kind === "Unary" && test.value === "not") {
    const operand = test.child(0);
    return operand.kind === "Name" || operand.kind === "Attribute" || callsFunction(operand, "len");
  }
  if (test.kind !== "Compare" || test.value !== "==") return false;
  const other = test.child(1);
  if (callsFunction(test.child(0), "len")) return other.value === "0";
  return isEmpty(other, "List") || isEmpty(other, "Dict") || (other.kind === "String" && other.value.length === 2);
}

function testsType(test: Node): boolean {
  if (test.kind === "Unary") return testsType(test.child(0));
  if (test.kind === "Compare") return callsFunction(test.child(0), "type");
  return callsFunction(test, "isinstance") || callsFunction(test, "issubclass");
}

function isCondition(node: Node): boolean {
  if (node.kind === "Boolean") return node.children.some(isCondition);
  return node.kind === "Compare" || (node.kind === "Unary" && node.value === "not");
}
