import type { Node } from "@babel/types";
import { givesReason } from "../../handler-comment.js";
import type { Source } from "../../source.js";
import { isFunction, methodOf, nameOf, objectOf } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import { isCall, pathOf, unwrapped } from "../values/evaluate.js";
import { emptyHandlers } from "./empty-catch.js";
import type { Fact } from "./fact.js";

/** Calls that tidy up, or that a browser may refuse as a matter of course. Nothing can be done about their failure. */
const BEST_EFFORT =
  /^_*(?:cancel|close|abort|destroy|dispose|disconnect|end(?:$|Session)|quit|stop|kill|terminate|release|unlock|unlink|rm|clean|teardown|shutdown|rollback|return$|unsubscribe|drain|dump|play$|prefetch|preload|catch$)/i;
const SAYS_IGNORED =
  /^\s*(?:\/\/|\/?\*).*(?:ignor|error|reject|fail|swallow|suppress|silen|best.effort|fire.and.forget|unhandled|optional|non.?(?:critical|fatal))/i;

export const emptyPromiseCatch: Fact = (report, source) =>
  emptyHandlers(report, (statement) => dropsError(statement) && !isExplained(statement, source));

/** Whether a header opens the `catch` handler of a new promise whose result nothing keeps. */
function dropsError({ opens, node, nodes }: ScriptStatement): boolean {
  if (!opens || node.type !== "ExpressionStatement" || !isFunction(opens.node)) return false;
  if (node.expression.type === "AssignmentExpression") return false;
  const callee = nodes.findLast(({ key }) => key === "callee");
  if (!callee || methodOf(callee) !== "catch" || !isCall(callee.parent) || callee.parent.arguments[0] !== opens.node)
    return false;
  let promise = unwrapped(objectOf(callee.node) as Node);
  while (isCall(promise) && /^(?:then|finally)$/.test(nameOf(promise.callee) ?? "")) {
    // A second argument has handled the error, as an earlier `catch` would have.
    if (promise.arguments.length > 1) return false;
    promise = unwrapped(objectOf(promise.callee) ?? promise.callee);
  }
  // A promise in a variable is awaited elsewhere: the handler only keeps it from being reported as unhandled.
  if (!isCall(promise) || /^Promise\.(?:resolve|allSettled)$/.test(pathOf(promise.callee) ?? "")) return false;
  const [first] = promise.arguments;
  const isRollback = first?.type === "StringLiteral" && /^rollback\b/i.test(first.value);
  return !isRollback && !BEST_EFFORT.test(nameOf(promise.callee) ?? "");
}

/** Whether a comment at the end of the line gives a reason, or one just above speaks of the errors. */
function isExplained(header: ScriptStatement, source: Source): boolean {
  const { line, column } = source.position(header.end);
  const after = /^\s*\}[\s);]*\/[/*](.*)/.exec(source.lines[line - 1]?.slice(column - 1) ?? "")?.[1];
  let first = header;
  while (first.continues) first = first.continues;
  const top = source.position(first.start).line - 1;
  const above = [...source.lines.slice(Math.max(0, top - 2), top), source.lines[line - 2] ?? ""];
  return (after !== undefined && givesReason(after)) || above.some((text) => SAYS_IGNORED.test(text));
}
