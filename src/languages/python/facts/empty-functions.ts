import { decoratorNames, doesNothing, isDocstring, lastName } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Fact } from "./fact.js";
import { atFunction, bodyIndentation } from "./functions.js";

export const emptyFunctions: Fact = ({ report, source }) => {
  /** A function whose body has done nothing so far. */
  let idle: PythonStatement | undefined;
  return {
    statement(statement) {
      if (statement.node.kind === "Def") idle = isDeclaration(statement) ? undefined : statement;
      else if (!doesNothing(statement) && !isDocstring(statement)) idle = undefined;
    },
    close(header) {
      if (header !== idle) return;
      idle = undefined;
      const kept = header.first && isDocstring(header.first) ? header.first : header;
      // A prefix cannot end in indentation, and a model that has begun to explain goes on to write the code.
      const steer = { at: kept.end, text: `\n${bodyIndentation(header, source)}# First,` };
      report({ ...atFunction(header.node), steer });
    },
    pending: () => idle?.start,
  };
};

/** An overload, an abstract method or a protocol's method, which is meant to have no body. */
export function isDeclaration({ node, parent }: PythonStatement): boolean {
  if (decoratorNames(node).some((name) => name === "overload" || name.startsWith("abstract"))) return true;
  const bases = parent?.node.kind === "Class" ? parent.node.children : [];
  return bases.some((base) => lastName(base.kind === "Subscript" ? base.child(0) : base) === "Protocol");
}
