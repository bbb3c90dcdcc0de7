import { compound } from "../../compound.js";
import type { StyleSink } from "../../language.js";
import { sentenceForm, textForm } from "../../prose-style.js";
import { contentOf, prefixOf } from "../syntax/quoting.js";
import type { Node } from "../syntax/tree.js";

const SECTIONS: readonly (readonly [string, RegExp])[] = [
  ["sphinx", /^ *:(?:param|returns?|raises?|rtype|type|arg)\b/m],
  ["google", /^ *(?:Args|Returns|Raises|Yields|Attributes|Parameters):$/m],
  ["numpy", /^ *---+$/m],
  ["underlined", /^ *===+$/m],
  ["epytext", /^ *@(?:param|return|raise|type|ivar)/m],
  ["directive", /^ *\.\. \w+::/m],
  ["doctest", /^ *>>> /m],
];
const MARKUP: readonly (readonly [string, RegExp])[] = [
  ["role", /:\w:`|\w\w:`/],
  ["double-backtick", /``/],
  ["backtick", /`/],
  ["braces", /\b[CL]\{/],
];

function quotesOf(literal: string): string {
  const prefix = prefixOf(literal);
  const mark = literal[prefix.length] === '"' ? "double" : "single";
  return compound(mark, literal.length - prefix.length - contentOf(literal).length > 2 ? "triple" : "one");
}

export function stringStyle({ value, start }: Node, slot: string, sink: StyleSink): void {
  const form = textForm(contentOf(value));
  sink.syntax(quotesOf(value), "string.quotes", form === "word" || form === "character" ? "token" : "text", "", start);
  sink.syntax(form, "string.content", slot, "", start);
  sink.syntax(prefixOf(value) || "none", "string.prefix", "", "", start);
}

export function docstringStyle({ value, start }: Node, sink: StyleSink): void {
  const text = contentOf(value);
  const lines = text.trim().split("\n");
  const summary = (lines[0] ?? "").trim();
  const size = lines.length === 1 ? "one-line" : "long";
  const choose = (state: string, choice: string): void => sink.syntax(state, choice, size, "", start);
  sink.syntax(size, "docstring.size", "", "", start);
  choose(compound(prefixOf(value) || "plain", quotesOf(value)), "docstring.quotes");
  choose(text.startsWith("\n") ? "next-line" : text.startsWith(" ") ? "space" : "same-line", "docstring.opening");
  choose(
    /\n\n *$/.test(text.slice(-80)) ? "blank-line" : /\n *$/.test(text.slice(-80)) ? "own-line" : "same-line",
    "docstring.closing",
  );
  choose(sentenceForm(summary), "docstring.summary");
  choose(
    /^(?:This|The|An?) /.test(summary) ? "article" : /^\w+[^s\W]s /.test(summary) ? "third-person" : "imperative",
    "docstring.mood",
  );
  choose(MARKUP.find(([, form]) => form.test(text))?.[0] ?? "none", "docstring.markup");
  if (lines.length > 1) choose(SECTIONS.find(([, form]) => form.test(text))?.[0] ?? "none", "docstring.sections");
}
