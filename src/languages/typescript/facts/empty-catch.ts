import { givesReason } from "../../handler-comment.js";
import { opens } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import { type Fact, spanOf } from "./fact.js";

export const emptyCatch: Fact = (report) => emptyHandlers(report, (statement) => opens(statement, "CatchClause"));

/** Reports each handler with no body. A comment that gives a reason counts as one. */
export function emptyHandlers(
  report: Parameters<Fact>[0],
  opensHandler: (statement: ScriptStatement) => boolean,
): ReturnType<Fact> {
  let idle: ScriptStatement | undefined;
  return {
    statement(statement) {
      if (statement.node.type !== "EmptyStatement") idle = opensHandler(statement) ? statement : undefined;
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
}
