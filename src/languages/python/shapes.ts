import type { Names } from "./syntax/names.js";
import { prefixOf } from "./syntax/quoting.js";
import type { PythonStatement } from "./syntax/statement.js";
import type { Node } from "./syntax/tree.js";

// Questions about the tree that rules and idioms share.

/** `a.b.c` for a chain of attributes on a name. */
export function dottedName(node: Node): string | undefined {
  if (node.kind === "Name") return node.value;
  const object = node.kind === "Attribute" ? dottedName(node.child(0)) : undefined;
  return object && `${object}.${node.value}`;
}

/** The last part of a name or an attribute, called or not: `get` for `a.b.get(c)`. */
export function lastName(node: Node): string | undefined {
  const named = node.kind === "Call" ? node.child(0) : node;
  return named.kind === "Name" || named.kind === "Attribute" ? named.value : undefined;
}

/** What a dotted name stands for, through imports: `builtins.eval`, `subprocess.run`. Nothing for the code's own. */
export function origin(node: Node, statement: PythonStatement, names: Names): string | undefined {
  if (node.kind === "Attribute") {
    const object = origin(node.child(0), statement, names);
    return object && `${object}.${node.value}`;
  }
  if (node.kind !== "Name") return undefined;
  if (node.value === "__builtins__") return "builtins";
  return statement.scope.resolve(node.value) ? names.imports.get(node.value) : `builtins.${node.value}`;
}

export function isConstant(node: Node | undefined, value: string): boolean {
  return node?.kind === "Constant" && node.value === value;
}

/** A string or bytes whose value is all in the code. */
export function isStringLiteral(node: Node): boolean {
  if (node.kind === "Joined") return node.children.every(isStringLiteral);
  return node.kind === "String" || (node.kind === "FString" && node.children.length === 0);
}

export function isDocstring({ node, index, parent }: PythonStatement): boolean {
  if (index > 0 || node.kind !== "Expression") return false;
  if (parent && parent.node.kind !== "Def" && parent.node.kind !== "Class") return false;
  const value = node.child(0);
  const parts = value.kind === "Joined" ? value.children : [value];
  return parts.every((part) => part.kind === "String" && !prefixOf(part.value).includes("b"));
}

/** `pass` or `...`. */
export function doesNothing({ node }: PythonStatement): boolean {
  return node.kind === "Pass" || (node.kind === "Expression" && isConstant(node.child(0), "..."));
}

export function isJump({ node: { kind } }: PythonStatement): boolean {
  return kind === "Return" || kind === "Raise" || kind === "Break" || kind === "Continue";
}

/** Whether an `except` catches everything. */
export function isBroadHandler(handler: Node): boolean {
  const type = handler.children[0];
  if (!type) return true;
  return (type.kind === "Tuple" ? type.children : [type]).some((one) =>
    /^(?:Base)?Exception$/.test(lastName(one) ?? ""),
  );
}

/** The last part of each decorator's name. */
export function decoratorNames(definition: Node): string[] {
  return definition.children
    .filter((child) => child.kind === "Decorator")
    .map((decorator) => lastName(decorator.child(0)) ?? "");
}
