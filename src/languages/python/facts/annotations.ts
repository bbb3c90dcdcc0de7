import { decoratorNames } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

/** A model that is made to annotate reaches for these, and by then it is too late to import them. */
export const FROM_TYPING = "Any Callable Dict Iterable Iterator List Optional Sequence Set Tuple Union".split(" ");

export const missingAnnotations: Fact = ({ report, names }) => ({
  statement(statement) {
    const { node, scope } = statement;
    if (node.kind !== "Def") return;
    const missing = (span: Node, what: string, at: number, text: string): void => {
      const suppress = names.hasStarImport ? [] : FROM_TYPING.filter((name) => !scope.resolve(name));
      const values = { function_name: node.value, what };
      report({ start: span.start, end: span.end, values, steer: { at, text, suppress } });
    };
    const list = node.find("Parameters") as Node;
    for (const parameter of namedParameters(list)) {
      if (parameter.find("Annotation") || (parameter === list.children[0] && isMethod(statement))) continue;
      missing(parameter, `parameter '${parameter.value}'`, parameter.start + parameter.value.length, ":");
    }
    if (!node.find("Annotation")) missing(node, "the return value", list.end, " ->");
  },
});

function isMethod({ node, scope }: PythonStatement): boolean {
  return scope.kind === "class" && !decoratorNames(node).includes("staticmethod");
}
