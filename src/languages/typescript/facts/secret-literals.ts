import { secretIn } from "../../secrets.js";
import type { Span } from "../../source.js";
import { nameOf, withoutCast } from "../shapes.js";
import type { Placed } from "../syntax/statement.js";
import { type Fact, spanOf } from "./fact.js";

export const secretLiterals: Fact = (report) => {
  const examine = (span: Span, text: string, name?: string): void => {
    const kind = secretIn(text, name);
    if (kind) report({ ...spanOf(span), values: { kind } });
  };
  return {
    visit(placed) {
      const { node } = placed;
      const inner = node.type === "JSXExpressionContainer" ? node.expression : withoutCast(node);
      if (node.type === "StringLiteral") examine(placed, node.value, holderOf(placed));
      // What announces itself has been reported already, at the literal.
      else if (inner?.type === "StringLiteral" && !secretIn(inner.value))
        examine(placed, inner.value, holderOf(placed));
      else if (node.type === "TemplateLiteral") {
        const text = node.quasis.map(({ value }) => value.raw).join("{}");
        examine(placed, text, node.expressions.length === 0 ? holderOf(placed) : undefined);
      }
    },
    comment: (comment) => examine(comment, comment.text),
  };
};

/** The variable, property, attribute or environment variable that a literal is the value of. */
function holderOf({ parent, key, before }: Placed): string | undefined {
  if (key !== "init" && key !== "value" && key !== "right") return undefined;
  return nameOf(Reflect.get(parent, "id") ?? Reflect.get(parent, "key") ?? before);
}
