import { doesNothing, isBroadHandler } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Fact } from "./fact.js";

export const bareExcept: Fact = ({ report }) => ({
  statement({ node }) {
    if (node.kind === "Except" && node.children.length === 0) report(node);
  },
});

export const swallowedException: Fact = ({ report }) => {
  /** A broad handler whose body has done nothing so far. */
  let idle: PythonStatement | undefined;
  return {
    statement(statement) {
      const { node } = statement;
      if (node.kind === "Except" && node.children.length > 0 && isBroadHandler(node)) idle = statement;
      else if (!doesNothing(statement)) idle = undefined;
    },
    close(header) {
      if (header === idle) report(header.node);
      idle = undefined;
    },
    pending: () => idle?.start,
  };
};
