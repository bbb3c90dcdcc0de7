import type { Node } from "@babel/types";
import { isFunction, nameOf, objectOf } from "../shapes.js";
import type { Placed } from "../syntax/statement.js";
import type { Fact } from "./fact.js";

const DECLARES_TESTS =
  /^(?:describe|it|test|suite|context|specify|(?:Deno|QUnit)\.test)(?:\.(?:describe|concurrent|serial|sequential|parallel))*$/;
/** What may follow `.only`, as in `test.only.each`. */
const MODIFIER = /^(?:each|for|concurrent|failing|fails)$/;

/** Reports the text whose removal takes the focus away: `.only`, or the `f` of `fit`. */
export const focusedTests: Fact = (report, source) => ({
  visit(placed) {
    const { node, start, end } = placed;
    if (node.type === "Identifier") {
      if ((node.name === "fit" || node.name === "fdescribe") && declaresTest(placed, node.name === "fdescribe"))
        report({ start, end: start + 1, values: { name: node.name } });
    } else if (node.type === "MemberExpression" && !node.computed && nameOf(node) === "only") {
      const owner = dottedName(node.object);
      if (!DECLARES_TESTS.test(owner) || !declaresTest(placed, /^(?:describe|it|test)\b/.test(owner))) return;
      const dot = start + source.slice(placed).lastIndexOf(".");
      report({ start: dot, end, values: { name: `${owner}.only` } });
    }
  },
});

function dottedName(node: Node): string {
  const object = objectOf(node);
  return object ? `${dottedName(object)}.${nameOf(node)}` : node.type === "Identifier" ? node.name : "";
}

/** A name that other code uses too, such as `fit` or `context`, has to be called with a title and a function. */
function declaresTest({ parent, key }: Placed, isTelling: boolean): boolean {
  if (key === "object") return isTelling && MODIFIER.test(nameOf(parent) ?? "");
  if (key !== "callee" || parent.type !== "CallExpression") return false;
  const [title, body] = parent.arguments;
  const hasTitle = title?.type === "StringLiteral" || title?.type === "TemplateLiteral";
  return isTelling ? title !== undefined : hasTitle && body !== undefined && isFunction(body);
}
