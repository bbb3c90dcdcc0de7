import type { Node } from "@babel/types";
import { declaredNames } from "../scope/declared-names.js";
import type { ScriptStatement } from "../syntax/statement.js";

interface Binding<Value> {
  name: string;
  /** There is none for a variable that only hides an outer one. */
  value: Value | undefined;
  depth: number;
  /** A parameter ends with the statement that holds its function, and a variable with the body around it. */
  isParameter: boolean;
}

/** The variables that stand for modules. Where a scope's end is in doubt, such a variable stays hidden for longer. */
export class Bindings<Value> {
  #bindings: Binding<Value>[] = [];
  #depth = 0;

  get isEmpty(): boolean {
    return this.#bindings.length === 0;
  }

  statement({ depth, continues }: ScriptStatement): void {
    this.#depth = depth;
    if (!continues) this.#drop((binding) => binding.isParameter && binding.depth >= depth);
  }

  close({ depth }: ScriptStatement): void {
    this.#depth = depth;
    this.#drop((binding) => binding.depth > depth);
  }

  get(name: string): Value | undefined {
    return this.#bindings.findLast((binding) => binding.name === name)?.value;
  }

  bind(name: string, value: Value): void {
    this.#bindings.push({ name, value, depth: this.#depth, isParameter: false });
  }

  /** Hides the outer variables that have the names which a pattern binds. */
  hide(pattern: Node, kind: "parameter" | "variable" | "hoisted"): void {
    const depth = kind === "hoisted" ? Math.min(this.#depth, 1) : this.#depth;
    for (const name of declaredNames(pattern)) {
      if (this.#bindings.some((binding) => binding.name === name && binding.value !== undefined))
        this.#bindings.push({ name, value: undefined, depth, isParameter: kind === "parameter" });
    }
  }

  /** After an assignment, it is not known what a variable holds. */
  forget(pattern: Node): void {
    for (const name of declaredNames(pattern)) {
      const binding = this.#bindings.findLast((one) => one.name === name);
      if (binding) binding.value = undefined;
    }
  }

  #drop(hasEnded: (binding: Binding<Value>) => boolean): void {
    if (this.#bindings.some(hasEnded)) this.#bindings = this.#bindings.filter((binding) => !hasEnded(binding));
  }
}
