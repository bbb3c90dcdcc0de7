import { indentationOf, type Source, type Span } from "../source.js";

/** Where a comment stands. The higher the number, the less code there is that the comment could be describing. */
export const PLACE = {
  /** The comment follows code on the same line. */
  trailing: 0,
  /** Right above code, or in a paragraph of comments. */
  heading: 1,
  /** All that there is in an `if`, an `else` or a handler, where people explain why nothing is done. */
  branch: 2,
  /** Above a blank line, with more of the same body after that. */
  apart: 3,
  /** The comment is at the end of a body or of the file. */
  last: 4,
} as const;

export type Place = (typeof PLACE)[keyof typeof PLACE];

const COMMENT_LINE = /^(?:#(?![\w$]+ ?[=(;:])|\/[/*]|\*(?:[ /]|$)|\{\/\*)/;
const ENDS_BODY = /^(?:[}\])]|<\/|(?:pass|\.\.\.)\s*(?:#|$))/;
const OPENS_BRANCH = /\b(?:if|else|elif|except|catch|finally|case|default(?=:))\b.*[{:](?:\s*pass)?$/;
/** Only so much is looked at round a comment, so that its cost stays flat. */
const MOST_LINES = 30;
const MOST_COLUMNS = 200;

/** The code to the left of a span on its first line, and to the right of it on its last, less a JSX comment's braces. */
export function besideSpan(source: Source, span: Span): { before: string; after: string } {
  const [start, end] = [source.position(span.start), source.position(span.end)];
  const before = (source.lines[start.line - 1] ?? "").slice(Math.max(0, start.column - MOST_COLUMNS), start.column - 1);
  const after = (source.lines[end.line - 1] ?? "").slice(end.column - 1, end.column + MOST_COLUMNS).trim();
  const inJsx = after.startsWith("}") && /(?:^|(?<!=)>|\})\s*\{$/.test(before.trim());
  return inJsx ? { before: "", after: after.slice(1).trim() } : { before: before.trim(), after };
}

/** Whether a comment comes after code that it could be about. An opening bracket, a header or `pass` is no such code. */
export function trailsCode(before: string): boolean {
  return /\w/.test(before) && !/(?:\bpass|\.\.\.|[{:([])$/.test(before);
}

/**
 * The source must reach the next code after the comment, or be complete. `isElision` tells whether a comment line
 * could be a part of the same elision, and not of a paragraph of prose.
 */
export function placeOf(source: Source, span: Span, isElision: (line: string) => boolean): Place {
  const { before, after } = besideSpan(source, span);
  if (trailsCode(before)) return PLACE.trailing;
  const [first, last] = [source.position(span.start).line, source.position(span.end).line];
  const header = before === "" || before === "pass" ? (source.lines[first - 2] ?? "").slice(-MOST_COLUMNS) : before;
  const atEnd = OPENS_BRANCH.test(header.trimEnd()) ? PLACE.branch : PLACE.last;
  if (after !== "" && !COMMENT_LINE.test(after)) return ENDS_BODY.test(after) ? atEnd : PLACE.trailing;
  if (/(?:\bpass|\.\.\.)$/.test(before)) return atEnd;

  const depth = indentationOf(source.lines[first - 1] ?? "").length;
  let apart = false;
  for (const line of source.lines.slice(last, last + MOST_LINES)) {
    const text = line.trim();
    if (text === "") apart = true;
    else if (indentationOf(line).length < depth || ENDS_BODY.test(text)) return atEnd;
    else if (!COMMENT_LINE.test(text)) return apart ? PLACE.apart : PLACE.heading;
    else if (!apart && !isElision(text)) return PLACE.heading;
  }
  return source.lines.length > last + MOST_LINES ? PLACE.apart : atEnd;
}
