import type { Idiom } from "../../language.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Kind, Node } from "../syntax/tree.js";

/** An idiom looks only at its statement and at what came before, so it is never taken back. */
export interface PythonIdiom extends Idiom {
  /** The kinds of node to try it on. */
  on: readonly Kind[];
  /** Left out when the kind says it all. */
  matches?(node: Node, statement: PythonStatement): boolean;
  /** The keyword that every statement with this idiom starts with. */
  keyword?: string;
}

/** The header that the statement is directly under, if it is of this kind. */
export function under(statement: PythonStatement | undefined, kind: Kind): PythonStatement | undefined {
  return statement?.parent?.node.kind === kind ? statement.parent : undefined;
}

/** The name of the method that a call, or a statement that is only a call, invokes. */
export function methodOf(node: Node | undefined): string | undefined {
  const call = node?.kind === "Expression" ? node.child(0) : node;
  return call?.kind === "Call" && call.child(0).kind === "Attribute" ? call.child(0).value : undefined;
}

export function callsFunction(node: Node | undefined, name: string): boolean {
  return node?.kind === "Call" && node.child(0).kind === "Name" && node.child(0).value === name;
}

/** `[]`, or `list()`, and so on. */
export function isEmpty(node: Node | undefined, kind: "List" | "Dict" | "Set"): boolean {
  if (node?.kind === kind) return node.children.length === 0;
  return callsFunction(node, kind.toLowerCase()) && node?.children.length === 1;
}

export function isText(node: Node): boolean {
  return node.kind === "String" || node.kind === "FString" || node.kind === "Joined";
}
