import { namedParameters } from "../syntax/parameters.js";
import type { Scope } from "../syntax/scope.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";

/** What a variable belongs to: a scope, or the node of a lambda or a comprehension. */
export type Owner = Scope | Node;

/** One place where a variable's name is written. Attributes and the names of keyword arguments are not variables. */
export interface Mention {
  name: string;
  node: Node;
  statement: PythonStatement;
  /** `define` is a parameter, an import, a function or a class. `declare` is `global` or `nonlocal`. */
  role: "read" | "write" | "define" | "declare";
  /** It is `undefined` for a builtin, and for a name that nothing binds. */
  owner: Owner | undefined;
}

/** The whole code must have been read, since a later statement can bind a name that this one reads. */
export function mentionsIn(statement: PythonStatement): Mention[] {
  return statement.nodes.flatMap((node): Mention[] => {
    const role = roleOf(node);
    if (!role) return [];
    const name = node.kind === "Alias" ? (node.children[0]?.value ?? node.value.replace(/\..*/, "")) : node.value;
    return [{ name, node, statement, role, owner: ownerOf(name, node, statement) }];
  });
}

function roleOf({ kind, access, parent }: Node): Mention["role"] | undefined {
  if (kind === "Name") return access === "load" ? "read" : "write";
  if (kind === "Identifier") return parent?.kind === "Alias" ? undefined : "declare";
  return /^(?:Parameter|Alias|Def|Class|TypeAlias)$/.test(kind) ? "define" : undefined;
}

function ownerOf(name: string, node: Node, statement: PythonStatement): Owner | undefined {
  if (node.kind === "Parameter") {
    const list = (node.parent?.kind.endsWith("Starred") ? node.parent.parent : node.parent) as Node;
    if (list.kind === "TypeParameters") return statement.inner.parent;
    return list.parent?.kind === "Lambda" ? list.parent : statement.inner;
  }
  let isNested = false;
  let [inner, child] = [node, node];
  for (; child.parent; [inner, child] = [child, child.parent]) {
    const { parent } = child;
    const isInLambda = parent.kind === "Lambda" && child === parent.child(1);
    // A comprehension's first iterable is evaluated outside of it.
    const isInComprehension =
      parent.kind === "Comprehension" && !(child === parent.child(1) && inner === child.child(1));
    if (!isInLambda && !isInComprehension) continue;
    if (boundBy(parent).some(({ value }) => value === name)) return parent;
    isNested = true;
  }
  const generics = statement.node.find("TypeParameters");
  if (generics && node !== statement.node && namedParameters(generics).some(({ value }) => value === name))
    return statement.inner.parent;
  // A lambda or a comprehension in a class's body does not see the class's names.
  let scope: Scope | undefined = statement.scope;
  while (isNested && scope?.kind === "class") scope = scope.parent;
  return scope?.resolve(name);
}

/** The variables that a lambda or a comprehension has of its own. */
function boundBy(node: Node): Node[] {
  if (node.kind === "Comprehension") {
    const targets = node.children.slice(1).flatMap((generator) => flatten(generator.child(0)));
    return targets.filter(({ kind, access }) => kind === "Name" && access === "store");
  }
  const walruses = flatten(node.child(1)).filter((part) => part.kind === "Walrus" && lambdaAround(part) === node);
  return [...namedParameters(node.child(0)), ...walruses.map((walrus) => walrus.child(0))];
}

function lambdaAround({ parent }: Node): Node | undefined {
  return !parent || parent.kind === "Lambda" ? parent : lambdaAround(parent);
}

export function isModule(owner: Owner | undefined): boolean {
  return owner?.kind === "module" || owner?.kind === "fragment";
}

/** The call that a node is the callee of. */
export function callOf(node: Node): Node | undefined {
  return node.parent?.kind === "Call" && node.parent.child(0) === node ? node.parent : undefined;
}

export function isInAnnotation({ parent }: Node): boolean {
  return parent !== undefined && (parent.kind === "Annotation" || isInAnnotation(parent));
}
