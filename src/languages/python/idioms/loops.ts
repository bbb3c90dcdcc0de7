import type { Node } from "../syntax/tree.js";
import { callsFunction, methodOf, type PythonIdiom, under } from "./idiom.js";

export const LOOP_IDIOMS: readonly PythonIdiom[] = [
  {
    name: "loop-filter",
    description: "A loop that collects only the items that pass a test.",
    example: "for x in xs:\n    if x > 0:\n        kept.append(x)",
    lookAlike: "for x in xs:\n    if x > 0:\n        show(x)",
    on: ["Expression"],
    matches: (node, statement) => collects(node) && under(under(statement, "If"), "For") !== undefined,
  },
  {
    name: "loop-transform",
    description: "A loop that collects a value for every item.",
    example: "for x in xs:\n    doubled.append(x * 2)",
    lookAlike: "for x in xs:\n    show(x * 2)",
    on: ["Expression"],
    matches: (node, statement) => collects(node) && under(statement, "For") !== undefined,
  },
  {
    name: "loop-accumulate",
    description: "A loop that keeps a running total.",
    example: "for x in xs:\n    total += x",
    lookAlike: "for x in xs:\n    total = x",
    on: ["AugmentedAssign"],
    matches: (_, statement) =>
      under(statement, "For") !== undefined || under(under(statement, "If"), "For") !== undefined,
  },
  {
    name: "loop-enumerate",
    description: "A loop over `enumerate`.",
    example: "for i, x in enumerate(xs):\n    show(i, x)",
    lookAlike: "for i, x in pairs:\n    show(i, x)",
    on: ["For"],
    keyword: "for",
    matches: (node) => callsFunction(node.child(1), "enumerate"),
  },
  {
    name: "loop-range-len",
    description: "A loop over the indexes of a sequence.",
    example: "for i in range(len(xs)):\n    show(xs[i])",
    lookAlike: "for i in range(10):\n    show(i)",
    on: ["For"],
    keyword: "for",
    matches: (node) =>
      callsFunction(node.child(1), "range") &&
      node.child(1).children.length === 2 &&
      callsFunction(node.child(1).child(1), "len"),
  },
  {
    name: "loop-zip",
    description: "A loop over several sequences in step.",
    example: "for a, b in zip(xs, ys):\n    show(a, b)",
    lookAlike: "for a in archive.zip(xs):\n    show(a)",
    on: ["For"],
    keyword: "for",
    matches: (node) => callsFunction(node.child(1), "zip"),
  },
  {
    name: "loop-dict-items",
    description: "A loop over a mapping's items.",
    example: "for x in table.items():\n    show(x)",
    lookAlike: "for x in table.items:\n    show(x)",
    on: ["For"],
    keyword: "for",
    matches: (node) => methodOf(node.child(1)) === "items",
  },
  {
    name: "loop-dict-keys",
    description: "A loop over a mapping's keys.",
    example: "for x in table.keys():\n    show(x)",
    lookAlike: "for x in table.keys:\n    show(x)",
    on: ["For"],
    keyword: "for",
    matches: (node) => methodOf(node.child(1)) === "keys",
  },
  {
    name: "loop-dict-values",
    description: "A loop over a mapping's values.",
    example: "for x in table.values():\n    show(x)",
    lookAlike: "for x in table.values:\n    show(x)",
    on: ["For"],
    keyword: "for",
    matches: (node) => methodOf(node.child(1)) === "values",
  },
  {
    name: "loop-reverse",
    description: "A loop from last to first.",
    example: "for x in reversed(xs):\n    show(x)",
    lookAlike: "for x in xs[:-1]:\n    show(x)",
    on: ["For"],
    keyword: "for",
    matches: (node) => runsBackwards(node.child(1)),
  },
  {
    name: "loop-iterate",
    description: "A `for` loop.",
    example: "for x in xs:\n    show(x)",
    lookAlike: "ys = [x for x in xs]",
    on: ["For"],
    keyword: "for",
  },
  {
    name: "loop-while",
    description: "A `while` loop.",
    example: "while queue:\n    queue.pop()",
    lookAlike: "if queue:\n    queue.pop()",
    on: ["While"],
    keyword: "while",
  },
];

function collects(statement: Node): boolean {
  const method = methodOf(statement);
  return method === "append" || method === "add";
}

function runsBackwards(iterable: Node): boolean {
  if (callsFunction(iterable, "reversed")) return true;
  if (callsFunction(iterable, "range")) return iterable.children[3]?.value === "-";
  const slice = iterable.kind === "Subscript" ? iterable.child(1) : undefined;
  // In `[::-1]` the only bound starts after both colons.
  return slice?.kind === "Slice" && slice.children[0]?.value === "-" && slice.child(0).start >= slice.start + 2;
}
