import { isJump, opens } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import { type Fact, spanOf } from "./fact.js";

/** These statements are hoisted, or do nothing when the code runs, so none is unreachable code. */
const NEVER_RUN =
  /^(?:FunctionDeclaration|EmptyStatement|SwitchCase|TS(?:TypeAlias|Interface)Declaration|TSDeclareFunction)$/;

export const unreachableCode: Fact = (report, source) => ({
  statement(statement) {
    const { node, previous, parent } = statement;
    // Many style guides want a `break` at the end of every case.
    const closesCase =
      node.type === "BreakStatement" && (opens(parent, "SwitchCase") || opens(parent?.parent, "SwitchCase"));
    const hoisted = node.type === "VariableDeclaration" && node.kind === "var" && !node.declarations[0]?.init;
    // A `yield` after `return` is a way to write an empty generator.
    const yields = node.type === "ExpressionStatement" && node.expression.type === "YieldExpression";
    if (!leaves(previous) || NEVER_RUN.test(node.type) || closesCase || hoisted || yields) return;
    report({ ...spanOf(statement), values: { after: String(source.position(previous?.start ?? 0).line) } });
  },
});

/** Whether control never passes from a statement, which is given by its last header if it has any, to the next. */
function leaves(statement: ScriptStatement | undefined): boolean {
  if (!statement) return false;
  if (isJump(statement.node)) return true;
  const hasElse = statement.node.type === "IfStatement" && statement.opens?.key === "alternate";
  if (!hasElse && statement.node.type !== "TryStatement") return false;
  if (opens(statement, "TryStatement", "finalizer") && leaves(statement.last)) return true;
  for (let clause: typeof statement | undefined = statement; clause; clause = clause.continues) {
    const isBranch =
      opens(clause, "IfStatement") || opens(clause, "TryStatement", "block") || opens(clause, "CatchClause");
    if (isBranch && !leaves(clause.last)) return false;
  }
  return true;
}
