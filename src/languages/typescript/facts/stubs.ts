import type { Node } from "@babel/types";
import { type Idleness, StubFinder } from "../../stubs/finder.js";
import { explainsRefusal } from "../../stubs/wording.js";
import { isFunction, methodOf } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import type { Fact } from "./fact.js";

const NOT_IMPLEMENTED = /not (?:yet )?implemented|NotImplemented|unimplemented|\btodo\b|implement me/i;

export const stubs: Fact = (report, source) => {
  const finder = new StubFinder(source, report);
  /** A function whose body has done nothing so far. */
  let idle: { header: ScriptStatement; idleness: Idleness } | undefined;
  return {
    // A doc comment describes the code under it.
    comment: (comment) => (comment.block && comment.text.startsWith("*")) || finder.comment(comment, comment.text),
    statement(statement) {
      const { node, opens, start, end } = statement;
      finder.code(end);
      if (opens) {
        // A handler may be meant to ignore its error.
        const idleness = statement.nodes.some((placed) => methodOf(placed) === "catch") ? "placeholder" : "nothing";
        idle = isFunction(opens.node) ? { header: statement, idleness } : undefined;
      } else if (idle && node.type === "ReturnStatement" && node.argument)
        idle = isConstant(node.argument) ? { ...idle, idleness: "placeholder" } : undefined;
      else if (idle && node.type === "ThrowStatement" && !saysUnwritten(source.slice({ start, end }))) idle = undefined;
      else if (!/^(?:Return|Throw|Empty)Statement$/.test(node.type)) idle = undefined;
      finder.forget(idle?.header.end ?? end);
    },
    close(header) {
      if (idle?.header === header) finder.idleFunction(idle.idleness, ({ start }) => start >= header.end);
      idle = undefined;
    },
    end: () => finder.code(Number.POSITIVE_INFINITY),
    pending: () => finder.pending(),
  };
};

function isConstant(node: Node): boolean {
  if (node.type === "ArrayExpression") return node.elements.length === 0;
  if (node.type === "ObjectExpression") return node.properties.length === 0;
  return /^(?:Null|Boolean|Numeric|String)Literal$/.test(node.type);
}

function saysUnwritten(statement: string): boolean {
  return NOT_IMPLEMENTED.test(statement) && !explainsRefusal(statement);
}
