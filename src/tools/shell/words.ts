import { decodeEscapes, UNKNOWN_VALUE } from "../escapes.js";

/** Text that a shell has worked out: a word of a command, or what flows between commands. */
export interface ShellText {
  text: string;
  /** It is false if a part of the text is only known at run time, and has a stand-in. */
  exact: boolean;
}

export const NOTHING: ShellText = { text: "", exact: true };

export function joinTexts(parts: readonly ShellText[], separator = ""): ShellText {
  return { text: parts.map(({ text }) => text).join(separator), exact: parts.every(({ exact }) => exact) };
}

const SPECIAL = /\\[\s\S]|`[^`]*`|\$(?:[A-Za-z_]\w*|[\d@*#?$!({-])/g;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}" };

/** Reads the inside of double quotes, or a here-document. A backslash escapes only the characters in `escapable`. */
export function expand(written: string, escapable: string): ShellText {
  let [text, exact, end] = ["", true, 0];
  for (const { 0: token, index } of written.matchAll(SPECIAL)) {
    if (index < end) continue;
    text += written.slice(end, index);
    const second = token[1] as string;
    end = token[0] === "$" && CLOSERS[second] ? endOfBrackets(written, index + 1) : index + token.length;
    if (token[0] !== "\\") [text, exact] = [text + UNKNOWN_VALUE, false];
    else if (second !== "\n") text += escapable.includes(second) ? second : token;
  }
  return { text: text + written.slice(end), exact };
}

/** A bracket that never closes takes only itself, so that the code after it is still read. */
function endOfBrackets(text: string, start: number): number {
  const opener = text[start] as string;
  const lineEnd = text.indexOf("\n", start);
  for (let [index, depth] = [start, 0]; index < (lineEnd < 0 ? text.length : lineEnd); index++) {
    if (text[index] === opener) depth++;
    else if (text[index] === CLOSERS[opener] && --depth === 0) return index + 1;
  }
  return start + 1;
}

/** Decodes the escapes of `$'...'`, `printf` and `echo -e`. One that is not in `escapable` keeps its backslash. */
export function decodeShellEscapes(text: string, escapable: string): string {
  return decodeEscapes(text, (character) => (escapable.includes(character) ? character : `\\${character}`));
}
