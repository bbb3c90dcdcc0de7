import { callsFunction } from "../idioms/idiom.js";
import { isDocstring } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import type { Fact, FactContext, Observer } from "./fact.js";

// Each of these reports a part that a whole file must have and lacks.

const LAST_LINE = Number.POSITIVE_INFINITY;

/** Reports at `line` unless `count` adds up to `needed` over the statements. */
function required(
  { report, source }: FactContext,
  line: number,
  count: (statement: PythonStatement) => number | boolean,
  needed = 1,
): Observer {
  let found = 0;
  return {
    statement(statement) {
      if (found < needed) found += Number(count(statement));
    },
    end() {
      if (found < needed) report(source.lineSpan(line));
    },
  };
}

/** Reports unless the text that `opening` finds is there and holds what it must. The first statement settles it. */
function requiredAtTop(
  { report, source, params }: FactContext,
  opening: (first?: PythonStatement) => string,
): Observer {
  let settled = false;
  const settle = (first?: PythonStatement): void => {
    if (settled) return;
    settled = true;
    const text = opening(first);
    if (text === "" || !holdsAll(text, params)) report(source.lineSpan(1));
  };
  return { statement: settle, end: settle };
}

/** A required text counts only up to its first placeholder. */
function holdsAll(text: string, { value = "", required_substrings = [] }: FactContext["params"]): boolean {
  return [value, ...required_substrings].every((part) => text.includes(part.replace(/\{\w+\}.*/s, "")));
}

export const headerComments: Fact = (context) =>
  requiredAtTop(context, (first) => {
    const { source } = context;
    return source.lines
      .slice(0, first && source.position(first.start).line - 1)
      .join("\n")
      .trim();
  });

export const moduleDocstring: Fact = (context) =>
  requiredAtTop(context, (first) => {
    const literals = first && isDocstring(first) ? first.nodes.filter((node) => node.kind === "String") : [];
    return literals.map((literal) => contentOf(literal.value)).join("");
  });

export const mainGuard: Fact = (context) =>
  required(context, LAST_LINE, ({ node, depth }) => {
    if (depth > 0 || node.kind !== "If" || node.child(0).kind !== "Compare") return false;
    const sides = node.child(0).children;
    const isMain = (side: Node): boolean => side.kind === "String" && contentOf(side.value) === "__main__";
    return sides.some((side) => side.kind === "Name" && side.value === "__name__") && sides.some(isMain);
  });

export const printCall: Fact = (context) =>
  required(context, LAST_LINE, ({ nodes }) => nodes.some((node) => callsFunction(node, "print")));

export const topLevelImport: Fact = (context) =>
  required(context, 1, ({ node, depth }) => depth === 0 && (node.kind === "Import" || node.kind === "ImportFrom"));

const definition =
  (kind: Node["kind"]): Fact =>
  (context) =>
    required(context, 1, ({ node }) => node.kind === kind && holdsAll(context.source.slice(node), context.params));

export const classDefinition = definition("Class");
export const functionDefinition = definition("Def");

export const uppercaseAssignments: Fact = (context) =>
  required(
    context,
    1,
    ({ node, depth }) => (depth > 0 ? 0 : assignedNames(node).filter(isConstantName).length),
    context.params.min_count,
  );

function assignedNames(node: Node): string[] {
  const assigns = node.kind === "Assign" || (node.kind === "AnnotatedAssign" && node.children.length === 3);
  return assigns
    ? flatten(node)
        .filter((part) => part.kind === "Name" && part.access === "store")
        .map((name) => name.value)
    : [];
}

function isConstantName(name: string): boolean {
  return name.length > 1 && !name.startsWith("_") && name === name.toUpperCase() && name !== name.toLowerCase();
}
