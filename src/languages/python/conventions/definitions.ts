import type { Span } from "../../source.js";
import { decoratorNames } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";

const TEST_FILE = /(?:^|[\\/])(?:test_[^\\/]*|[^\\/]*_test|tests|conftest)\.py$/;
const TEST_FUNCTION = /^(?:test(?:$|[_A-Z\d])|(?:setUp|tearDown)(?:Class|Module)?$)/;

export function isTestFile(filename: string | undefined): boolean {
  return TEST_FILE.test(filename ?? "");
}

export function isTest(definition: Node): boolean {
  return TEST_FUNCTION.test(definition.value);
}

/** From `def` to the end of the function's name. */
export function nameSpan({ node, tokens }: PythonStatement): Span {
  return { start: node.start, end: tokens.find(({ kind }) => kind === "name")?.end ?? node.end };
}

/** A method's `self` or `cls`. In a fragment, the class itself may not be shown. */
export function receiverOf({ node, scope }: PythonStatement): Node | undefined {
  const first = node.find("Parameters")?.children[0];
  if (first?.kind !== "Parameter") return undefined;
  const isMethod = scope.kind === "class" && !decoratorNames(node).includes("staticmethod");
  return isMethod || first.value === "self" || first.value === "cls" ? first : undefined;
}

/** The outermost function that a statement is in, or is the header of. */
export function outermostFunction(statement: PythonStatement): PythonStatement | undefined {
  return [statement, ...headersAbove(statement)].findLast(({ node }) => node.kind === "Def");
}

/** The headers of the bodies that a statement is in, with the nearest first. */
export function headersAbove({ parent }: PythonStatement): PythonStatement[] {
  return parent ? [parent, ...headersAbove(parent)] : [];
}
