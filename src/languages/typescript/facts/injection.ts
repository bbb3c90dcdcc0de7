import type { Node } from "@babel/types";
import { injectsCommand, injectsSql, isSql } from "../../unsafe/injection.js";
import { concat, GIVEN, joined } from "../../unsafe/value.js";
import { nameOf, objectOf } from "../shapes.js";
import { type Evaluator, isCall, propertyOf } from "../values/evaluate.js";
import { callStartedBy, followValues } from "../values/follow.js";
import { type Fact, spanOf } from "./fact.js";

const RUNS_SHELL = /^(?:(?:child_process|childProcess)\.exec(?:Sync)?|execSync|shelljs\.exec)$/;
/** What these names are in code whose imports are not shown. */
const LIKELY_RUNS_SHELL = /^exec(?:Async|Promise)?$/;
const MAY_RUN_SHELL = /(?:^|\.)(?:spawn|execFile|execa)(?:Sync)?$/;
const RUNS_SQL =
  /^(?:query|execute|exec|run|all|get|each|prepare|raw|unsafe|\$(?:query|execute)RawUnsafe|one|oneOrNone|many|manyOrNone|any|none|(?:query|run|get|all|exec)(?:Async|Sync)|(?:run|execute)(?:Query|Sql))$/;
const TAKES_CLAUSE = /^(?:(?:or|and)?[wW]here|having|orderBy)Raw$|^(?:where|andWhere|orWhere)$/;

export const shellInjection: Fact = (report, source, { fragment, excerpt }) =>
  followValues(source, (placed, values) => {
    const { node, parent, key } = placed;
    if (key !== "arguments" || !isCall(parent)) return;
    const shell = propertyOf(node, "shell");
    if (shell?.type === "BooleanLiteral" && shell.value) {
      if (!MAY_RUN_SHELL.test(values.originOf(parent.callee))) return;
      const words = parent.arguments.slice(0, (parent.arguments as Node[]).indexOf(node));
      const command = concat(
        words.map((word, index) => (index === 0 ? values.valueOf(word) : joined(["", ...values.valueOf(word)], [" "]))),
      );
      if (injectsCommand(command) && !passesOn(words, values))
        report({ ...spanOf(placed), values: { name: "shell: true" } });
    } else if (callStartedBy(placed)) {
      const name = values.originOf(parent.callee);
      if (!RUNS_SHELL.test(name) && !((fragment || excerpt) && LIKELY_RUNS_SHELL.test(name))) return;
      const command = values.valueOf(node);
      if (injectsCommand(command) && !isSql(command) && !passesOn([node], values))
        report({ ...spanOf(placed), values: { name } });
    }
  });

/** Whether a helper only hands on the command that it was given, as build scripts do with their constant commands. */
function passesOn(words: readonly Node[], values: Evaluator): boolean {
  return words.every(
    (word) => word.type === "Identifier" && /^(?:cmd|command|args)$/.test(word.name) && values.valueOf(word) === GIVEN,
  );
}

export const sqlInjection: Fact = (report, source) =>
  followValues(source, (placed, values) => {
    const callee = callStartedBy(placed)?.callee;
    if (!callee) return;
    const name = nameOf(callee) ?? "";
    const isClause =
      TAKES_CLAUSE.test(name) &&
      objectOf(callee) !== undefined &&
      /^(?:TemplateLiteral|BinaryExpression)$/.test(placed.node.type);
    if ((isClause || RUNS_SQL.test(name)) && injectsSql(values.valueOf(placed.node), isClause))
      report({ ...spanOf(placed), values: { name } });
  });
