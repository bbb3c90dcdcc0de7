import type { Node } from "@babel/types";
import type { Placed, ScriptStatement } from "./syntax/statement.js";

// Questions about the tree that rules and idioms share.

export function isFunction({ type }: Node): boolean {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method)$/.test(
    type,
  );
}

export function isJump({ type }: Node): boolean {
  return /^(?:Return|Throw|Break|Continue)Statement$/.test(type);
}

/** A variable's name, a property's, or the last part of `a.b.c`. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Identifier" || node?.type === "JSXIdentifier") return node.name;
  if (node?.type === "StringLiteral") return node.value;
  if (node?.type === "PrivateName") return node.id.name;
  if (node?.type !== "MemberExpression" && node?.type !== "OptionalMemberExpression") return undefined;
  return node.computed && node.property.type !== "StringLiteral" ? undefined : nameOf(node.property);
}

/** The object of a member access, such as `a` in `a.b`. */
export function objectOf(node: Node): Node | undefined {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression" ? node.object : undefined;
}

/** The name of the method, if the node is one that is being called. */
export function methodOf({ node, key }: Placed): string | undefined {
  return key === "callee" && objectOf(node) ? nameOf(node) : undefined;
}

/** Whether a header is of the `consequent` of an `if`, and so on. */
export function opens(statement: ScriptStatement | undefined, type: Node["type"], key?: string): boolean {
  return statement?.opens?.node.type === type && (key === undefined || statement.opens.key === key);
}

/** The expression inside a cast, such as `a` in `a as B`. */
export function withoutCast(node: Node | undefined): Node | undefined {
  return node?.type === "TSAsExpression" || node?.type === "TSTypeAssertion" ? withoutCast(node.expression) : node;
}
