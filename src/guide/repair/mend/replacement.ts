// Reads the lines of a reply as the replacement for some lines of code. Models often give more than they were asked
// for: the lines around the statement, or all of the code.

import type { CodeChange, Editing } from "../../../languages/editing.js";
import { indentationOf, splitLines, startOfLine } from "../../../languages/source.js";
import { changedLines } from "../transplant/line-edits.js";
import type { Lines } from "./questions.js";

/** A reply that repeats this share of the lines outside the range is the whole code. */
const WHOLE_SHARE = 0.8;

/** A line that assigns a variable, or calls a method of one. */
const SETS_NAME = /^(?:const |let |var )?([\w$]+)(?:\s*[-+*/|]?=[^=]|\.[\w$]+\(|\[.*\]\s*=[^=])/;

const trim = (line: string): string => line.trim();
const isWritten = (line: string): boolean => line.trim() !== "";
const wordsOf = (text: string): string[] => text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? [];

/** The lines of the code outside the range, and how many of them the reply repeats. Brackets and imports tell nothing. */
function contextIn(
  reply: readonly string[],
  range: Lines,
  lines: readonly string[],
  editing: Editing,
): { outside: number; repeated: number } {
  const own = new Set(lines.slice(range.first - 1, range.last).map(trim));
  const outside = lines.map(trim).filter((line) => /\w{2}/.test(line) && !own.has(line) && !editing.isImport(line));
  const given = new Set(reply.map(trim));
  return { outside: outside.length, repeated: outside.filter((line) => given.has(line)).length };
}

/**
 * Whether a reply is all of the code again, so that it could take the code's place and lose none of it. One function of
 * several is not.
 */
export function isWholeCode(reply: readonly string[], range: Lines, code: string, editing: Editing): boolean {
  const lines = splitLines(code);
  const { outside, repeated } = contextIn(reply, range, lines, editing);
  const count = (all: readonly string[], test: (line: string) => boolean): number => all.filter(test).length;
  if (count(reply, editing.isDefinition) < count(lines, editing.isDefinition)) return false;
  if (repeated >= WHOLE_SHARE * outside) return true;
  return startsAfresh(reply, range, lines, editing) && 2 * count(reply, isWritten) >= count(lines, isWritten);
}

/**
 * Whether a reply is a new version of more than the range: it defines something in reply to a statement in a body, or
 * defines again what the code defines elsewhere.
 */
function startsAfresh(reply: readonly string[], range: Lines, lines: readonly string[], editing: Editing): boolean {
  const old = lines.slice(range.first - 1, range.last);
  const headOf = (line: string): string => line.replace(/[(:={].*/, "").trimEnd();
  const defined = reply.filter((line) => editing.isDefinition(line) && indentationOf(line) === "").map(headOf);
  if (defined.length > 0 && indentationOf(old[0] ?? "") !== "" && !old.some(editing.isDefinition)) return true;
  return lines.some((line) => !old.includes(line) && defined.includes(headOf(line)));
}

/** The ways to read a reply's blocks as the replacement for a range of lines, the likeliest first. */
export function replacementsFrom(
  blocks: readonly (readonly string[])[],
  range: Lines,
  code: string,
  editing: Editing,
): CodeChange[] {
  const old = splitLines(code)
    .slice(range.first - 1, range.last)
    .map(trim)
    .join("\n");
  // A model may quote the old lines before it gives the new ones, and add an example after them.
  const unquoted = blocks.filter((lines) => lines.map(trim).join("\n") !== old);
  const replies = unquoted.length > 0 ? unquoted : blocks;
  const isAnswer = replies.length > 1 && replies.some((lines) => isWholeCode(lines, range, code, editing));
  return replies.flatMap((lines, index) => replacementsIn(lines, range, code, editing, index === 0 && !isAnswer));
}

/** `mayBeBare` tells that the reply may be just the new lines, with none of the code around them. */
function replacementsIn(
  reply: readonly string[],
  range: Lines,
  code: string,
  editing: Editing,
  mayBeBare: boolean,
): CodeChange[] {
  const lines = splitLines(code);
  const old = lines.slice(range.first - 1, range.last);
  const { outside, repeated } = contextIn(reply, range, lines, editing);
  const isWider =
    outside > 0 && (isWholeCode(reply, range, code, editing) || startsAfresh(reply, range, lines, editing));
  const leading = old.some(editing.isImport)
    ? 0
    : reply.findIndex((line) => isWritten(line) && !editing.isImport(line));
  const body = reply.slice(leading < 0 ? reply.length : leading);
  const matching =
    repeated > 0
      ? matchingPart(body, range, lines, editing, isWider && isWholeCode(reply, range, code, editing))
      : undefined;
  const isBare = mayBeBare && !isWider && (repeated === 0 || body.filter(isWritten).length <= old.length);
  const taken = withoutBlankEnds(matching ?? (isBare ? body : []));
  if (taken.length === 0 || taken.every((line) => /^\s*(?:pass|\.\.\.|)\s*$/.test(line))) return [];
  const inner = matching ? undefined : innerLineFor(taken, old);
  // A part of the statement can take the place of one line, but never of the whole.
  if (inner !== undefined && (inner < 0 || taken.length > 1)) return [];
  const replaced = inner === undefined ? old : old.slice(inner, inner + 1);
  const above = lines.slice(0, range.first - 1 + (inner ?? 0));
  const previous = above.findLast((line) => isWritten(line) && !/^\s*(?:\/[/*]|\*)/.test(line)) ?? "";
  if (inner === undefined && editing.canFollow?.(previous, taken) === false) return [];
  const top = reply.slice(0, leading).filter(isWritten).map(trim);
  const imports = matching ? importsFor(taken.join("\n"), top, editing) : top;
  const start = startOfLine(lines, above.length);
  const end = start + replaced.join("\n").length;
  const texts = reindented(taken, indentationOf(replaced[0] ?? ""), editing);
  return texts.map((text) => ({ edits: [{ start, end, text }], imports }));
}

/**
 * If a reply is only an inner part of a statement of several lines, this is the index of the line that it starts like,
 * or -1 if there is none. It is nothing if the reply is a whole statement.
 */
function innerLineFor(reply: readonly string[], old: readonly string[]): number | undefined {
  if (reply.length >= old.length) return undefined;
  const first = trim(reply[0] ?? "");
  const shared = old.map(trim).map((line) => [...`${line}\n`].findIndex((character, at) => character !== first[at]));
  const best = shared.indexOf(Math.max(...shared));
  const before = old.slice(0, best).join("");
  const isInBrackets = before.split(/[([{]/).length > before.split(/[)\]}]/).length;
  if (isInBrackets && (shared[best] as number) >= 2) return best;
  return /^[<.]/.test(first) || /,\s*$/.test(reply.at(-1) ?? "") ? -1 : undefined;
}

export function deletionOf({ first, last }: Lines, code: string): CodeChange {
  const lines = splitLines(code);
  return {
    edits: [{ start: startOfLine(lines, first - 1), end: Math.min(code.length, startOfLine(lines, last)), text: "" }],
  };
}

/** Picks out the lines that import something that the text uses. */
function importsFor(text: string, lines: readonly string[], editing: Editing): string[] {
  const used = new Set(wordsOf(text));
  return lines.filter((line) => editing.isImport(line) && wordsOf(line).some((word) => used.has(word))).map(trim);
}

/**
 * The part of a reply that lies between the lines next to the range. There is none if those lines have changed too, or
 * if the part relies on a name that only the rest of the reply brings in or sets.
 */
function matchingPart(
  reply: readonly string[],
  range: Lines,
  lines: readonly string[],
  editing: Editing,
  isWhole: boolean,
): string[] | undefined {
  const runs = changedLines(lines.map(trim), reply.map(trim));
  /** Where the reply has a line of the code, if it has it. */
  const inReply = (index: number): number | undefined =>
    runs.some(({ start, end }) => start <= index && index < end)
      ? undefined
      : runs
          .filter(({ end }) => end <= index)
          .reduce((at, run) => at + run.added.length - (run.end - run.start), index);
  const isCode = (line: string): boolean => isWritten(line) && !editing.isImport(line);
  const above = lines.slice(0, range.first - 1).findLastIndex(isCode);
  const below = lines.findIndex((line, index) => index >= range.last && isCode(line));
  const [after, before] = [above < 0 ? -1 : inReply(above), below < 0 ? reply.length : inReply(below)];
  const isUnmatched = (from: number, to: number): boolean =>
    lines.slice(from, to).every((line, at) => !/\w{2}/.test(line) || inReply(from + at) === undefined);
  // A reply that is not whole may just start or end at the range.
  const start = after ?? (!isWhole && isUnmatched(0, above) ? -1 : undefined);
  const end =
    before ?? (isUnmatched(below, lines.length) && after !== undefined && !isWhole ? reply.length : undefined);
  if (start === undefined || end === undefined) return undefined;
  const part = reply.slice(start + 1, end);
  const used = new Set(wordsOf(part.join("\n")));
  const prepared = runs
    .filter(({ end }) => end <= above + 1)
    .flatMap(({ added }) => added.flatMap((line) => SETS_NAME.exec(line)?.[1] ?? []));
  if (prepared.some((name) => used.has(name))) return undefined;
  const known = new Set(wordsOf(lines.join("\n")));
  const elsewhere = new Set(wordsOf([...reply.slice(0, start + 1), ...reply.slice(end)].join("\n")));
  return wordsOf(part.join("\n")).some((word) => elsewhere.has(word) && !known.has(word)) ? undefined : part;
}

function withoutBlankEnds(lines: readonly string[]): string[] {
  return lines.slice(Math.max(0, lines.findIndex(isWritten)), lines.findLastIndex(isWritten) + 1);
}

/** Moves the lines to an indentation. A model may also have dropped the indentation of its first line alone. */
function reindented(lines: readonly string[], indentation: string, editing: Editing): string[] {
  const own = indentationOf(lines[0] ?? "");
  if (own === indentation) return [lines.join("\n")];
  // The white space at the start of a line that is inside a string is a part of that string, so such lines are marked.
  const marked = splitLines(lines.join("\n").replace(editing.multilineString, (text) => text.replaceAll("\n", "\n\0")));
  const moved = lines.map((line, index) =>
    isWritten(line) && line.startsWith(own) && !marked[index]?.startsWith("\0")
      ? indentation + line.slice(own.length)
      : line,
  );
  return [...new Set([moved.join("\n"), [moved[0], ...lines.slice(1)].join("\n")])];
}
