import { givesReason } from "../../handler-comment.js";
import { opens } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import { type Fact, spanOf } from "./fact.js";

/** A comment that gives a reason counts as a body. */
export const emptyCatch: Fact = (report) => {
  let idle: ScriptStatement | undefined;
  return {
    statement(statement) {
      if (statement.node.type !== "EmptyStatement") idle = opens(statement, "CatchClause") ? statement : undefined;
    },
    comment({ text }) {
      if (idle && givesReason(text)) idle = undefined;
    },
    close(header) {
      if (header === idle) report(spanOf(header));
      idle = undefined;
    },
    pending: () => idle?.start,
  };
};
