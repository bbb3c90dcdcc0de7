import { messageOf } from "../../errors.js";
import type { Host } from "../../host/host.js";
import type { RawViolation } from "../../languages/language.js";
import type { Span } from "../../languages/source.js";
import type { Refuse } from "../../validation.js";
import { quickSearchTest } from "./backtracking.js";
import { withTimeLimit } from "./time-limit.js";

export interface Pattern {
  /** The numbers and names of its groups. */
  groups: readonly string[];
  /** Gives the first match in each of the texts. */
  first(texts: readonly string[]): (Span | undefined)[];
  /** Gives every match in one text, with the values of its groups. */
  all(text: string): RawViolation[];
}

/** Unless `regex` says which it is, a pattern matches both as plain text and, if it is a valid one, as a regex. */
export function compilePattern(host: Host, pattern: string, regex: boolean | undefined, refuse: Refuse): Pattern {
  let expression: RegExp | undefined;
  try {
    if (regex !== false) expression = fromPython(pattern);
  } catch (error) {
    if (regex) refuse(`${messageOf(error)}. Correct it, or set "regex: false" for plain text.`);
  }
  const findFirst = (text: string): Span | undefined => {
    const start = regex ? -1 : text.indexOf(pattern);
    if (start >= 0) return { start, end: start + pattern.length };
    const match = expression?.exec(text);
    return match ? { start: match.index, end: match.index + match[0].length } : undefined;
  };
  const findAll = (text: string): RawViolation[] => {
    const isPlain = !expression || (!regex && text.includes(pattern));
    const each = isPlain
      ? new RegExp(pattern.replace(/\W/g, "\\$&"), "g")
      : new RegExp(expression as RegExp, `${expression?.flags}g`);
    return [...text.matchAll(each)].map((match) => ({
      start: match.index,
      end: match.index + match[0].length,
      values: { value: match[0], ...groupsOf(match) },
    }));
  };
  // With no repeat and no group there is nothing to backtrack over, so the pattern need not be parsed.
  const mayBacktrack = /[*+?{(]/.test(pattern.replace(/\\./g, ""));
  // A watchdog costs several times as much as the gate does for a line, so it is only for searches that could be slow.
  const isQuick = expression && mayBacktrack ? quickSearchTest(expression) : () => true;
  // An empty first alternative matches at once, and the match lists every group.
  const emptyMatch = expression && new RegExp(`|${expression.source}`).exec("");
  return {
    groups: emptyMatch ? Object.keys(groupsOf(emptyMatch)) : [],
    first: (texts) =>
      texts.every(isQuick) ? texts.map(findFirst) : withTimeLimit(host, () => texts.map(findFirst), refuse),
    all: (text) => (isQuick(text) ? findAll(text) : withTimeLimit(host, () => findAll(text), refuse)),
  };
}

function groupsOf(match: RegExpExecArray): Record<string, string> {
  const groups = [...match.entries(), ...Object.entries(match.groups ?? {})];
  return Object.fromEntries(groups.map(([name, text]) => [name, text ?? ""]));
}

/** Rules are written in Python's dialect, which differs in its flags, named groups and anchors. */
function fromPython(pattern: string): RegExp {
  const [inline = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern.slice(inline.length).replace(/\\.|\(\?P<|\(\?P=(\w+)\)/g, (part, name?: string) => {
    if (name) return `\\k<${name}>`;
    return { "(?P<": "(?<", "\\A": "(?<![^])", "\\Z": "(?![^])" }[part] ?? part;
  });
  return new RegExp(source, flags);
}
