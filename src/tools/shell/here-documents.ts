import type { Parser, Tree } from "web-tree-sitter";
import { expand, type ShellText } from "./words.js";

const OPERATOR = /<<(-?)[ \t]*((?:'[^'\n]*'|"[^"\n]*"|\\.|[^\s;&|<>()'"\\])+)/y;
/** The script is parsed again for each here-document, so their number is limited. */
const MOST_DOCUMENTS = 100;

export interface ParsedScript {
  tree: Tree;
  /** Each here-document, under the name of the file that stands for it in the tree. */
  documents: Map<string, ShellText>;
}

/**
 * Parses a script in which each here-document has become a redirection from a file. The grammar finds where one starts,
 * but it ends one at any line that begins with the delimiter, and fails on much that may follow the operator. So the
 * body is cut out here, by the shell's own rule. The caller deletes the tree.
 */
export function parseScript(written: string, parser: Parser): ParsedScript | undefined {
  const documents = new Map<string, ShellText>();
  let script = written;
  while (documents.size <= MOST_DOCUMENTS) {
    const tree = parser.parse(script);
    if (!tree) return undefined;
    const start = tree.rootNode.descendantsOfType("heredoc_start")[0]?.startIndex;
    if (start === undefined) return { tree, documents };
    tree.delete();
    const at = script.lastIndexOf("<<", start);
    OPERATOR.lastIndex = at;
    const [operator, dash, word] = OPERATOR.exec(script) ?? [];
    if (!operator || !word) return undefined;

    const [restOfLine = "", ...below] = script.slice(at + operator.length).split(/(?<!\\)\n/, 1);
    below.push(...script.slice(at + operator.length + restOfLine.length + 1).split("\n"));
    const lines = dash ? below.map((line) => line.replace(/^\t+/, "")) : below;
    const delimiter = word.replace(/['"\\]/g, "");
    const closing = lines.indexOf(delimiter);
    // A document that is never closed runs to the end of the script.
    const body = closing < 0 ? lines.join("\n") : [...lines.slice(0, closing), ""].join("\n");
    const name = `/dev/here-document/${documents.size}`;
    documents.set(name, delimiter === word ? expand(body, "$`\\") : { text: body, exact: true });
    const after = closing < 0 ? [] : below.slice(closing + 1);
    script = [`${script.slice(0, at)}<${name} ${restOfLine}`, ...after].join("\n");
  }
  return undefined;
}
