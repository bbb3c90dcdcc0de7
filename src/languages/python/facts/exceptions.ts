import { givesReason } from "../../handler-comment.js";
import { indentationOf } from "../../source.js";
import { doesNothing, isBroadHandler } from "../shapes.js";
import type { Comment } from "../syntax/lexer.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Fact } from "./fact.js";

export const bareExcept: Fact = ({ report }) => ({
  statement({ node }) {
    if (node.kind === "Except" && node.children.length === 0) report(node);
  },
});

/** A comment that gives a reason counts as a body, on the line of the `except` or anywhere under it. */
export const swallowedException: Fact = ({ report, source }) => {
  /** A broad handler whose body has done nothing so far. */
  let idle: PythonStatement | undefined;
  /** A line's comment is read before its statement, so the one on a handler's own line has to be remembered. */
  let newestComment: Comment | undefined;
  const lineAt = (offset: number): string => source.lines[source.position(offset).line - 1] ?? "";

  /** A comment on or above the statement after a handler is also read before that handler closes. */
  const isInside = (comment: Comment, handler: PythonStatement): boolean => {
    const line = lineAt(comment.start);
    const isDeeper = indentationOf(line).length > indentationOf(lineAt(handler.start)).length;
    return !handler.first || (isDeeper && !comment.inBrackets && /^\s*(?:#|pass\b|\.\.\.)/.test(line));
  };
  return {
    comment(comment) {
      newestComment = comment;
      if (idle && isInside(comment, idle) && givesReason(comment.text)) idle = undefined;
    },
    statement(statement) {
      const { node } = statement;
      if (node.kind === "Except" && node.children.length > 0 && isBroadHandler(node)) {
        const isExplained = newestComment && newestComment.start > node.start && givesReason(newestComment.text);
        idle = isExplained ? undefined : statement;
      } else if (!doesNothing(statement)) idle = undefined;
    },
    close(header) {
      if (header === idle) report(header.node);
      idle = undefined;
    },
    pending: () => idle?.start,
  };
};
