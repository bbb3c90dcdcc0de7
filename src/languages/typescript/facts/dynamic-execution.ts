import type { Node } from "@babel/types";
import { nameOf, objectOf, withoutCast } from "../shapes.js";
import { type Fact, spanOf } from "./fact.js";

const GLOBAL_OBJECT = /^(?:globalThis|window|self|global)$/;
const NOT_A_USE = /^(?:key|property|id|label|params|imported|exported|local|typeName|exprName|right)$/;

/** Any mention of `eval` counts, since `lines.map(eval)` is as bad as a call. */
export const dynamicExecution: Fact = (report) => ({
  visit(placed) {
    const { node, key, parent } = placed;
    if (isScriptWithEval(placed)) report({ ...spanOf(placed), values: { name: "eval" } });
    const name = node.type === "Identifier" || objectOf(node) ? nameOf(node) : undefined;
    if (name !== "eval" && !(name === "Function" && key === "callee")) return;
    const object = withoutCast(objectOf(node));
    const isUse = !NOT_A_USE.test(key) || (key === "right" && !parent.type.startsWith("TS"));
    if (object ? GLOBAL_OBJECT.test(nameOf(object) ?? "") : isUse) report({ ...spanOf(placed), values: { name } });
  },
});

/** JSX takes a script element's code for text, but a browser runs it. */
function isScriptWithEval({ node, parent }: { node: Node; parent: Node }): boolean {
  if (node.type !== "JSXText" || parent.type !== "JSXElement") return false;
  const { name } = parent.openingElement;
  return name.type === "JSXIdentifier" && name.name === "script" && /(?<![\w$.])eval\s*\(/.test(node.value);
}
