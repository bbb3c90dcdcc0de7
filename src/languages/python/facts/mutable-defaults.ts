import { lastName } from "../shapes.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

const MUTABLE_TYPES = /^(?:list|dict|set|bytearray|defaultdict|deque|OrderedDict|Counter)$/;

export const mutableDefaults: Fact = ({ report }) => ({
  visit: {
    Default(node) {
      const parameter = node.parent as Node;
      const value = node.child(0);
      if (parameter.parent?.kind === "Parameters" && isMutable(value)) {
        report({ start: value.start, end: value.end, values: { name: parameter.value } });
      }
    },
  },
});

function isMutable(node: Node): boolean {
  if (node.kind === "Call") return MUTABLE_TYPES.test(lastName(node) ?? "");
  if (node.kind === "Comprehension") return node.value !== "generator";
  if (node.kind === "Binary") return node.children.some((operand) => operand.kind === "List");
  return node.kind === "List" || node.kind === "Dict" || node.kind === "Set";
}
