import { isConstant, isStringLiteral, origin } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

/** Any mention counts, since `map(eval, lines)` is as bad as a call. */
export const dynamicExecution: Fact = ({ report, names }) => {
  const examine = (node: Node, statement: PythonStatement): void => {
    const suspect =
      node.value === "eval" || node.value === "exec" || names.imports.get(node.value)?.startsWith("builtins.");
    if (!suspect || node.access !== "load") return;
    const name = /^builtins\.(eval|exec)$/.exec(origin(node, statement, names) ?? "")?.[1];
    if (name) report({ start: node.start, end: node.end, values: { name } });
  };
  return { visit: { Name: examine, Attribute: examine } };
};

export const shellInjection: Fact = ({ report }) => ({
  visit: {
    Keyword(node) {
      const call = node.parent as Node;
      const value = node.child(0);
      if (node.value !== "shell" || call.kind !== "Call" || !(isConstant(value, "True") || value.value === "1")) return;
      const named = call.children.find((argument) => argument.kind === "Keyword" && argument.value === "args");
      const command = named?.child(0) ?? call.child(1);
      if (command.kind !== "Keyword" && !isFixed(command)) report(node);
    },
  },
});

function isFixed(node: Node): boolean {
  if (node.kind === "Ternary") return isFixed(node.child(0)) && isFixed(node.child(2));
  const composite = node.kind === "List" || node.kind === "Tuple" || node.kind === "Binary";
  return composite ? node.children.every(isFixed) : isStringLiteral(node);
}
