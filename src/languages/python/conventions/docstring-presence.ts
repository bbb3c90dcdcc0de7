import type { Choice } from "../../conventions.js";
import { decoratorNames, isConstant, isDocstring } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { isTest, nameSpan, receiverOf } from "./definitions.js";
import type { Finder } from "./finder.js";

/** A function with one of these decorators is documented somewhere else. */
const DOCUMENTED_ELSEWHERE = /^(?:overload|override|setter|deleter|wraps)$/;

function presence(noun: string, header: string, indentation: string): Choice {
  const body = `${indentation}return 0`;
  return {
    id: `${noun}-docstrings`,
    topic: `Docstrings of public ${noun}s`,
    mend: "docstring",
    context: "def.docstring",
    ways: {
      documented: {
        words: `a docstring for each public ${noun}`,
        instruction: `Give every public ${noun} a docstring.`,
        example: `${header}\n${indentation}"""Count the items."""\n${body}`,
        patterns: ["documented"],
      },
      bare: {
        words: `public ${noun}s with no docstring`,
        instruction: `A public ${noun} needs no docstring.`,
        example: `${header}\n${body}`,
        isOmission: true,
        patterns: ["bare"],
      },
    },
  };
}

export const docstringPresence: Finder = {
  choices: [
    presence("function", "def count():", "    "),
    presence("method", "class Basket:\n    def count(self):", "        "),
  ],

  observe: ({ isPartial, isTestFile, use }) => ({
    statement(statement) {
      const { parent: header, index, node } = statement;
      if (index > 0 || header?.node.kind !== "Def" || isTestFile || isTest(header.node) || !isPublic(header)) return;
      if (decoratorNames(header.node).some((name) => DOCUMENTED_ELSEWHERE.test(name))) return;
      // An ellipsis may stand for a body that is not shown, with its docstring.
      if (isPartial && isConstant(node.children[0], "...")) return;
      const isMethod = header.scope.kind === "class" || (isPartial && receiverOf(header) !== undefined);
      const choice = isMethod ? "method-docstrings" : "function-docstrings";
      use({ choice, way: isDocstring(statement) ? "documented" : "bare", ...nameSpan(header) });
    },
  }),
};

function isPublic(definition: PythonStatement): boolean {
  for (let one: PythonStatement | undefined = definition; one; one = one.parent) {
    const { kind, value } = one.node;
    if (kind === "Def" && one !== definition) return false;
    if ((kind === "Def" || kind === "Class") && value.startsWith("_")) return false;
  }
  return true;
}
