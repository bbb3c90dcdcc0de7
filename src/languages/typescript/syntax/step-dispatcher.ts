import type { File, Node } from "@babel/types";
import type { Source } from "../../source.js";
import type { Comment, Observer, ScriptStatement } from "./statement.js";
import type { Step } from "./walk.js";

/** Gives each step to the observers once, although the same code is parsed many times. */
export class StepDispatcher {
  /** The steps and comments up to this offset have been dispatched. */
  dispatchedTo = 0;
  /** The header whose body is open. */
  #header: ScriptStatement | undefined;
  /** The newest statement at the top level. */
  #last: ScriptStatement | undefined;

  constructor(
    private readonly source: Source,
    private readonly observers: readonly Observer[],
    private readonly onStatement: (statement: ScriptStatement) => void,
  ) {}

  /** `settled` is the end of the last token of the code itself, before the closing brackets that were added to parse it. */
  dispatch(steps: readonly Step[], comments: readonly Comment[], settled: number): void {
    const from = this.dispatchedTo;
    let next = comments.findIndex(({ end }) => end > from);
    const dispatchComments = (upTo: number): void => {
      for (; next >= 0 && (comments[next]?.end ?? Number.NaN) <= upTo; next++) {
        for (const observer of this.observers) observer.comment?.(comments[next] as Comment);
      }
    };
    for (const step of steps) {
      if (step.at > settled) return;
      if (step.at <= from) continue;
      dispatchComments(step.at);
      this.#step(step);
      this.dispatchedTo = step.at;
    }
    if (settled !== Number.POSITIVE_INFINITY) return;
    dispatchComments(settled);
    for (const observer of this.observers) observer.end?.();
  }

  #step(step: Step): void {
    const { observers } = this;
    if (step.type === "close") {
      const header = this.#header as ScriptStatement;
      this.#header = header.parent;
      for (const observer of observers) observer.close?.(header);
      return;
    }
    const statement = step.type === "statement" ? this.#place(step) : undefined;
    if (statement) for (const observer of observers) observer.statement?.(statement);
    for (const observer of observers) if (observer.visit) for (const placed of step.nodes) observer.visit(placed);
    if (statement) this.onStatement(statement);
  }

  #place({ root, nodes, opens, first, start, end }: Step & { type: "statement" }): ScriptStatement {
    const parent = this.#header;
    const before = parent ? parent.last : this.#last;
    const declared = exportedBy(root);
    const statement: ScriptStatement = {
      start: first ? start : end - this.source.slice({ start, end }).trimStart().length,
      end,
      depth: parent ? parent.depth + 1 : 0,
      node: declared ?? root,
      nodes,
      opens,
      continues: first ? undefined : before,
      exported: root.type.startsWith("Export"),
      parent,
      previous: first ? before : undefined,
      index: before ? before.index + Number(first) : 0,
      last: undefined,
    };
    // The link to older statements is cut, so that memory does not grow with the code.
    if (before) before.previous = undefined;
    if (parent) parent.last = statement;
    else this.#last = statement;
    if (opens) this.#header = statement;
    return statement;
  }
}

function exportedBy(root: Node): Node | undefined {
  const declared =
    root.type === "ExportNamedDeclaration" || root.type === "ExportDefaultDeclaration" ? root.declaration : undefined;
  return declared?.type.endsWith("Declaration") ? declared : undefined;
}

export function commentsOf({ comments }: File, locate: (offset: number) => number): Comment[] {
  return (comments ?? []).map(({ start = 0, end = 0, value, type }) => ({
    start: locate(start),
    end: locate(end - 1) + 1,
    text: value,
    block: type === "CommentBlock",
  }));
}
