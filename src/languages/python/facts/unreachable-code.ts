import { isJump } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Fact } from "./fact.js";

/** What is known of an `if` or a `try`, up to the end of one of its clauses. */
interface Clauses {
  /** Every branch so far leaves by a jump: those of an `if`, or the handlers of a `try`. */
  branchesLeave: boolean;
  /** The way through a `try` on which nothing is raised leaves: its body or its `else`. */
  bodyLeaves: boolean;
  /** Control cannot reach the next statement, if no clause is added. */
  leaves: boolean;
}

/**
 * Reports the first statement of a body that control cannot reach. A `with` never counts as leaving, since its context
 * manager may swallow an exception.
 */
export const unreachableCode: Fact = ({ report, source }) => {
  const upTo = new WeakMap<PythonStatement, Clauses>();
  const leaves = (statement: PythonStatement | undefined): boolean =>
    statement !== undefined && (isJump(statement) || upTo.get(statement)?.leaves === true);

  return {
    statement(statement) {
      const { node, previous, opener } = statement;
      // A `yield` after `return` is the usual way to write an empty generator.
      if (opener || !leaves(previous) || statement.nodes[1]?.kind.startsWith("Yield")) return;
      report({
        start: statement.start,
        end: node.end,
        values: { after: String(source.position(previous?.start ?? 0).line) },
      });
    },
    close(header) {
      const { node, opener, previous, last } = header;
      const compound = (opener ?? header).node.kind;
      if (compound !== "If" && compound !== "Try") return;
      let { branchesLeave = true, bodyLeaves = false } = (opener && previous && upTo.get(previous)) ?? {};
      const own = leaves(last);
      if (compound === "If" || node.kind === "Except") branchesLeave &&= own;
      else if (node.kind !== "Finally") bodyLeaves ||= own;
      const allLeave = branchesLeave && (compound === "If" ? node.kind === "Else" : bodyLeaves);
      upTo.set(header, { branchesLeave, bodyLeaves, leaves: allLeave || (node.kind === "Finally" && own) });
    },
  };
};
