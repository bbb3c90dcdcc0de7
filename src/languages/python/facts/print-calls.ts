import type { Steer } from "../../language.js";
import { origin } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

export const printCalls: Fact = ({ report, names, knownNames }) => {
  let defines = false;
  /** A print that only shows what the code above it does. The code is complete without it. */
  const steerPastDemo = (call: Node, statement: PythonStatement): Steer | undefined => {
    const shown = call.children.slice(1).flatMap((argument) => flatten(argument));
    const isOurs = ({ kind, value }: Node): boolean =>
      kind === "Name" && (names.module.bound.has(value) || knownNames?.has(value) === true);
    if (statement.scope !== names.module || !(defines || knownNames?.size) || !shown.some(isOurs)) return undefined;
    const { start, depth, index } = outermostLeftEmpty(statement);
    return depth === 0 && index === 0 ? { at: statement.start, text: "result =" } : { at: start, close: true };
  };
  return {
    statement({ node }) {
      defines ||= node.kind === "Def" || node.kind === "Class";
    },
    visit: {
      Call(call, statement) {
        if (!call.child(0).value.endsWith("print")) return;
        if (origin(call.child(0), statement, names) !== "builtins.print") return;
        report({ start: call.start, end: call.end, steer: steerPastDemo(call, statement) });
      },
    },
  };
};

/** What has to go with a statement if the code ends before it: a header with no other body, a `try` with no handler. */
function outermostLeftEmpty(statement: PythonStatement): PythonStatement {
  let dropped = statement;
  for (let above = statement.parent; above; above = above.parent) {
    const emptied = dropped.parent === above && dropped.index === 0;
    if (above.node.kind === "Try" || emptied) dropped = above.opener?.node.kind === "Try" ? above.opener : above;
  }
  return dropped;
}
