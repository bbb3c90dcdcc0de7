// The ways in which code allows for a module or a name being absent.
import type { Source } from "../../source.js";
import { dottedName, isConstant } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";

const TESTS_PLATFORM =
  /version|platform|\bos\.name|\bsys\.(?:impl|hexv)|\b(?:hasattr|getattr|find_spec)\(|pypy|jython|windows|win32|linux|darwin|posix|\b_*(?:is_?)?py(?:thon)?_?\d|(?:\b|_)ha(?:s|ve)_|available|installed|supported/i;
/** A function such as `_format_py36` is called only on the Python that it is named for. */
const NAMES_A_PYTHON = /(?:^|_)(?:py(?:thon)?[23]\d*|pypy|jython)(?:_|$)/i;
const EXPECTS_FAILURE = /(?:suppress|raises)\w*\(.*(?:Import|ModuleNotFound|Attribute)Error|suppress\(Exception/is;

export function testsPlatform(test: Node, source: Source): boolean {
  return TESTS_PLATFORM.test(source.slice(test));
}

/** Whether a statement is expected to miss a name, or runs only once something else has missed one. */
export function expectsFailure(statement: PythonStatement, source: Source): boolean {
  for (let header = statement.parent; header; header = header.parent) {
    const { node } = header;
    if (node.kind === "With" && EXPECTS_FAILURE.test(source.slice(node))) return true;
    if (node.kind === "Except" && /Import|ModuleNotFound|Attribute/.test(source.slice(node))) return true;
  }
  return false;
}

/** Whether a statement runs only on some versions or platforms, or only once something else has failed. */
export function isConditional(statement: PythonStatement, source: Source): boolean {
  for (let header = statement.parent; header; header = header.parent) {
    if (header.node.kind === "Def" && NAMES_A_PYTHON.test(header.node.value)) return true;
    for (const clause of [header.node, header.opener?.node])
      if ((clause?.kind === "If" || clause?.kind === "Elif") && testsPlatform(clause, source)) return true;
  }
  return expectsFailure(statement, source);
}

/** The `try` statements around a statement in its own function, innermost first, with any of their clauses. */
export function triesAround(statement: PythonStatement): PythonStatement[] {
  const tries: PythonStatement[] = [];
  for (let header = statement.parent; header && header.node.kind !== "Def"; header = header.parent) {
    const opener = header.opener ?? header;
    if (opener.node.kind === "Try") tries.push(opener);
  }
  return tries;
}

export function isGuardedImport(statement: PythonStatement, source: Source): boolean {
  for (let header = statement.parent; header; header = header.parent) {
    const { node } = header.node.kind === "Else" ? (header.opener ?? header) : header;
    if ((node.kind === "If" || node.kind === "Elif") && isFlag(node.child(0))) return true;
  }
  return triesAround(statement).length > 0 || isConditional(statement, source);
}

/** A test such as `if numpy:` or `if settings.USE_GPU:`, by which code imports an optional package only if it is there. */
function isFlag(test: Node): boolean {
  if (test.kind === "Unary" || (test.kind === "Compare" && isConstant(test.child(1), "None")))
    return isFlag(test.child(0));
  return dottedName(test)?.endsWith("TYPE_CHECKING") === false;
}

/** Whether an attribute is one by which code changes what later imports find, or stops if they would fail. */
export function affectsImports(attribute: Node): boolean {
  const { value, parent } = attribute;
  if (value === "addsitedir" || value === "importorskip") return true;
  if (value !== "path" && value !== "modules" && value !== "meta_path") return false;
  const isRead = parent?.kind === "Compare" || (parent?.kind === "Subscript" && parent.access === "load");
  return !isRead && parent?.value !== "get" && dottedName(attribute.child(0)) === "sys";
}
