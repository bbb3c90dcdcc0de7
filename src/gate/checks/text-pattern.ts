import { messageOf } from "../../errors.js";
import type { Host } from "../../host/host.js";
import type { Span } from "../../languages/source.js";
import type { Refuse } from "../../validation.js";
import { withTimeLimit } from "./time-limit.js";

/** Gives the first match in each of the texts. */
export type Matcher = (texts: readonly string[]) => (Span | undefined)[];

/** Unless `regex` says which it is, a pattern matches both as plain text and, if it is a valid one, as a regex. */
export function compilePattern(host: Host, pattern: string, regex: boolean | undefined, refuse: Refuse): Matcher {
  let expression: RegExp | undefined;
  try {
    if (regex !== false) expression = fromPython(pattern);
  } catch (error) {
    if (regex) refuse(`${messageOf(error)}. Correct it, or set "regex: false" for plain text.`);
  }
  const find = (text: string): Span | undefined => {
    const start = regex ? -1 : text.indexOf(pattern);
    if (start >= 0) return { start, end: start + pattern.length };
    const match = expression?.exec(text);
    return match ? { start: match.index, end: match.index + match[0].length } : undefined;
  };
  // With no repeat and no group there is nothing to backtrack over, and the watchdog would cost more than the match.
  const mayBacktrack = expression && /[*+?{(]/.test(pattern.replace(/\\./g, ""));
  return (texts) => (mayBacktrack ? withTimeLimit(host, () => texts.map(find), refuse) : texts.map(find));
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
