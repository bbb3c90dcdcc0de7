/** A `type` is any name that says nothing about assignment, such as an interface or a type parameter. */
export type Binding = "const" | "import" | "variable" | "type";

/** The names of one function, block or other part of a script. Types and values share them, which can only hide a fault. */
export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** Where a `var` that is declared here belongs. */
  readonly hoistsTo: Scope;
  /** It may have names that the code does not show, as the body of a `with` does. */
  isOpen = false;

  constructor(
    readonly parent: Scope | undefined,
    holdsVars = false,
  ) {
    this.hoistsTo = parent && !holdsVars ? parent.hoistsTo : this;
  }

  /** A name that is declared twice, as when a snippet shows two versions, is a variable if either one is. */
  bind(name: string, binding: Binding): void {
    const earlier = this.bindings.get(name);
    if (earlier === undefined || earlier === "type" || binding === "variable") this.bindings.set(name, binding);
  }

  resolve(name: string): Binding | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const binding = scope.bindings.get(name) ?? (scope.isOpen ? "variable" : undefined);
      if (binding) return binding;
    }
    return undefined;
  }

  /** The names that can be used here, innermost first. */
  *visible(): Generator<string> {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) yield* scope.bindings.keys();
  }
}
