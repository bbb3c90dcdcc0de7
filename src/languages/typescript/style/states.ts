import type { Node } from "@babel/types";
import { compound } from "../../compound.js";
import { namingOf } from "../../naming.js";
import { IDIOMS } from "../idioms/index.js";
import { isFunction, methodOf, objectOf } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";

// The vocabulary of stored models. Changing a state here changes what they mean: see docs/style-model.md.

const WORDS = new Map<string, string>();

/** `ForOfStatement` becomes `for-of`, and `TSTypeReference` `ts-type-reference`. */
export function wordFor(type: string): string {
  let word = WORDS.get(type);
  if (!word) {
    word = type
      .replace(/(?<=.)(?:Statement|Expression)$/, "")
      .replace(/(?<=[a-z]|^TS|^JSX)[A-Z]/g, "-$&")
      .toLowerCase();
    WORDS.set(type, word);
  }
  return word;
}

/** The state of a statement that is no named idiom: its kind and its shape. */
export function plainState({ node, nodes, opens, continues }: ScriptStatement): string {
  const word = node.type === "VariableDeclaration" ? node.kind.replace(" ", "-") : wordFor(node.type);
  if (opens?.node.type === "IfStatement")
    return opens.key === "alternate" ? "else" : compound("if", shapeOf(opens.node.test));
  if (opens && opens.node !== node && isFunction(opens.node)) {
    const isMethodCall = nodes.some((placed) => methodOf(placed) !== undefined);
    return compound(continues ? "then" : word, isMethodCall ? "callback" : wordFor(opens.node.type));
  }
  if (opens) return word;
  if (node.type === "VariableDeclaration") return compound(word, shapeOf(node.declarations[0]?.init));
  if (node.type === "ReturnStatement") return compound(word, shapeOf(node.argument));
  if (node.type !== "ExpressionStatement") return word;
  const value = node.expression;
  if (value.type === "CallExpression") return compound("call", holderOf(value.callee));
  return value.type === "AssignmentExpression"
    ? compound(compound("assign", holderOf(value.left)), shapeOf(value.right))
    : compound(word, shapeOf(value));
}

function holderOf(node: Node): string {
  const object = objectOf(node);
  return !object ? "name" : object.type === "ThisExpression" ? "this" : "member";
}

// biome-ignore format: one row a shape
const SHAPES: Partial<Record<Node["type"], string>> = {
  CallExpression: "call", OptionalCallExpression: "call", NewExpression: "new", AwaitExpression: "await",
  Identifier: "name", MemberExpression: "member", OptionalMemberExpression: "member",
  ObjectExpression: "collection", ArrayExpression: "collection", JSXElement: "element",
  BinaryExpression: "binary", LogicalExpression: "logical", UnaryExpression: "unary",
};

function shapeOf(node: Node | null | undefined): string {
  return !node ? "nothing" : (SHAPES[node.type] ?? (node.type.endsWith("Literal") ? "literal" : "computed"));
}

/** The language's own names, which tell nothing about the user's code. */
const WELL_KNOWN =
  /^(?:undefined|console|Object|Array|Promise|Math|JSON|Error|Map|Set|String|Number|Symbol|Date|Record|Partial|length|push|prototype)$/;

/** A node's state in the syntax chain. */
export function nodeState(node: Node): string {
  const word = wordFor(node.type);
  switch (node.type) {
    case "Identifier":
      return compound("name", WELL_KNOWN.test(node.name) ? node.name : namingOf(node.name));
    case "NumericLiteral":
      return compound(word, node.value === 0 || node.value === 1 ? "small" : "other");
    case "CallExpression":
    case "NewExpression":
      return compound(word, Math.min(node.arguments.length, 4));
    case "ArrayExpression":
      return compound(word, Math.min(node.elements.length, 2));
    case "ObjectExpression":
      return compound(word, Math.min(node.properties.length, 2));
    case "ObjectProperty":
      return node.shorthand ? "shorthand" : word;
    case "MemberExpression":
      return node.computed ? "index" : word;
    default:
      return "operator" in node && node.operator ? compound(word, node.operator) : word;
  }
}

const KEYWORD = /^(?:if|else|try|return|const|let|var|break|continue)(?=$|:)/;

export function keywordOf(state: string): string | undefined {
  const idiom = IDIOMS.find(({ name }) => name === state);
  return idiom ? idiom.keyword : KEYWORD.exec(state)?.[0];
}
