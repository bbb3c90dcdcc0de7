import type { Finding } from "../../language.js";
import { dottedName, isDocstring } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

/** With no patterns, every function counts. */
function isDecoratedWith({ node }: PythonStatement, patterns: readonly string[] | undefined): boolean {
  if (node.kind !== "Def") return false;
  if (!patterns) return true;
  return node.children.some((child) => {
    const decorator = child.kind === "Decorator" ? child.child(0) : undefined;
    const name = decorator && dottedName(decorator.kind === "Call" ? decorator.child(0) : decorator);
    return name !== undefined && patterns.some((pattern) => name.includes(pattern));
  });
}

export function atFunction(definition: Node): Finding {
  const params = namedParameters(definition.find("Parameters") as Node).map((parameter) => parameter.value);
  return {
    start: definition.start,
    end: definition.end,
    values: { function_name: definition.value, params: params.join(", ") },
  };
}

export const functionDocstrings: Fact = ({ report, params }) => ({
  statement(statement) {
    const { parent, index } = statement;
    if (index === 0 && parent && isDecoratedWith(parent, params.decorator_pattern) && !isDocstring(statement))
      report(atFunction(parent.node));
  },
});

export const decoratedWithoutTry: Fact = ({ report, params }) => {
  const waiting = new Set<PythonStatement | undefined>();
  return {
    statement(statement) {
      if (statement.node.kind === "Try") waiting.delete(statement.parent);
      else if (isDecoratedWith(statement, params.decorator_pattern)) waiting.add(statement);
    },
    close(header) {
      if (waiting.delete(header)) report(atFunction(header.node));
    },
  };
};
