import { ElisionFinder } from "../../elision/finder.js";
import { isDocstring } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import type { Fact } from "./fact.js";

export const elidedCode: Fact = ({ report, source }) => {
  const finder = new ElisionFinder(source, report);
  return {
    comment: (comment) => finder.comment(comment, comment.text.slice(1), comment.ownLine && !comment.inBrackets),
    statement(statement) {
      finder.code(statement.end);
      const literal = statement.node.kind === "Expression" ? statement.node.child(0) : undefined;
      if (literal?.kind !== "String") return;
      if (isDocstring(statement)) finder.documentation(literal, contentOf(literal.value));
      else finder.string(literal, contentOf(literal.value));
    },
    end: () => finder.end(),
    pending: () => finder.pending(),
  };
};
