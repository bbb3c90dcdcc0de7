import { fail } from "./fault.js";
import type { Node } from "./tree.js";

/** Marks an expression as being assigned to or deleted, and refuses one that cannot be. */
export function asTarget(node: Node, access: "store" | "delete" = "store"): Node {
  node.access = access;
  if (node.kind === "Name" || node.kind === "Attribute") {
    if (node.value === "__debug__") fail("cannot change __debug__", node);
  } else if (node.kind === "Tuple" || node.kind === "List") {
    const starred = node.children.filter((child) => child.kind === "Starred");
    if (starred[1]) fail("more than one starred target", starred[1]);
    for (const child of node.children) {
      asTarget(child.kind === "Starred" && access === "store" ? child.child(0) : child, access);
    }
  } else if (node.kind !== "Subscript") {
    fail(`cannot ${access === "store" ? "assign to" : "delete"} this expression`, node);
  }
  return node;
}

/** The target of `+=`, `:=` or an annotation, which cannot be unpacked. */
export function asSingleTarget(node: Node): Node {
  if (node.kind === "Tuple" || node.kind === "List") fail("only a single target is allowed here", node);
  return asTarget(node);
}
