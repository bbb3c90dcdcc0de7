// Most blocks start with their line. A tool call may also start in the middle of one, at one of these markers.

/** The keys that a tool call written as JSON starts with. */
export const FIRST_KEYS =
  "name|tool|tool_name|tool_calls?|function|function_call|type|id|action|thought|arguments|args|parameters|input";

const MARKER = new RegExp(
  `(?<!\`)(?:${[
    "<function=",
    String.raw`<(?:\w{1,16}:)?(?:invoke|function|tool|tool_call) name=`,
    String.raw`<(?:\w{1,16}:)?tool_call>`,
    String.raw`<[a-z][\w:.-]{1,48}> ?(?:<[a-z]|\n)`,
    String.raw`\[TOOL_CALLS\]`,
    "<[|｜]tool[_▁]call[_▁]begin",
    String.raw`\[?\{ ?"(?:${FIRST_KEYS})"`,
  ].join("|")})`,
  "g",
);
const UNFINISHED_MARKER =
  /<(?:[a-z|｜][\w:.▁-]{0,48}(?: n?a?m?e?|> ?<?)?)?$|\[(?:T[A-Z_]{0,9})?$|\[?\{ ?(?:"[a-z_]{0,13})?$/;
/** More than the longest match of either. */
export const MARKER_TAIL = 64;

/** Where the first marker at or after `from` is, or -1. A line that has ended is given with its line break. */
export function findMarker(text: string, from: number): number {
  MARKER.lastIndex = from;
  return MARKER.exec(text)?.index ?? -1;
}

/** Where the first marker after the start of a whole line is, or -1. The line is copied only when no other is left. */
export function findMarkerInLine(line: string): number {
  if (!/[<[{]/.test(line)) return -1;
  const found = findMarker(line, 1);
  return found >= 0 ? found : findMarker(`${line}\n`, 1);
}

/** How many characters at the end of some prose could still become a marker. */
export function possibleMarkerLength(tail: string): number {
  return UNFINISHED_MARKER.exec(tail)?.[0].length ?? 0;
}
