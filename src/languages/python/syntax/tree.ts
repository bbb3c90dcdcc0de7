import type { Span } from "../../source.js";
import { fail } from "./fault.js";

/** Each comment gives the node's `value`, then its `[children]`. A compound statement is only its header. */
export type Kind =
  | "Name" // identifier
  | "Number" // as written
  | "String" // as written
  | "FString" // as written, with empty fields [Field...]
  | "Field" // conversion [expression, Field...]
  | "Joined" // [String | FString...]
  | "Constant" // None, True, False or ...
  | "Attribute" // name [object]
  | "Subscript" // [object, index]
  | "Slice" // [bounds...]
  | "Call" // [callee, arguments...]
  | "Keyword" // name [value]
  | "Starred" // [value]
  | "DoubleStarred" // [value]
  | "Binary" // operator [left, right]
  | "Unary" // operator [operand]
  | "Boolean" // and, or [operands...]
  | "Compare" // operators, joined by commas [operands...]
  | "Ternary" // [value, test, alternative]
  | "Lambda" // [Parameters, body]
  | "Walrus" // [Name, value]
  | "Await" // [value]
  | "Yield" // "from" or nothing [value?]
  | "Tuple"
  | "List"
  | "Set"
  | "Dict" // [Pair | DoubleStarred...]
  | "Pair" // [key, value]
  | "Comprehension" // list, set, dict or generator [element, Generator...]
  | "Generator" // [target, iterable, conditions...]
  | "Parameters" // [Parameter | Starred | DoubleStarred | Marker...]
  | "Parameter" // name [Annotation?, Default?]
  | "Marker" // / or *
  | "Annotation" // [type]
  | "Default" // [value]
  | "TypeParameters" // [Parameter | Starred | DoubleStarred...]
  | "Decorator" // [expression]
  | "Identifier" // a name that is declared, not evaluated
  | "Alias" // dotted name or * [Identifier?]
  | "WithItem" // [value, target?]
  | "Pattern" // or, as, capture, wildcard, sequence, mapping, class or value [parts...]
  | "Expression" // [value]
  | "Assign" // [targets..., value]
  | "AugmentedAssign" // operator [target, value]
  | "AnnotatedAssign" // [target, Annotation, value?]
  | "TypeAlias" // name [TypeParameters?, Annotation]
  | "Return" // [value?]
  | "Raise" // [exception?, cause?]
  | "Assert" // [test, message?]
  | "Delete" // [targets]
  | "Pass"
  | "Break"
  | "Continue"
  | "Global" // [Identifier...]
  | "Nonlocal" // [Identifier...]
  | "Import" // [Alias...]
  | "ImportFrom" // module [Alias...]
  | "If" // [test]
  | "Elif" // [test]
  | "Else"
  | "While" // [test]
  | "For" // [target, iterable]
  | "Try"
  | "Except" // * or nothing [type?, Name?]
  | "Finally"
  | "With" // [WithItem...]
  | "Def" // name [Decorator..., TypeParameters?, Parameters, Annotation?]
  | "Class" // name [Decorator..., TypeParameters?, bases...]
  | "Match" // [subject]
  | "Case"; // [Pattern, guard?]

/** Keeps every recursive walk far from the end of the stack. CPython gives up at about the same depth. */
const MAX_HEIGHT = 1500;

export const NO_CHILDREN: readonly Node[] = [];

export class Node implements Span {
  parent: Node | undefined = undefined;
  access: "load" | "store" | "delete" = "load";
  parenthesized = false;
  isAsync = false;
  isLazy = false;
  readonly #height: number;

  constructor(
    readonly kind: Kind,
    readonly start: number,
    readonly end: number,
    readonly value: string,
    readonly children: readonly Node[],
  ) {
    let height = 0;
    for (const child of children) {
      child.parent = this;
      if (child.#height >= height) height = child.#height + 1;
    }
    this.#height = height;
    if (height > MAX_HEIGHT) fail("the expression is nested too deeply", this);
  }

  /** A child that the grammar guarantees. A negative index counts from the end. */
  child(index: number): Node {
    return this.children[index < 0 ? index + this.children.length : index] as Node;
  }

  find(kind: Kind): Node | undefined {
    return this.children.find((child) => child.kind === kind);
  }
}

/** The node and all below it, parents first. */
export function flatten(node: Node, into: Node[] = []): Node[] {
  into.push(node);
  for (const child of node.children) flatten(child, into);
  return into;
}
