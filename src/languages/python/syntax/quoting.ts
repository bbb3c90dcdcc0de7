/** How a string literal opens. */
export interface Quoting {
  /** One quote character, or three. */
  quote: string;
  raw: boolean;
  bytes: boolean;
  /** An f-string or a t-string. */
  formatted: boolean;
}

export const STRING_PREFIX = /^(?:[rubft]|r[bft]|[bft]r)$/i;

export function quotingAt(line: string, index: number, prefix: string): Quoting {
  const triple = line[index] === '"' ? '"""' : "'''";
  const lower = prefix.toLowerCase();
  return {
    quote: line.startsWith(triple, index) ? triple : line.charAt(index),
    raw: lower.includes("r"),
    bytes: lower.includes("b"),
    formatted: lower.includes("f") || lower.includes("t"),
  };
}

const TEXT_ESCAPE =
  /x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|N\{[a-zA-Z][a-zA-Z\d -]*\}|[^xuUN]|$/y;
const BYTES_ESCAPE = /x[\da-fA-F]{2}|[^x]|$/y;

/** Where the escape whose backslash is at `index` ends, or `undefined` if it is malformed. */
export function endOfEscape(line: string, index: number, { raw, bytes, formatted }: Quoting): number | undefined {
  const next = line[index + 1];
  // A backslash does not take away a brace's meaning.
  if (formatted && (next === "{" || next === "}")) return index + 1;
  if (raw || next === undefined) return index + 2;
  const form = bytes ? BYTES_ESCAPE : TEXT_ESCAPE;
  form.lastIndex = index + 1;
  return form.test(line) ? form.lastIndex : undefined;
}

/** The letters before a literal's opening quote, in lower case. */
export function prefixOf(literal: string): string {
  let length = 0;
  while (length < 2 && literal[length] !== '"' && literal[length] !== "'") length++;
  return literal.slice(0, length).toLowerCase();
}

/** What stands between a literal's quotes, with its escapes as written. */
export function contentOf(literal: string): string {
  const prefix = prefixOf(literal).length;
  const quote = quotingAt(literal, prefix, "").quote.length;
  return literal.slice(prefix + quote, -quote);
}
