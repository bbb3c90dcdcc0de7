import type { Parser } from "./parse.js";
import { Scanner } from "./scanner.js";
import type { Comment, Placed } from "./statement.js";
import { commentsOf } from "./step-dispatcher.js";
import { walk } from "./walk.js";

const MOST_PARSES = 100;

/** What can be made out of code that does not parse: the nodes and comments of each stretch that does, once closed. */
export function salvage(code: string, offset: number, parser: Parser): { nodes: Placed[]; comments: Comment[] } {
  const found: ReturnType<typeof salvage> = { nodes: [], comments: [] };
  for (let [from, to, parses] = [0, code.length, 0]; from < code.length && parses < MOST_PARSES; parses++) {
    const piece = code.slice(from, to);
    const scanner = new Scanner(parser.mayHoldJsx);
    const lines = piece.split("\n");
    for (const [index, line] of lines.entries()) scanner.line(line, index < lines.length - 1);
    const text = piece + scanner.closers;
    const result = parser.parse(text);
    if ("at" in result) {
      // Either a token is wrong, or the last one wants something after it.
      to = from + (result.at < piece.length ? result.at : piece.trimEnd().replace(/[\w$]{1,200}$|.$/s, "").length);
      if (code.slice(from, to).trim() === "")
        [from, to] = [to + (/^[\w$]+/.exec(code.slice(to))?.[0].length ?? 1), code.length];
      continue;
    }
    const base = offset + from;
    const nodes = walk(result, text, (at) => base + at).steps.flatMap((step) => ("nodes" in step ? step.nodes : []));
    for (const node of nodes) if (node.end <= offset + to) found.nodes.push(node);
    for (const comment of commentsOf(result, (at) => base + Math.min(at, piece.length - 1)))
      found.comments.push(comment);
    [from, to] = [to, code.length];
  }
  return found;
}
