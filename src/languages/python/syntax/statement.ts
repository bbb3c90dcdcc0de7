import type { Statement } from "../../language.js";
import type { Scope } from "./scope.js";
import type { Token } from "./tokens.js";
import { flatten, type Node } from "./tree.js";

/** A simple statement, or the header of a compound one, with its place among the others. */
export class PythonStatement implements Statement {
  /** The offset at which the statement starts, which is at its first decorator if it has one. */
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  /** The statement's place in the body that holds it, from 0. Each clause counts as a statement. */
  readonly index: number;
  /** `node` and all below it, parents first. */
  readonly nodes: readonly Node[];
  /** For `elif`, `else`, `except` and `finally`: the statement that opens the compound. */
  opener: PythonStatement | undefined = undefined;
  /** If the statement is a header, this is the scope of its body. */
  inner: Scope;
  /** If the statement is a header, these are the first and the newest statement of its body. */
  first: PythonStatement | undefined = undefined;
  last: PythonStatement | undefined = undefined;

  constructor(
    readonly node: Node,
    /** The tokens of its whole logical line. */
    readonly tokens: readonly Token[],
    readonly parent: PythonStatement | undefined,
    /** The statement before it in the same body. Cleared once the next one arrives, so that memory stays flat. */
    public previous: PythonStatement | undefined,
    readonly scope: Scope,
  ) {
    this.start = Math.min(node.start, node.children[0]?.start ?? node.start);
    this.end = node.end;
    this.depth = parent ? parent.depth + 1 : 0;
    this.index = previous ? previous.index + 1 : 0;
    this.nodes = flatten(node);
    this.inner = scope;
  }
}
