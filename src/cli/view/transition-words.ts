import type { Idiom } from "../../languages/language.js";
import type { Transition } from "../../style/score.js";
import { percent } from "../../terminal-text.js";
import { kindWords, namingWords, nodeWords, statementWords } from "./state-words.js";

/** What a transition is about, and how to say each of its states. */
type Topic = readonly [title: string, words: (state: string) => string];

/** Says each part of a state such as `own-line:comma` from the table. A part that is not listed is plain already. */
function parts(table: Readonly<Record<string, string>> = {}): Topic[1] {
  return (state) =>
    state
      .split(":")
      .map((part) => table[part] ?? part.replace(/(?<=[a-z])-/g, " "))
      .filter(Boolean)
      .join(", ");
}

// biome-ignore format: a table
const prose = parts({
  SHOUTED: "starts in capitals", Capital: "starts with a capital", lower: "starts in lower case",
  other: "starts with no letter", period: "ends in a full stop", colon: "ends in a colon", open: "has no full stop",
  unspaced: "no space after its marker", character: "one character", word: "one word", symbols: "text with no spaces",
});
const quotes = parts({ double: "double", single: "single", one: "", triple: "tripled", plain: "", r: "raw" });
const presence = parts({ annotated: "present", documented: "present", bare: "none" });
const place = parts({
  "same-line": "on the same line",
  "own-line": "on a line of its own",
  "next-line": "on the next line",
  "blank-line": "after a blank line",
  space: "after a space",
});
const spacing = parts({ tight: "none", spaced: "present" });
const characters: Topic[1] = (range) =>
  range === "1" ? "1 character" : `${range.replace("-", " to ").replace("+", " or more")} characters`;

/** By the context that the languages' observers give to each choice of layout or wording. */
// biome-ignore format: one row a topic
const TOPICS: Readonly<Record<string, Topic>> = {
  "comment.form": ["Comment", prose],
  "comment.kind": ["Kind of comment", parts({ line: "`//`", block: "`/* */`", doc: "`/** */`" })],
  "comment.place": ["Place of the comment", parts({ inline: "after code", continued: "below another comment", above: "on a line of its own" })],
  "comment.summary": ["First line of the comment", prose],
  "comment.tags": ["Tags in the comment", parts({ typed: "with types", tags: "without types" })],
  "def.annotation": ["Return type", presence],
  "def.docstring": ["Docstring", presence],
  "def.naming": ["Function name", (state) => namingWords(state) ?? state],
  "docstring.closing": ["End of the docstring", place],
  "docstring.markup": ["Markup in the docstring", parts({ role: "Sphinx roles", backtick: "backticks", "double-backtick": "double backticks", braces: "Epytext braces" })],
  "docstring.mood": ["First word of the docstring", parts({ article: '"A", "The" or "This"', "third-person": 'like "Returns"', imperative: 'like "Return"' })],
  "docstring.opening": ["Start of the docstring's text", place],
  "docstring.quotes": ["Quotes of the docstring", quotes],
  "docstring.sections": ["Sections of the docstring", parts({ sphinx: "Sphinx fields", google: "Google style", numpy: "NumPy style", underlined: "underlined with =", epytext: "Epytext fields", directive: "a Sphinx directive", doctest: "a doctest" })],
  "docstring.size": ["Length of the docstring", parts({ long: "several lines" })],
  "docstring.summary": ["First line of the docstring", prose],
  "function.annotation": ["Return type", presence],
  "function.form": ["Kind of function", (state) => kindWords(state.replace(":", "-"))],
  "layout.above": ["Above the statement", parts({ blank: "a blank line", spaces: "a line of spaces", comment: "a comment", "same-line": "nothing, since it shares its line" })],
  "layout.arrow": ["Brackets around an arrow's one parameter", parts({ brackets: "present", bare: "none" })],
  "layout.braces": ["Opening brace", place],
  "layout.brackets": ["Wrapped brackets", parts({ hanging: "first item on the next line", aligned: "first item on the same line", "own-line": "closed on a line of their own", "same-line": "closed after the last item", comma: "trailing comma", bare: "no trailing comma" })],
  "layout.break": ["Line break", parts({ backslash: "after a backslash", "after-string": "after a string", "at-bracket": "at a bracket", "before-operator": "before an operator", "after-operator": "after an operator" })],
  "layout.clause": ["Next clause", place],
  "layout.indent": ["Indentation", parts({ tab: "a tab", 2: "2 spaces", 4: "4 spaces", other: "another width" })],
  "layout.object": ["Spaces inside braces", spacing],
  "layout.operator": ["Space at an operator or comma", spacing],
  "layout.parentheses": ["In parentheses", kindWords],
  "layout.semicolon": ["Semicolon", parts({ semicolon: "present" })],
  "layout.width": ["Width of the line", characters],
  "method.access": ["Access modifier", parts()],
  "name.annotation": ["Type annotation", presence],
  "name.length": ["Length of a name", characters],
  "parameter.annotation": ["Type of a parameter", presence],
  "self.annotation": ["Type of self or cls", presence],
  "string.content": ["Text of a string", prose],
  "string.prefix": ["Prefix of a string", (state) => (state === "none" ? state : `\`${state}\``)],
  "string.quotes": ["Quotes", quotes],
};

function topicOf({ level, context: [context = ""] }: Transition, idioms: readonly Idiom[]): Topic {
  if (level === "semantic") return ["Statement", (state) => statementWords(state, idioms)];
  const [parent = "", slot] = context.split(":");
  return TOPICS[context] ?? [`In ${slot === "body" ? "the body of " : ""}${kindWords(parent)}`, nodeWords];
}

/** Such as "Quotes: single (2%). Most likely here: double (97%)." */
export function describeTransition(transition: Transition, idioms: readonly Idiom[]): string {
  const [title, words] = topicOf(transition, idioms);
  const { pattern, probability, expected } = transition;
  const found = `${title}: ${words(pattern)} (${percent(probability)}).`;
  const [likeliest] = expected;
  if (!likeliest || likeliest.pattern === pattern) return found;
  return `${found} Most likely here: ${words(likeliest.pattern)} (${percent(likeliest.probability)}).`;
}
