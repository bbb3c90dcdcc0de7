import { isConstant, lastName } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { callOf } from "./mentions.js";
import type { Program } from "./program.js";

// What a function does with a parameter that has a mutable default.

const STATE_NAME = /^_|memo(?!ry)|cache|registry|instances|singleton|static|state|history|^dp$/i;
const CHANGING_METHOD =
  /^(?:append(?:left)?|extend(?:left)?|insert|add|update|remove|discard|clear|sort|reverse|rotate|subtract|\w+_update)$/;
const READING_METHOD = /^(?:get|keys|values|items|copy|index|count|union|intersection|difference|is\w+|most_common)$/;
const READING_FUNCTION =
  /^(?:len|sum|min|max|any|all|sorted|reversed|enumerate|zip|map|filter|iter|list|tuple|set|dict|str|repr|bool|isinstance|join)$/;

/** `shares` hands the value on, so that other code may change it. `shows` only prints it. */
type Use = "reads" | "changes" | "shares" | "returns" | "shows";

/**
 * Whether the function may rely on what an earlier call left in the default, as a cache or a counter does. One that
 * only adds to the value and returns it has the usual bug.
 */
export function keepsStateBetweenCalls(parameter: Node, header: PythonStatement, program: Program): boolean {
  const uses = new Set(mentionsOf(parameter, header, program).flatMap(usesOf));
  const mayChange = uses.has("changes") || uses.has("shares");
  if (STATE_NAME.test(parameter.value) && (mayChange || uses.has("returns"))) return true;
  return mayChange && (uses.has("reads") || recursesWithout(parameter, header, program));
}

/** Whether `None` already means something for this parameter. */
export function takesNone(parameter: Node, header: PythonStatement, program: Program): boolean {
  const annotation = parameter.find("Annotation");
  const isNone = (node: Node | undefined): boolean => isConstant(node, "None");
  return (
    (annotation !== undefined && /\b(?:None|Optional)\b/.test(program.textOf(annotation))) ||
    mentionsOf(parameter, header, program).some(
      ({ parent }) => parent?.kind === "Compare" && parent.children.some(isNone),
    ) ||
    callsTo(header, program.statements).some((call) => isNone(argumentFor(parameter, call, header)))
  );
}

function mentionsOf(parameter: Node, header: PythonStatement, { mentions }: Program): Node[] {
  const own = (mentions.get(parameter.value) ?? []).filter(({ owner }) => owner === header.inner);
  return own.filter(({ node }) => node.kind === "Name").map(({ node }) => node);
}

function usesOf(node: Node): Use[] {
  const parent = node.parent as Node;
  if (parent.kind === "AugmentedAssign" && parent.child(0) === node) return ["changes"];
  if (node.access !== "load") return node.kind === "Name" ? [] : ["changes"];
  switch (parent.kind) {
    case "Return":
    case "Yield":
      return ["returns"];
    case "Field":
      return ["shows"];
    case "Tuple":
    case "List":
    case "Dict":
    case "Pair":
    case "Keyword":
      return usesOf(parent);
    case "Boolean":
    case "Ternary":
      return ["reads", ...usesOf(parent)];
    case "Subscript": {
      if (parent.child(0) !== node) return ["reads"];
      const isOverwritten = parent.access !== "load" && parent.parent?.kind !== "AugmentedAssign";
      // Only a change to an item is a change to the value. An item that is handed on is taken to be plain data.
      return isOverwritten ? ["changes"] : ["reads", ...(changesItem(parent) ? (["changes"] as const) : [])];
    }
    case "Attribute":
      if (CHANGING_METHOD.test(parent.value)) return ["changes"];
      return READING_METHOD.test(parent.value) ? ["reads"] : ["reads", "changes"];
    case "Call":
      if (lastName(parent) === "print") return ["shows"];
      return READING_FUNCTION.test(lastName(parent) ?? "") ? ["reads"] : ["shares"];
    case "Assign":
    case "AnnotatedAssign":
    case "Walrus":
      // What happens to the value under another variable's name is not followed.
      return parent.child(0).kind === "Name" ? ["reads", "shares"] : ["shares"];
    default:
      return ["reads"];
  }
}

function changesItem(item: Node): boolean {
  const { parent } = item;
  if (item.access !== "load") return true;
  if (parent?.kind === "Attribute" && callOf(parent)) return CHANGING_METHOD.test(parent.value);
  return (
    (parent?.kind === "Subscript" || parent?.kind === "Attribute") && parent.child(0) === item && changesItem(parent)
  );
}

/** Whether the function can reach a call of itself, through any others, that leaves the parameter to its default. */
function recursesWithout(parameter: Node, header: PythonStatement, program: Program): boolean {
  const functions = program.statements.filter(({ node }) => node.kind === "Def");
  const reached = new Set([header]);
  for (const caller of reached) {
    const body = program.within(caller);
    if (callsTo(header, body).some((call) => !argumentFor(parameter, call, header))) return true;
    const called = new Set(body.flatMap(({ nodes }) => nodes.filter(({ kind }) => kind === "Call").map(lastName)));
    for (const callee of functions) if (called.has(callee.node.value)) reached.add(callee);
  }
  return false;
}

function callsTo({ node, parent }: PythonStatement, statements: readonly PythonStatement[]): Node[] {
  const name = node.value === "__init__" ? parent?.node.value : node.value;
  return statements.flatMap(({ nodes }) => nodes.filter((call) => call.kind === "Call" && lastName(call) === name));
}

function argumentFor(parameter: Node, call: Node, header: PythonStatement): Node | undefined {
  const given = call.children.slice(1);
  const byName = given.find(({ kind, value }) => kind === "Keyword" && value === parameter.value);
  if (byName) return byName.child(0);
  const names = (parameter.parent as Node).children.filter(({ kind }) => kind === "Parameter");
  const takesSelf = header.scope.kind === "class" && /^(?:self|cls)$/.test(names[0]?.value ?? "");
  const positional = given.filter(({ kind }) => kind !== "Keyword" && !kind.endsWith("Starred"));
  return positional[names.indexOf(parameter) - (takesSelf ? 1 : 0)];
}
