import { saysCodeIsLeftOut } from "../../elision.js";
import type { Fact } from "./fact.js";

export const elidedCode: Fact = ({ report, source }) => {
  let lastCommentLine = -1;
  return {
    comment({ text, start, end, ownLine, inBrackets }) {
      const { line, column } = source.position(start);
      // Under another comment, a lone ellipsis only shortens some output; in a list, it shows where an entry goes.
      const alone = ownLine && !inBrackets && /^#+\s*(?:\.\.\.|…)\s*$/.test(text) && line !== lastCommentLine + 1;
      if (alone || saysCodeIsLeftOut(text.slice(1), source.lines[line - 1]?.slice(0, column - 1) ?? ""))
        report({ start, end });
      lastCommentLine = line;
    },
  };
};
