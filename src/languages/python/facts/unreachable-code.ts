import { isJump } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Fact } from "./fact.js";

/** Reports the first statement of a body that control cannot reach. */
export const unreachableCode: Fact = ({ report, source }) => {
  /** The clauses of an `if` that leave by a jump, as do all the clauses before them. */
  const leaving = new WeakSet<PythonStatement>();
  const neverFallsThrough = (statement: PythonStatement | undefined): boolean =>
    statement !== undefined && (isJump(statement) || (statement.node.kind === "Else" && leaving.has(statement)));

  return {
    statement(statement) {
      const { node, previous } = statement;
      // A `yield` after `return` is the usual way to write an empty generator.
      if (!neverFallsThrough(previous) || statement.nodes[1]?.kind === "Yield") return;
      report({
        start: statement.start,
        end: node.end,
        values: { after: String(source.position(previous?.start ?? 0).line) },
      });
    },
    close(header) {
      const { node, previous, last } = header;
      const chained = node.kind === "If" || (header.opener && previous && leaving.has(previous));
      if (chained && neverFallsThrough(last)) leaving.add(header);
    },
  };
};
