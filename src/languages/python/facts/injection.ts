import { injectsCommand, injectsSql } from "../../unsafe/injection.js";
import { isConstant, isStringLiteral, lastName } from "../shapes.js";
import type { Node } from "../syntax/tree.js";
import { keyword, positional } from "../values/evaluate.js";
import { followValues } from "../values/follow.js";
import type { Fact } from "./fact.js";

const RUNS_SHELL =
  /^(?:os\.(?:system|popen)|subprocess\.get(?:status)?output|asyncio\.(?:subprocess\.)?create_subprocess_shell)$/;
const RUNS_SQL =
  /^(?:_?execute(?:_?many|script|_sql|_query)?|exec|exec_driver_sql|raw|RawSQL|query|sql|read_sql(?:_query)?|fetch(?:row|val|_?all|_?one)?|scalars?|run_?[qQ]uery|runOperation|prepare|from_statement)$/;
const TAKES_CLAUSE = /^(?:filter|where|having|order_by)$/;

export const shellInjection: Fact = (context) =>
  followValues(context, (call, values) => {
    if (call.kind !== "Call") return;
    const shell = keyword(call, "shell");
    if (shell && (isConstant(shell, "True") || shell.value === "1")) {
      // A call that takes `shell=True` also takes a list, so only a literal command is let through.
      const command = keyword(call, "args") ?? call.child(1);
      const { start, end } = shell.parent as Node;
      if (command.kind !== "Keyword" && !isFixed(command))
        context.report({ start, end, values: { name: "shell=True" } });
      return;
    }
    const name = values.originOf(call.child(0));
    if (!RUNS_SHELL.test(name)) return;
    const command = positional(call)[0] ?? keyword(call, "cmd") ?? keyword(call, "command");
    if (command && injectsCommand(values.valueOf(command)))
      context.report({ start: call.start, end: call.end, values: { name } });
  });

function isFixed(node: Node): boolean {
  if (node.kind === "Ternary") return isFixed(node.child(0)) && isFixed(node.child(2));
  const composite = node.kind === "List" || node.kind === "Tuple" || node.kind === "Binary";
  return composite ? node.children.every(isFixed) : isStringLiteral(node);
}

export const sqlInjection: Fact = (context) =>
  followValues(context, (call, values) => {
    if (call.kind !== "Call") return;
    const name = lastName(call) ?? "";
    if (!RUNS_SQL.test(name) && !TAKES_CLAUSE.test(name)) return;
    const sql = positional(call)[0] ?? keyword(call, "sql") ?? keyword(call, "query");
    if (!sql) return;
    const isClause = TAKES_CLAUSE.test(name) && sql.kind === "Call" && lastName(sql) === "text";
    if ((isClause || RUNS_SQL.test(name)) && injectsSql(values.valueOf(sql), isClause))
      context.report({ start: sql.start, end: sql.end, values: { name } });
  });
