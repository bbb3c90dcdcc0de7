import type { Source, Span } from "../source.js";

/** A written `\n` and then the start of a statement, in Python or in JavaScript. */
const CODE_AFTER_ESCAPE = new RegExp(
  String.raw`\\n(?: |\\t){0,40}(?:(?:async )?(?:def|function\*?) \w{1,80} ?[(<[]|class \w{1,80}(?:[:(<]| \{| extends)|` +
    String.raw`import [\w{*'"\\]|from [\w.]{1,80} import |export (?:[{*]|default|const|function|class|async|type|interface)|` +
    String.raw`(?:const|let|var) [\w{[]|interface \w{1,80} \{|[\w.$]{1,80}(?:: [\w[\]]{1,40})? = |[\w.$]{1,80}\()`,
);

/** For code with no statement in it: the comment that holds all the lines, because their breaks were escaped twice. */
export function commentOfEscapedLines(source: Source): Span | undefined {
  const index = source.lines.findIndex((line) => {
    const found = /^\s*(?:#|\/\/)/.test(line) ? CODE_AFTER_ESCAPE.exec(line) : null;
    // Inside quotes, the code is an example that the comment shows.
    return found && !/[\s(=]["'`][^"'`]*$/.test(line.slice(Math.max(0, found.index - 200), found.index));
  });
  return index < 0 ? undefined : source.lineSpan(index + 1);
}
