import { secretIn } from "../../secrets.js";
import type { Span } from "../../source.js";
import { lastName } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

export const secretLiterals: Fact = ({ report }) => {
  const examine = ({ start, end }: Span, text: string, name?: string): void => {
    const kind = secretIn(text, name);
    if (kind) report({ start, end, values: { kind } });
  };
  const literal = (node: Node): void => {
    if (node.parent?.kind !== "Joined") examine(node, contentOf(node.value), nameOf(node));
  };
  return {
    visit: {
      String: literal,
      FString: literal,
      Joined: (node) => examine(node, node.children.map((part) => contentOf(part.value)).join(""), nameOf(node)),
    },
    comment: (comment) => examine(comment, comment.text),
  };
};

/** The variable, keyword, key or environment variable that a literal is the value of. */
function nameOf(literal: Node): string | undefined {
  const holder = literal.parent;
  if (holder?.child(-1) !== literal) return undefined;
  switch (holder.kind) {
    case "Keyword":
      return holder.value === "default" ? nameOfDefault(holder.parent as Node) : holder.value;
    case "Boolean":
    case "Ternary":
      return nameOf(holder);
    case "Default":
      return holder.parent?.value;
    case "Assign":
    case "AnnotatedAssign":
    case "Pair":
    case "Compare":
      return label(holder.child(0));
    case "Call":
      return holder.children.length === 3 && /^(?:get|getenv|setdefault)$/.test(lastName(holder) ?? "")
        ? label(holder.child(1))
        : undefined;
    default:
      return undefined;
  }
}

/** As in `os.getenv("KEY", default=...)` and `key: str = Field(default=...)`. */
function nameOfDefault(call: Node): string | undefined {
  if (call.kind !== "Call") return undefined;
  return call.child(1).kind === "String" ? label(call.child(1)) : nameOf(call);
}

function label(node: Node): string | undefined {
  if (node.kind === "Subscript") return label(node.child(1));
  return node.kind === "String" ? contentOf(node.value) : lastName(node);
}
