import { contentOf, prefixOf } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

export const hardcodedLiterals: Fact = ({
  report,
  params: { safe_values: safe = [], safe_contexts: contexts = [] },
}) => {
  const examine = (literal: Node, statement: PythonStatement): void => {
    if (!isInFunction(statement) || documents(literal, statement) || isInString(literal)) return;
    const negative = literal.kind === "Number" && literal.parent?.kind === "Unary" && literal.parent.value === "-";
    const node = negative ? (literal.parent as Node) : literal;
    const read = readLiteral(literal, negative);
    if (!read || safe.includes(read.value) || contexts.includes(contextOf(node))) return;
    report({ start: node.start, end: node.end, values: { value: read.text, value_type: read.type } });
  };
  return { visit: { Number: examine, String: examine, Constant: examine } };
};

function isInFunction(statement: PythonStatement | undefined): boolean {
  return statement !== undefined && (statement.node.kind === "Def" || isInFunction(statement.parent));
}

/** A string that opens any body is there to be read, as a docstring is. */
function documents(literal: Node, { node, index }: PythonStatement): boolean {
  return index === 0 && literal.kind === "String" && literal.parent === node && node.kind === "Expression";
}

function isInString(node: Node): boolean {
  for (let holder = node.parent; holder; holder = holder.parent) {
    if (holder.kind === "FString" || holder.kind === "Joined") return true;
  }
  return false;
}

/** `value` is what safe values are compared with. Nothing for `None`, `...` and imaginary numbers. */
function readLiteral(
  { kind, value: written }: Node,
  negative: boolean,
): { value: unknown; text: string; type: string } | undefined {
  if (kind === "Constant")
    return written === "True" || written === "False"
      ? { value: written === "True", text: written, type: "boolean" }
      : undefined;
  if (kind === "String") {
    const bytes = prefixOf(written).includes("b");
    const text = (bytes ? written : contentOf(written)).replace(/\n.*/s, "...");
    return { value: bytes ? undefined : contentOf(written), text, type: "string" };
  }
  if (/j$/i.test(written)) return undefined;
  const number = Number(written.replaceAll("_", "")) * (negative ? -1 : 1);
  const isFloat = !/^0x/i.test(written) && /[.e]/i.test(written);
  const value = isFloat || !Number.isFinite(number) ? number : BigInt(number);
  return { value, text: `${negative ? "-" : ""}${written}`, type: "numeric" };
}

function contextOf(node: Node): string {
  const holder = node.parent as Node;
  if (holder.kind === "Pair")
    return holder.parent?.kind !== "Dict" ? "" : holder.child(0) === node ? "dict_key" : "dict_value";
  const call =
    holder.kind === "Keyword" || holder.kind === "Starred" || holder.kind === "DoubleStarred" ? holder.parent : holder;
  const isArgument = call?.kind === "Class" || (call?.kind === "Call" && call.child(0) !== node);
  return isArgument && node.kind === "String" ? "call_argument" : "";
}
