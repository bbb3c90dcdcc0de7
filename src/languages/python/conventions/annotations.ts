import { isHole } from "../../excerpts/holes.js";
import { doesNothing, isDocstring } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { isTest, nameSpan, receiverOf } from "./definitions.js";
import { type Finder, type FinderContext, oneChange } from "./finder.js";

export const annotations: Finder = {
  choices: [
    {
      id: "parameter-annotations",
      topic: "Parameter types",
      mend: "annotations",
      context: "parameter.annotation",
      ways: {
        annotated: {
          words: "a type for each parameter",
          instruction: "Annotate the type of every parameter.",
          example: "def double(number: int):\n    return number * 2",
          patterns: ["annotated"],
        },
        bare: {
          words: "parameters with no type",
          instruction: "Parameters need no type annotations.",
          example: "def double(number):\n    return number * 2",
          isOmission: true,
          patterns: ["bare"],
        },
      },
    },
    {
      id: "return-annotations",
      topic: "Return types",
      mend: "annotations",
      context: "def.annotation",
      ways: {
        annotated: {
          words: "a return type for each function",
          instruction: "Annotate the return type of every function.",
          example: "def count() -> int:\n    return 0",
          patterns: ["annotated"],
        },
        bare: {
          words: "functions with no return type",
          instruction: "Functions need no return annotation.",
          example: "def count():\n    return 0",
          isOmission: true,
          patterns: ["bare"],
        },
      },
    },
  ],

  observe: (context) => ({
    statement(statement) {
      const { node } = statement;
      if (node.kind !== "Def" || context.isTestFile || isTest(node)) return;
      const span = nameSpan(statement);
      const list = node.find("Parameters") as Node;
      const receiver = receiverOf(statement);
      const parameters = list.children.filter((one) => one.kind === "Parameter" && one !== receiver);
      if (parameters.length > 0) {
        const way = parameters.every((one) => one.find("Annotation")) ? "annotated" : "bare";
        context.use({ choice: "parameter-annotations", way, ...span });
      }
      // Type checkers know what a constructor returns, so even typed projects leave it out.
      if (node.value === "__init__") return;
      context.use({
        choice: "return-annotations",
        way: node.find("Annotation") ? "annotated" : "bare",
        ...span,
        rewrites: (way) =>
          way === "annotated" && returnsNothing(statement, context)
            ? oneChange({ start: list.end, end: list.end, text: " -> None" })
            : [],
      });
    },
  }),
};

/** A decorator may act on the annotation, and a stub says nothing of what the real function returns. */
function returnsNothing({ node, inner, last }: PythonStatement, { isFragment, source }: FinderContext): boolean {
  if (inner.returnsValue || inner.yields || node.find("Decorator") || !last) return false;
  if (doesNothing(last) || isDocstring(last) || last.node.kind === "Raise") return false;
  // In part of a file, the body may go on past the last line, or have a hole in it.
  const lines = source.lines.slice(source.position(node.end).line);
  const after = source.lines.slice(source.position(last.end).line);
  return (!isFragment || after.some((line) => /^[\w@]/.test(line))) && !lines.some(isHole);
}
