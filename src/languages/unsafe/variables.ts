import { either, HARMLESS, isOpaque, isVariable, type Value } from "./value.js";

export interface Variable {
  value: Value;
  /** The dotted name that it stands for, with `()` for each call, as in `hashlib.md5()`. */
  origin?: string | undefined;
}

/** A `branch` may not run. A `sequel` always runs, or is the last of several branches. */
export type BodyKind = "function" | "branch" | "sequel";

interface Body {
  kind: BodyKind;
  /** The name of the function, if this is a function's body. */
  name: string;
  variables: Map<string, Variable & { isLocal: boolean }>;
  /** It runs only after a condition has asked whether checks are wanted. */
  hasOptOut: boolean;
}

const newBody = (kind: BodyKind, name: string): Body => ({ kind, name, variables: new Map(), hasOptOut: false });

/** What the variables hold at the statement that is being read. */
export class Variables {
  readonly #bodies: Body[] = [newBody("function", "")];

  get depth(): number {
    return this.#bodies.length - 1;
  }

  get #innermost(): Body {
    return this.#bodies.at(-1) as Body;
  }

  /** The name of the innermost function that has one. */
  get functionName(): string {
    return this.#bodies.findLast(({ name }) => name !== "")?.name ?? "";
  }

  /** Whether this statement runs only after a condition in its function has asked whether checks are wanted. */
  get hasOptOut(): boolean {
    return this.#bodies.findLast(({ kind, hasOptOut }) => hasOptOut || kind === "function")?.hasOptOut === true;
  }

  /** Whether a class of tests is around this statement. Its server has a certificate of its own making. */
  get isInTestClass(): boolean {
    return this.#bodies.some(({ name }) => /^Test[A-Z]|Test(?:s|Case|Mixin)?$/.test(name));
  }

  noteOptOut(): void {
    this.#innermost.hasOptOut = true;
  }

  get(name: string): Variable | undefined {
    for (let index = this.depth; index >= 0; index--) {
      const variable = this.#bodies[index]?.variables.get(name);
      if (variable) return variable;
    }
    return undefined;
  }

  /** A local variable ends with its body. */
  set(name: string, { value, origin }: Variable, isLocal = false): void {
    const { variables } = this.#innermost;
    variables.set(name, { value, origin, isLocal: isLocal || variables.get(name)?.isLocal === true });
  }

  /** Notes that the code has tested a variable. Text that the code built stays as it is. */
  check(name: string): void {
    const variable = this.get(name);
    if (!variable || isOpaque(variable.value)) this.set(name, { value: HARMLESS, origin: variable?.origin });
  }

  open(kind: BodyKind, name = ""): void {
    this.#bodies.push(newBody(kind, name));
  }

  /** Carries what a body assigned into the code after it, unless the body `jumps` elsewhere at its end. */
  close(jumps = false): void {
    if (this.depth === 0) return;
    const { kind, variables, hasOptOut } = this.#bodies.pop() as Body;
    if (jumps && hasOptOut) this.noteOptOut();
    if (kind === "function" || jumps) return;
    for (const [name, { value, origin, isLocal }] of variables) {
      if (isLocal) continue;
      const before = this.get(name)?.value;
      const replaces = !before || (kind === "sequel" && isOpaque(before) && !isVariable(value));
      this.set(name, { value: replaces ? value : either([value, before]), origin });
    }
  }
}
