import { fail } from "./fault.js";
import { namedParameters } from "./parameters.js";
import { Scope } from "./scope.js";
import type { PythonStatement } from "./statement.js";
import { flatten, type Node } from "./tree.js";

/** Records which names each scope binds and reads, and refuses what CPython's symbol table refuses. */
export class Names {
  readonly module: Scope;
  readonly scopes: Scope[];
  /** The dotted name behind each imported name. */
  readonly imports = new Map<string, string>();
  hasStarImport = false;

  constructor(fragment = false) {
    this.module = new Scope(fragment ? "fragment" : "module", undefined);
    this.scopes = [this.module];
  }

  add(statement: PythonStatement): void {
    const { node, scope } = statement;
    if (node.kind === "Def" || node.kind === "Class" || node.kind === "TypeAlias") {
      statement.inner = this.#define(node, scope);
    } else if (node.kind === "Global" || node.kind === "Nonlocal") {
      for (const name of node.children) this.#declare(node.kind, name, scope);
    } else if (node.kind === "Import" || node.kind === "ImportFrom") {
      for (const alias of node.children) this.#import(node, alias, scope);
    } else {
      if (node.kind === "AnnotatedAssign") refuseDeclared(node.child(0), scope);
      if (node.kind === "Return" && node.children.length > 0) scope.returnsValue = true;
      this.#visit(node, scope);
    }
    if (scope.isAsync && scope.yields && scope.returnsValue) fail("'return' with a value in an async generator", node);
  }

  /** A `nonlocal` name may be bound after its declaration, so only the end of the code settles it. */
  end(): void {
    for (const scope of this.scopes) {
      for (const [name, declaration] of scope.declared ?? []) {
        if (declaration.kind === "Global" || name === "__class__") continue;
        const owner = scope.resolve(name);
        if (this.module.kind !== "fragment" && (!owner || owner === this.module))
          fail(`no binding for nonlocal '${name}'`, declaration);
      }
    }
  }

  #open(kind: Scope["kind"], parent: Scope): Scope {
    const scope = new Scope(kind, parent);
    this.scopes.push(scope);
    return scope;
  }

  #bind(name: string, scope: Scope): void {
    scope.bound.add(name);
    if (scope.declared?.get(name)?.kind === "Global") this.module.bound.add(name);
  }

  /** Returns the scope of the definition's body. */
  #define(node: Node, scope: Scope): Scope {
    const generics = node.find("TypeParameters");
    const around = generics ? this.#open("annotation", scope) : scope;
    for (const item of generics ? namedParameters(generics) : []) around.bound.add(item.value);
    for (const child of node.children) this.#visit(child, child.kind === "Decorator" ? scope : around);
    this.#bind(node.value, scope);
    return node.kind === "Def" ? this.#function("function", node, around) : this.#open("class", around);
  }

  #function(kind: "function" | "lambda", node: Node, parent: Scope): Scope {
    const scope = this.#open(kind, parent);
    scope.isAsync = node.isAsync;
    for (const item of namedParameters(node.find("Parameters") as Node)) scope.bound.add(item.value);
    return scope;
  }

  #declare(kind: "Global" | "Nonlocal", name: Node, scope: Scope): void {
    const what = `'${name.value}' is declared ${kind.toLowerCase()}`;
    if (kind === "Nonlocal" && scope.kind === "module") fail("'nonlocal' outside a function", name);
    const earlier = scope.declared?.get(name.value);
    if (earlier && earlier.kind !== kind) fail(`${what} and ${earlier.kind.toLowerCase()}`, name);
    // A function's `global x; x = 1` binds in the module too, which a later `global x` there does not mind.
    const bound = scope !== this.module && scope.bound.has(name.value) && !this.imports.has(name.value);
    if (scope.kind !== "fragment" && (bound || scope.used.has(name.value))) fail(`${what} after its first use`, name);
    if (scope === this.module) return;
    scope.declared ??= new Map();
    scope.declared.set(name.value, { kind, start: name.start, end: name.end });
  }

  #import(statement: Node, alias: Node, scope: Scope): void {
    if (alias.value === "*") {
      if (scope !== this.module) fail("'import *' is only allowed at module level", alias);
      this.hasStarImport = true;
      return;
    }
    const renamed = alias.children[0]?.value;
    const local = renamed ?? alias.value.split(".", 1).join();
    const module = renamed ? alias.value : local;
    this.imports.set(local, statement.kind === "Import" ? module : `${statement.value}.${alias.value}`);
    this.#bind(local, scope);
  }

  #visit(node: Node, scope: Scope): void {
    switch (node.kind) {
      case "Name":
        if (node.access !== "load") this.#bind(node.value, scope);
        else if (!scope.used.has(node.value)) scope.used.set(node.value, node.start);
        return;
      case "Lambda":
        this.#visit(node.child(0), scope);
        this.#visit(node.child(1), this.#function("lambda", node, scope));
        return;
      case "Comprehension":
        this.#comprehension(node, scope);
        return;
      case "Walrus":
        this.#bind(node.child(0).value, walrusOwner(node.child(0), scope));
        this.#visit(node.child(1), scope);
        return;
      case "Yield":
        allowYield(node, scope);
        break;
      case "Await":
        allowAwait(node, scope);
        break;
    }
    for (const child of node.children) this.#visit(child, scope);
  }

  #comprehension(node: Node, outer: Scope): void {
    const scope = this.#open("comprehension", outer);
    // A generator expression may await anywhere: that only makes it an async generator.
    scope.isAsync = node.value === "generator" || outer.isAsync || outer.kind === "fragment";
    for (const [index, generator] of node.children.slice(1).entries()) {
      if (generator.isAsync) allowAwait(generator, scope);
      const walrus = flatten(generator.child(1)).find((part) => part.kind === "Walrus");
      if (walrus) fail("':=' cannot be used in a comprehension's iterable", walrus);
      for (const part of generator.children)
        this.#visit(part, index === 0 && part === generator.child(1) ? outer : scope);
    }
    this.#visit(node.child(0), scope);
  }
}

function refuseDeclared(target: Node, scope: Scope): void {
  if (target.kind === "Name" && scope.declared?.has(target.value)) fail("cannot annotate a declared name", target);
}

function walrusOwner(name: Node, scope: Scope): Scope {
  let owner = scope;
  for (; owner.kind === "comprehension" && owner.parent; owner = owner.parent) {
    if (owner.bound.has(name.value)) fail(`':=' cannot rebind the loop variable '${name.value}'`, name);
  }
  if (owner !== scope && owner.kind === "class") fail("':=' cannot be used in a class body's comprehension", name);
  return owner;
}

function allowYield(node: Node, scope: Scope): void {
  if (scope.kind === "comprehension") fail("'yield' inside a comprehension", node);
  if (scope.kind !== "function" && scope.kind !== "lambda" && scope.kind !== "fragment")
    fail("'yield' outside a function", node);
  if (scope.isAsync && node.value === "from") fail("'yield from' inside an async function", node);
  scope.yields = true;
}

function allowAwait(node: Node, scope: Scope): void {
  if (!scope.isAsync && scope.kind !== "fragment")
    fail(`'${node.kind === "Await" ? "await" : "async for"}' outside an async function`, node);
}
