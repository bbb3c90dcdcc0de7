import type { Node } from "@babel/types";
import { saysCodeIsLeftOut } from "../elision.js";
import type { RawViolation } from "../language.js";
import { secretIn } from "../secrets.js";
import type { Source, Span } from "../source.js";
import { isJump, nameOf, objectOf, opens } from "./shapes.js";
import type { Observer, Placed, ScriptStatement } from "./syntax/statement.js";

export type Fact = (report: (raw: RawViolation) => void, source: Source) => Observer;

const spanOf = ({ start, end }: Span): Span => ({ start, end });

const elidedCode: Fact = (report, source) => {
  let lastCommentLine = -1;
  return {
    comment(comment) {
      const { line, column } = source.position(comment.start);
      const [above = "", own = ""] = [source.lines[line - 2], source.lines[line - 1]];
      const inBody = !/[,[(]\s*$|[=:(]\s*\{\s*$/.test(above);
      // Under another comment, a lone ellipsis only shortens some output; in a list, it shows where an entry goes.
      const alone = inBody && /^\s*\/[/*]\s*(?:\.\.\.|…)\s*(?:\*\/)?\s*$/.test(own) && line !== lastCommentLine + 1;
      const before = own.slice(0, column - 1);
      const fillsBraces =
        /^\/\*\s*(?:\.\.\.|…)\s*\*\/\s*\}/.test(own.slice(column - 1)) &&
        /^(?:|.*[)>])\{$/.test(before.replace(/\s/g, ""));
      if (alone || fillsBraces || saysCodeIsLeftOut(comment.text, before)) report(spanOf(comment));
      lastCommentLine = line;
    },
    // Between tags it is text, though it was meant as a comment.
    visit({ node, start }) {
      const meant = node.type === "JSXText" && /\/\/(.*)/.exec(node.value);
      if (meant && saysCodeIsLeftOut(meant[1] as string, ""))
        report({ start: start + meant.index, end: start + meant.index + meant[0].length });
    },
  };
};

/** They are hoisted, or do nothing when the code runs. */
const NEVER_RUN =
  /^(?:FunctionDeclaration|EmptyStatement|SwitchCase|TS(?:TypeAlias|Interface)Declaration|TSDeclareFunction)$/;

const unreachableCode: Fact = (report, source) => {
  const leaves = (statement: ScriptStatement | undefined): boolean => {
    if (!statement || isJump(statement.node)) return statement !== undefined;
    if (statement.node.type !== "IfStatement" || statement.opens?.key !== "alternate") return false;
    for (let clause: typeof statement | undefined = statement; clause; clause = clause.continues) {
      if (opens(clause, "IfStatement") && !leaves(clause.last)) return false;
    }
    return true;
  };
  return {
    statement(statement) {
      const { node, previous, parent } = statement;
      // Many style guides want a `break` at the end of every case.
      const closesCase =
        node.type === "BreakStatement" && (opens(parent, "SwitchCase") || opens(parent?.parent, "SwitchCase"));
      const hoisted = node.type === "VariableDeclaration" && node.kind === "var" && !node.declarations[0]?.init;
      if (!leaves(previous) || NEVER_RUN.test(node.type) || closesCase || hoisted) return;
      report({ ...spanOf(statement), values: { after: String(source.position(previous?.start ?? 0).line) } });
    },
  };
};

const DIRECTIVE = /^[\s*]*(?:$|(?:eslint|biome|oxlint|tslint|deno-lint|prettier|istanbul|c8|@ts)[-: ]|noqa|NOSONAR)/;

/** A comment that gives a reason counts as a body, as it does for ESLint. One that is meant for a linter does not. */
const emptyCatch: Fact = (report) => {
  let idle: ScriptStatement | undefined;
  return {
    statement(statement) {
      if (statement.node.type !== "EmptyStatement") idle = opens(statement, "CatchClause") ? statement : undefined;
    },
    comment({ text }) {
      if (!DIRECTIVE.test(text)) idle = undefined;
    },
    close(header) {
      if (header === idle) report(spanOf(header));
      idle = undefined;
    },
    pending: () => idle?.start,
  };
};

const GLOBAL_OBJECT = /^(?:globalThis|window|self|global)$/;
const NOT_A_USE = /^(?:key|property|id|label|params|imported|exported|local|typeName|exprName|right)$/;

/** Any mention of `eval` counts, since `lines.map(eval)` is as bad as a call. */
const dynamicExecution: Fact = (report) => ({
  visit(placed) {
    const { node, key, parent } = placed;
    const name = node.type === "Identifier" || objectOf(node) ? nameOf(node) : undefined;
    if (name !== "eval" && !(name === "Function" && key === "callee")) return;
    const object = withoutCast(objectOf(node));
    const isUse = !NOT_A_USE.test(key) || (key === "right" && !parent.type.startsWith("TS"));
    if (object ? GLOBAL_OBJECT.test(nameOf(object) ?? "") : isUse) report({ ...spanOf(placed), values: { name } });
  },
});

function withoutCast(node: Node | undefined): Node | undefined {
  return node?.type === "TSAsExpression" || node?.type === "TSTypeAssertion" ? withoutCast(node.expression) : node;
}

const secretLiterals: Fact = (report) => {
  const examine = (span: Span, text: string, name?: string): void => {
    const kind = secretIn(text, name);
    if (kind) report({ ...spanOf(span), values: { kind } });
  };
  return {
    visit(placed) {
      const { node } = placed;
      const inner = node.type === "JSXExpressionContainer" ? node.expression : withoutCast(node);
      if (node.type === "StringLiteral") examine(placed, node.value, holderOf(placed));
      // What announces itself has been reported already, at the literal.
      else if (inner?.type === "StringLiteral" && !secretIn(inner.value))
        examine(placed, inner.value, holderOf(placed));
      else if (node.type === "TemplateLiteral") {
        const text = node.quasis.map(({ value }) => value.raw).join("{}");
        examine(placed, text, node.expressions.length === 0 ? holderOf(placed) : undefined);
      }
    },
    comment: (comment) => examine(comment, comment.text),
  };
};

/** The variable, property, attribute or environment variable that a literal is the value of. */
function holderOf({ parent, key, before }: Placed): string | undefined {
  if (key !== "init" && key !== "value" && key !== "right") return undefined;
  return nameOf(Reflect.get(parent, "id") ?? Reflect.get(parent, "key") ?? before);
}

const ofNode =
  (type: Node["type"]): Fact =>
  (report) => ({ visit: (placed) => placed.node.type === type && report(spanOf(placed)) });

/** By the name that a rule's YAML uses. */
export const FACTS: Readonly<Record<string, Fact>> = {
  elided_code: elidedCode,
  unreachable_code: unreachableCode,
  empty_catch: emptyCatch,
  dynamic_execution: dynamicExecution,
  secret_literals: secretLiterals,
  explicit_any: ofNode("TSAnyKeyword"),
  debugger_statement: (report) => ({
    statement: (statement) => statement.node.type === "DebuggerStatement" && report(spanOf(statement)),
  }),
  ts_ignore: (report) => ({
    comment: (comment) => /^[\s*/]*@ts-(?:ignore|nocheck)\b/.test(comment.text) && report(spanOf(comment)),
  }),
  var_declaration: (report) => ({
    statement(statement) {
      const { node, continues } = statement;
      const declaration = node.type.startsWith("For") ? (Reflect.get(node, "init") ?? Reflect.get(node, "left")) : node;
      const ambient = declaration?.declare || opens(statement.parent, "TSModuleDeclaration");
      if (declaration?.kind === "var" && !ambient && !continues) report(spanOf(statement));
    },
  }),
};
