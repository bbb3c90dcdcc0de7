import type { Span } from "../../source.js";

/** `annotation` is the scope that type parameters live in. A `fragment` may be inside anything. */
type ScopeKind = "module" | "fragment" | "class" | "function" | "lambda" | "comprehension" | "annotation";

/** The names of one Python scope. */
export class Scope {
  readonly bound = new Set<string>();
  /** Where each name is first read. */
  readonly used = new Map<string, number>();
  /** The names that the scope declares `global` or `nonlocal`. */
  declared: Map<string, Span & { kind: "Global" | "Nonlocal" }> | undefined = undefined;
  isAsync = false;
  yields = false;
  returnsValue = false;

  constructor(
    readonly kind: ScopeKind,
    readonly parent: Scope | undefined,
  ) {}

  /** The scope whose binding of `name` is seen from here, as far as the code has been read. */
  resolve(name: string): Scope | undefined {
    let seesClass = true;
    /** A `global` declaration hides the variables of all the functions around it. */
    let isGlobal = false;
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      if ((seesClass || scope.kind !== "class") && !(isGlobal && scope.parent)) {
        const declared = scope.declared?.get(name);
        if (scope.bound.has(name) && !declared) return scope;
        isGlobal = declared?.kind === "Global";
      }
      seesClass &&= scope.kind === "annotation";
    }
    return undefined;
  }
}
