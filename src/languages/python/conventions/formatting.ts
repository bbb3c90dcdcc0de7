import type { CodeChange } from "../../editing.js";
import type { Source } from "../../source.js";
import { logs } from "../idioms/errors.js";
import { isText, methodOf } from "../idioms/idiom.js";
import { lastName } from "../shapes.js";
import { prefixOf } from "../syntax/quoting.js";
import type { Node } from "../syntax/tree.js";
import { type Finder, LINE_WIDTH, oneChange } from "./finder.js";
import { isInField } from "./quotes.js";
import { readTemplate, writeTemplate } from "./templates.js";

const TRANSLATES = /^(?:_{1,2}|N_|\w*gettext(?:_lazy|_noop)?)$/;

export const formatting: Finder = {
  choices: [
    {
      id: "string-formatting",
      topic: "Formatting text",
      ways: {
        "f-string": {
          words: "f-strings",
          instruction: "Format text with f-strings.",
          example: 'message = f"Unknown key {key!r}"',
          patterns: ["string-format-fstring"],
        },
        format: {
          words: "str.format",
          instruction: "Format text with `str.format`.",
          example: 'message = "Unknown key {!r}".format(key)',
          patterns: ["string-format-method"],
        },
        percent: {
          words: "% formatting",
          instruction: "Format text with the `%` operator.",
          example: 'message = "Unknown key %r" % (key,)',
          patterns: ["string-format-percent"],
        },
      },
    },
  ],

  observe({ source, use }) {
    const report = (way: string, node: Node, literal: Node): void => {
      const first = literal.kind === "Joined" ? literal.child(0) : literal;
      if (!isText(first) || /[bt]/.test(prefixOf(first.value)) || isInField(node) || isForLogOrTranslation(node))
        return;
      const rewrites = (wanted: string): CodeChange[] => respell(node, wanted, source);
      use({ choice: "string-formatting", way, start: first.start, end: first.end, rewrites });
    };
    const hasFields = ({ kind, children }: Node): boolean => kind === "FString" && children.length > 0;
    return {
      visit: {
        FString(node) {
          if (hasFields(node) && node.parent?.kind !== "Joined") report("f-string", node, node);
        },
        Joined(node) {
          if (node.children.some(hasFields)) report("f-string", node, node);
        },
        // An f-string cannot unpack its values, nor take them from a mapping.
        Call(node) {
          if (methodOf(node) !== "format" || node.children.length === 1) return;
          if (!node.children.some(({ kind }) => kind.endsWith("Starred")))
            report("format", node, node.child(0).child(0));
        },
        Binary(node) {
          if (node.value === "%" && isText(node.child(0)) && !source.slice(node.child(0)).includes("%("))
            report("percent", node, node.child(0));
        },
      },
    };
  },
};

function isForLogOrTranslation({ parent }: Node): boolean {
  return parent?.kind === "Call" && (logs(parent) || TRANSLATES.test(lastName(parent) ?? ""));
}

function respell(node: Node, way: string, source: Source): CodeChange[] {
  const { start, end, parent } = node;
  const template = readTemplate(node, source);
  const text = template && writeTemplate(template, way, source);
  if (!text) return [];
  const outside =
    source.slice({ start, end: template.literal.start }) + source.slice({ start: template.literal.end, end });
  const isTooLong = outside.includes("\n") && source.position(start).column + text.length > LINE_WIDTH;
  // A prefix would join the keyword in `return"..."`.
  const touchesWord = start > 0 && /\w/.test(source.slice({ start: start - 1, end: start }));
  if (outside.includes("#") || isTooLong || touchesWord) return [];
  const bindsTighter = /^(?:Attribute|Subscript|Binary|Unary|Await)$/.test(parent?.kind ?? "") && parent?.value !== "+";
  return oneChange({ start, end, text: way === "percent" && bindsTighter && !node.parenthesized ? `(${text})` : text });
}
