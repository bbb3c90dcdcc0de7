import type { CodeChange } from "../../editing.js";
import type { Source } from "../../source.js";
import { isDocstring } from "../shapes.js";
import { prefixOf, quotingAt } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { type Finder, oneChange } from "./finder.js";

const DOCSTRING_WAYS: Readonly<Record<string, string>> = { '"""': "triple-double", "'''": "triple-single" };

export const quotes: Finder = {
  choices: [
    {
      id: "quotes",
      topic: "Quotes",
      context: "string.quotes",
      ways: {
        double: {
          words: "double quotes",
          instruction: "Write strings in double quotes.",
          example: 'name = "Ada"',
          patterns: ["double:one"],
        },
        single: {
          words: "single quotes",
          instruction: "Write strings in single quotes.",
          example: "name = 'Ada'",
          patterns: ["single:one"],
        },
      },
    },
    {
      id: "triple-quotes",
      topic: "Triple quotes",
      context: "string.quotes",
      ways: {
        double: {
          words: "double quotes for triple-quoted strings",
          instruction: 'Write triple-quoted strings with """.',
          example: 'usage = """first\nsecond"""',
          patterns: ["double:triple"],
        },
        single: {
          words: "single quotes for triple-quoted strings",
          instruction: "Write triple-quoted strings, other than docstrings, with '''.",
          example: "usage = '''first\nsecond'''",
          patterns: ["single:triple"],
        },
      },
    },
    {
      id: "docstring-quotes",
      topic: "Docstring quotes",
      context: "docstring.quotes",
      ways: {
        "triple-double": {
          words: "triple double quotes for docstrings",
          instruction: 'Write docstrings in """.',
          example: 'def close():\n    """Close the file."""',
          patterns: ["plain:double:triple", "r:double:triple"],
        },
        "triple-single": {
          words: "triple single quotes for docstrings",
          instruction: "Write docstrings in '''.",
          example: "def close():\n    '''Close the file.'''",
          patterns: ["plain:single:triple", "r:single:triple"],
        },
        plain: {
          words: "ordinary quotes for docstrings",
          instruction: "Write a docstring of one line in ordinary quotes, not triple ones.",
          example: 'def close():\n    "Close the file."',
          patterns: ["plain:double:one", "plain:single:one"],
        },
      },
    },
  ],

  observe({ source, use }) {
    const visit = (node: Node, statement: PythonStatement): void => {
      const { start, value } = node;
      const prefix = prefixOf(value).length;
      const { quote } = quotingAt(value, prefix, "");
      // The value of an f-string lacks its fields, which may hold quotes too.
      const content = (node.children.length > 0 ? source.slice(node) : value).slice(
        prefix + quote.length,
        -quote.length,
      );
      const end = content.includes("\n") ? start + prefix + quote.length : node.end;
      if (isDocstring(statement)) {
        if (node.parent?.kind === "Joined" || /"""|'''/.test(content)) return;
        const rewrites = (way: string): CodeChange[] => {
          if (way === "plain") return /["\n]/.test(content) ? [] : requote(node, quote, '"', source);
          const wanted = way === "triple-double" ? '"""' : "'''";
          return endsInBareQuote(content, wanted) ? [] : requote(node, quote, wanted, source);
        };
        use({ choice: "docstring-quotes", way: DOCSTRING_WAYS[quote] ?? "plain", start, end, rewrites });
      } else if (!isInField(node) && !holdsQuote(content, quote)) {
        use({
          choice: quote.length === 1 ? "quotes" : "triple-quotes",
          way: quote[0] === '"' ? "double" : "single",
          start,
          end,
          rewrites: (way) => requote(node, quote, (way === "double" ? '"' : "'").repeat(quote.length), source),
        });
      }
    };
    return { visit: { String: visit, FString: visit } };
  },
};

/** Triple quotes can hold a lone quote mark, unless it touches the closing ones. */
function holdsQuote(content: string, quote: string): boolean {
  return quote.length === 1 ? /["']/.test(content) : /"""|'''|["']$/.test(content);
}

function endsInBareQuote(content: string, quote: string): boolean {
  return content.at(-1) === quote[0] && !/(?<!\\)(?:\\\\)*\\.$/.test(content.slice(-80));
}

export function isInField({ parent }: Node): boolean {
  return parent !== undefined && (parent.kind === "Field" || isInField(parent));
}

/** Only the quotes are edited, so that another change to the text between them can be made in the same round. */
function requote({ start, end, value }: Node, old: string, text: string, source: Source): CodeChange[] {
  // In `""'a'`, the new quotes would join those of the string beside them.
  const neighbours =
    source.slice({ start: Math.max(start - 1, 0), end: start }) + source.slice({ start: end, end: end + 1 });
  if (/["']/.test(neighbours)) return [];
  const opening = start + prefixOf(value).length;
  return oneChange({ start: opening, end: opening + old.length, text }, { start: end - old.length, end, text });
}
