import type { Source, Span } from "../../source.js";
import { type Idleness, StubFinder } from "../../stubs/finder.js";
import { explainsRefusal, remarkOf } from "../../stubs/wording.js";
import { doesNothing, isDocstring, lastName } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import { isDeclaration } from "./empty-functions.js";
import type { Fact } from "./fact.js";

export const stubs: Fact = ({ report, source }) => {
  /** The newest function that is meant to have no body, so that nothing in it is a stub. */
  let declaration: PythonStatement | undefined;
  const finder = new StubFinder(source, (raw) => {
    if (!declaration || !holds(declaration, raw, source)) report(raw);
  });
  /** A function whose body has done nothing so far. */
  let idle: { header: PythonStatement; idleness: Idleness } | undefined;
  return {
    comment: (comment) => comment.inBrackets || finder.comment(comment, comment.text),
    statement(statement) {
      const { node, end } = statement;
      const isDocumentation = idle !== undefined && isDocstring(statement);
      finder.code(end);
      if (node.kind === "Def") {
        if (isDeclaration(statement)) declaration = statement;
        idle = { header: statement, idleness: "nothing" };
      } else if (isDocumentation) {
        const text = node.child(0).kind === "String" ? contentOf(node.child(0).value) : "";
        finder.comment(node, text, true);
        // A docstring with nothing under it is how a hook is written.
        if (idle && !remarkOf(text)) idle.idleness = "placeholder";
      } else if (idle) {
        const idleness = idlenessOf(statement, source);
        idle = idleness && { ...idle, idleness };
      }
      finder.forget(idle?.header.start ?? end);
    },
    close(header) {
      if (idle?.header === header) finder.idleFunction(idle.idleness, (comment) => holds(header, comment, source));
      idle = undefined;
    },
    end: () => finder.code(Number.POSITIVE_INFINITY),
    pending: () => finder.pending() ?? source.length,
  };
};

function idlenessOf(statement: PythonStatement, source: Source): Idleness | undefined {
  const { kind, children } = statement.node;
  const [value] = children;
  if (doesNothing(statement) || (kind === "Return" && !value)) return "nothing";
  if (kind === "Raise") {
    const isUnwritten = value && lastName(value) === "NotImplementedError" && !explainsRefusal(source.slice(value));
    return isUnwritten ? "nothing" : undefined;
  }
  return kind === "Return" && value?.kind !== "Name" && value?.children.length === 0 ? "placeholder" : undefined;
}

/** A body has no closing bracket, so a comment after its last statement is its own only while the lines stay indented. */
function holds(header: PythonStatement, comment: Span, source: Source): boolean {
  if (comment.start < header.node.start) return false;
  const margin = source.position(header.start).column;
  const [last, own] = [source.position((header.last ?? header).end).line, source.position(comment.start).line];
  for (let line = last + 1; line <= own; line++) {
    const indentation = (source.lines[line - 1] ?? "").search(/\S/);
    if (indentation >= 0 && indentation < margin) return false;
  }
  return true;
}
