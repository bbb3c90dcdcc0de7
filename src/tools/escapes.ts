const CONTROLS: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|(0?[0-7]{3})|([\s\S]))/gi;

/** Stands for a value that is filled in at run time. It is a name in code, and harmless in a string or a comment. */
export const UNKNOWN_VALUE = "___";

/** Decodes backslash escapes as C does. `other` gives the text for an escape that is no control character. */
export function decodeEscapes(text: string, other: (character: string) => string): string {
  return text.replace(ESCAPE, (_, byte?: string, unit?: string, octal?: string, character = "") => {
    const digits = byte ?? unit ?? octal;
    if (digits) return String.fromCharCode(Number.parseInt(digits, octal ? 8 : 16));
    return CONTROLS[character] ?? other(character);
  });
}
