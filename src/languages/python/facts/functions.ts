import type { RawViolation } from "../../language.js";
import { indentationOf, type Source } from "../../source.js";
import { dottedName, isConstant, isDocstring } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

/** With no patterns, every function counts. */
function isDecoratedWith({ node }: PythonStatement, patterns: readonly string[] | undefined): boolean {
  if (node.kind !== "Def") return false;
  if (!patterns) return true;
  return node.children.some((child) => {
    const decorator = child.kind === "Decorator" ? child.child(0) : undefined;
    const name = decorator && dottedName(decorator.kind === "Call" ? decorator.child(0) : decorator);
    return name !== undefined && patterns.some((pattern) => name.includes(pattern));
  });
}

export function atFunction(definition: Node): RawViolation {
  const params = namedParameters(definition.find("Parameters") as Node).map((parameter) => parameter.value);
  return {
    start: definition.start,
    end: definition.end,
    values: { function_name: definition.value, params: params.join(", ") },
  };
}

export const functionDocstrings: Fact = ({ report, params, source }) => ({
  statement(statement) {
    const { parent, index } = statement;
    if (index > 0 || !parent || !isDecoratedWith(parent, params.decorator_pattern) || isDocstring(statement)) return;
    const result = parent.node.find("Annotation")?.child(0);
    // With a first word, a small model writes one line; without, it writes an essay.
    const opening = result && !isConstant(result, "None") ? '"""Return' : '"""';
    const steer = { at: parent.end, text: `\n${bodyIndentation(parent, source)}${opening}` };
    report({ ...atFunction(parent.node), steer });
  },
});

export function bodyIndentation(header: PythonStatement, source: Source): string {
  const [own = "", body = ""] = [header, header.first ?? header].map(({ start }) =>
    indentationOf(source.lines[source.position(start).line - 1] ?? ""),
  );
  return body.length > own.length ? body : `${own}    `;
}

export const decoratedWithoutTry: Fact = ({ report, params }) => {
  const waiting = new Set<PythonStatement | undefined>();
  return {
    statement(statement) {
      if (statement.node.kind === "Try") waiting.delete(statement.parent);
      else if (isDecoratedWith(statement, params.decorator_pattern)) waiting.add(statement);
    },
    close(header) {
      if (waiting.delete(header)) report(atFunction(header.node));
    },
    pending: () => waiting.values().next().value?.start,
  };
};
