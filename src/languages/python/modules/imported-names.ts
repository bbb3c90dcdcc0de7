import type { Scope } from "../syntax/scope.js";
import { flatten, type Node } from "../syntax/tree.js";
import { type ImportPath, isSamePath } from "./module-names.js";

/** Which of the code's names stand for one imported thing and nothing else, as far as the code has been read. */
export class ImportedNames {
  readonly #byScope = new Map<Scope, Map<string, ImportPath | undefined>>();

  /** Without a path, the name is bound to something that is not known. */
  bind(name: string, scope: Scope, path?: ImportPath): void {
    const owner = scope.resolve(name) ?? scope;
    const names = this.#byScope.get(owner) ?? new Map<string, ImportPath | undefined>();
    this.#byScope.set(owner, names);
    names.set(name, !names.has(name) || isSamePath(names.get(name), path) ? path : undefined);
  }

  boundIn(scope: Scope): string[] {
    return [...(this.#byScope.get(scope)?.keys() ?? [])];
  }

  pathOf(name: Node, scope: Scope): ImportPath | undefined {
    const owner = scope.resolve(name.value);
    const path = owner && this.#byScope.get(owner)?.get(name.value);
    return path && !isBoundInExpression(name) ? path : undefined;
  }
}

/** Whether a lambda or a comprehension around a name has a variable of that name. */
export function isBoundInExpression(name: Node): boolean {
  for (let outer = name.parent; outer; outer = outer.parent) {
    if (outer.kind !== "Lambda" && outer.kind !== "Comprehension") continue;
    const binds = (node: Node): boolean =>
      node.value === name.value && (node.kind === "Parameter" || node.access === "store");
    if (flatten(outer).some(binds)) return true;
  }
  return false;
}
