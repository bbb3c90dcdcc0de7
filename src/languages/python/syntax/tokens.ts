import type { Span } from "../../source.js";

export interface Token extends Span {
  /** A keyword or an operator is its own kind. The others: `name`, `number`, `string`, `f-start`, `f-end`, `end`. */
  kind: string;
  text: string;
  /** Whether it is the first token of its physical line. */
  leads: boolean;
}

/** Maps each keyword to the one copy of its text, so that kinds compare by identity. */
export const KEYWORDS: ReadonlyMap<string, string> = new Map(
  // biome-ignore format: a word list
  ["False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del", "elif",
    "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal", "not", "or",
    "pass", "raise", "return", "try", "while", "with", "yield"].map((word) => [word, word]),
);

// biome-ignore format: a word list
export const AUGMENTED_ASSIGNMENTS: readonly string[] =
  ["**=", "//=", ">>=", "<<=", "+=", "-=", "*=", "/=", "%=", "@=", "&=", "|=", "^="];

// biome-ignore format: a word list, longest first
const OPERATORS = [...AUGMENTED_ASSIGNMENTS, "...", "**", "//", ">>", "<<", "<=", ">=", "==", "!=", "->", ":=",
  "+", "-", "*", "/", "%", "@", "&", "|", "^", "~", "<", ">", "(", ")", "[", "]", "{", "}", ",", ":", ".", ";", "=", "!"];

const OPERATORS_BY_START: readonly string[][] = Array.from({ length: 128 }, (_, code) =>
  OPERATORS.filter((operator) => operator.charCodeAt(0) === code),
);

export function operatorAt(line: string, index: number): string | undefined {
  for (const operator of OPERATORS_BY_START[line.charCodeAt(index)] ?? []) {
    if (operator.length === 1 || line.startsWith(operator, index)) return operator;
  }
  return undefined;
}

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const DIGITS = String.raw`\d(?:_?\d)*`;
const NUMBER = new RegExp(
  `0x(?:_?[\\da-f])+|0b(?:_?[01])+|0o(?:_?[0-7])+|(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:e[-+]?${DIGITS})?j?`,
  "iy",
);
/** CPython still takes `1if x else 2`. */
const AFTER_NUMBER = /and|else|for|if|in|is|not|or|\W|$/y;

/** The number that starts at `index`, or `undefined` if it is malformed. */
export function numberAt(line: string, index: number): string | undefined {
  NUMBER.lastIndex = index;
  const text = NUMBER.exec(line)?.[0] ?? "";
  AFTER_NUMBER.lastIndex = index + text.length;
  const leadingZero = text[0] === "0" && /^0[\d_]*$/.test(text) && /[1-9]/.test(text);
  return AFTER_NUMBER.test(line) && !leadingZero ? text : undefined;
}

const UNICODE_NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;

/** Where the name that starts at `index` ends; `index` itself if none starts there. */
export function endOfName(line: string, index: number): number {
  let end = index;
  let code = 0;
  for (; end < line.length; end++) {
    code = line.charCodeAt(end);
    const letter = code | 32;
    if (!((letter >= 97 && letter <= 122) || code === 95 || (code >= 48 && code <= 57))) break;
  }
  if (code < 128) return end;
  UNICODE_NAME.lastIndex = index;
  return UNICODE_NAME.test(line) ? UNICODE_NAME.lastIndex : index;
}
