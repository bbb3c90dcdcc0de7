import { isConstant, lastName } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { PythonIdiom } from "./idiom.js";

export const RETURN_IDIOMS: readonly PythonIdiom[] = [
  {
    name: "api-error-response",
    description: "A return of an error body or status.",
    example: 'def f(x):\n    return {"error": "not found"}, 404',
    lookAlike: 'def f(x):\n    return {"size": 404}',
    on: ["Return"],
    keyword: "return",
    matches: (_, statement) => responseOf(statement) === "error",
  },
  {
    name: "api-success-response",
    description: "A return of a success body or status.",
    example: 'def f(x):\n    return {"status": "ok", "data": x}',
    lookAlike: 'def f(x):\n    return {"success": False}',
    on: ["Return"],
    keyword: "return",
    matches: (_, statement) => responseOf(statement) === "success",
  },
  {
    name: "return-none",
    description: "A return of nothing, or of `None`.",
    example: "def f(x):\n    return None",
    lookAlike: "def f(x):\n    return x or None",
    on: ["Return"],
    keyword: "return",
    matches: (node) => returned(node) === "none",
  },
  {
    name: "return-bool",
    description: "A return of `True` or `False`.",
    example: "def f(x):\n    return True",
    lookAlike: 'def f(x):\n    return "True"',
    on: ["Return"],
    keyword: "return",
    matches: (node) => returned(node) === "bool",
  },
  {
    name: "return-list",
    description: "A return of a list built on the spot.",
    example: "def f(x):\n    return [x]",
    lookAlike: "def f(x):\n    return x[0]",
    on: ["Return"],
    keyword: "return",
    matches: (node) => returned(node) === "list",
  },
  {
    name: "return-dict",
    description: "A return of a dict built on the spot.",
    example: 'def f(x):\n    return {"x": x}',
    lookAlike: "def f(x):\n    return {x}",
    on: ["Return"],
    keyword: "return",
    matches: (node) => returned(node) === "dict",
  },
  {
    name: "return-literal",
    description: "A return of a number or a string.",
    example: "def f(x):\n    return 0",
    lookAlike: "def f(x):\n    return x",
    on: ["Return"],
    keyword: "return",
    matches: (node) => returned(node) === "literal",
  },
  {
    name: "return-computed",
    description: "A return of a call or another expression.",
    example: "def f(x):\n    return x + 1",
    lookAlike: "def f(x):\n    return x",
    on: ["Return"],
    keyword: "return",
    matches: (node) => returned(node) === "computed",
  },
];

function returned({ children: [value] }: Node): string {
  if (!value || isConstant(value, "None")) return "none";
  if (value.kind === "Constant") return value.value === "..." ? "literal" : "bool";
  if (value.kind === "List" || value.kind === "Dict") return value.kind.toLowerCase();
  if (value.kind === "Comprehension")
    return value.value === "list" || value.value === "dict" ? value.value : "computed";
  if (value.kind === "Name" || value.kind === "Attribute") return "name";
  const unsigned = value.kind === "Unary" ? value.child(0) : value;
  return unsigned.kind === "Number" || unsigned.kind === "String" ? "literal" : "computed";
}

function responseOf({ nodes }: PythonStatement): "error" | "success" | undefined {
  let found: "success" | undefined;
  for (const node of nodes) {
    const outcome = node.kind === "Pair" ? bodyOutcome(node) : node.kind === "Number" ? statusOutcome(node) : undefined;
    if (outcome === "error") return outcome;
    found ??= outcome;
  }
  return found;
}

function bodyOutcome(pair: Node): "error" | "success" | undefined {
  const [key, value] = pair.children.map((part) => (part.kind === "String" ? contentOf(part.value) : part.value));
  if (pair.child(0).kind !== "String") return undefined;
  if (key === "error" || key === "errors") return "error";
  if (key === "success" || key === "ok") return value === "False" ? "error" : "success";
  if (key !== "status") return undefined;
  return value === "ok" || value === "success" ? "success" : value === "error" ? "error" : undefined;
}

function statusOutcome(number: Node): "error" | "success" | undefined {
  const holder = number.parent as Node;
  const isStatus =
    holder.kind === "Keyword"
      ? holder.value.startsWith("status")
      : holder.child(-1) === number &&
        (holder.kind === "Tuple" || (holder.kind === "Call" && /response$/i.test(lastName(holder) ?? "")));
  if (!isStatus) return undefined;
  return /^20\d$/.test(number.value) ? "success" : /^[45][0-2]\d$/.test(number.value) ? "error" : undefined;
}
