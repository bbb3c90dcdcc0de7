import { compound } from "./compound.js";
import type { StyleSink } from "./language.js";

/** How a sentence starts and ends, which is all that a style model keeps of it. */
export function sentenceForm(text: string): string {
  const start = /^[A-Z][A-Z]/.test(text)
    ? "SHOUTED"
    : /^[A-Z]/.test(text)
      ? "Capital"
      : /^[a-z]/.test(text)
        ? "lower"
        : "other";
  return compound(start, text.endsWith(".") ? "period" : text.endsWith(":") ? "colon" : "open");
}

/** What a string literal holds, in outline. */
export function textForm(text: string): string {
  if (text.length < 2) return text === "" ? "empty" : "character";
  if (text.includes(" ")) return sentenceForm(text);
  return /^\w+$/.test(text) ? "word" : "symbols";
}

/** Returns a function that takes each comment, without its marker. */
export function commentStyle(sink: StyleSink): (text: string, line: number, ownLine: boolean, at: number) => void {
  let lastLine = -1;
  return (text, line, ownLine, at) => {
    const place = !ownLine ? "inline" : line === lastLine + 1 ? "continued" : "above";
    lastLine = ownLine ? line : -1;
    sink.syntax(place, "comment.place", "", "", at);
    sink.syntax(text.startsWith(" ") ? sentenceForm(text.trim()) : "unspaced", "comment.form", place, "", at);
  };
}
