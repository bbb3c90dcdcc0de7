import type { TextEdit } from "../../../languages/editing.js";

/** A text in which code may stand line by line: what the model wrote, or a JSON string in it, decoded. */
export interface Field {
  text: string;
  /** Turns an edit of this text into one of what the model wrote. */
  encode(edit: TextEdit): TextEdit;
}

/** Arguments may hold JSON in a string, and that a script with a patch in one of its strings. */
const DEEPEST = 3;

/** The written text and its strings, the innermost first, since code that is found in a string must be escaped. */
export function fieldsOf(written: string): Field[] {
  const within = (outer: Field, depth: number): Field[] => [
    ...(depth < DEEPEST ? stringsIn(outer).flatMap((field) => within(field, depth + 1)) : []),
    outer,
  ];
  return within({ text: written, encode: (edit) => edit }, 0);
}

function stringsIn(outer: Field): Field[] {
  const { text } = outer;
  const fields: Field[] = [];
  for (let open = text.indexOf('"'); open >= 0; ) {
    let close = open + 1;
    while (close < text.length && text[close] !== '"' && text[close] !== "\n") close += text[close] === "\\" ? 2 : 1;
    const decoded = decode(text.slice(open, close + 1));
    const first = open + 1;
    // Each character of the decoded text is one character of the literal, or one escape.
    const offsetOf = (index: number): number => {
      let at = first;
      for (let left = index; left > 0; left--) at += text[at] !== "\\" ? 1 : text[at + 1] === "u" ? 6 : 2;
      return at;
    };
    const encode = ({ start, end, text: added }: TextEdit): TextEdit =>
      outer.encode({ start: offsetOf(start), end: offsetOf(end), text: JSON.stringify(added).slice(1, -1) });
    if (decoded) fields.push({ text: decoded, encode });
    open = text.indexOf('"', close + 1);
  }
  return fields;
}

function decode(literal: string): string | undefined {
  try {
    return JSON.parse(literal);
  } catch {
    return undefined;
  }
}
