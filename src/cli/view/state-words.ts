import type { Idiom } from "../../languages/language.js";
import { plural } from "../../terminal-text.js";

// Plain words for the states of the two chains. A state is a kind and its details, joined by colons, as in `call:2`.

type Words = Readonly<Record<string, string>>;

// biome-ignore format: a table
const NAMING: Words = {
  letter: "one letter", word: "one lower-case word", snake_case: "snake_case", camelCase: "camelCase",
  PascalCase: "PascalCase", UPPER_CASE: "capitals", Mixed_Case: "mixed case with underscores",
  __dunder__: "double underscores", _: "only underscores",
};

// biome-ignore format: a table
const KINDS: Words = {
  alias: "imported name", assign: "assignment", "augmented-assign": "assignment with an operator",
  "annotated-assign": "assignment with a type", binary: "operation", unary: "operation on one value",
  boolean: "logical operation", logical: "logical operation", compare: "comparison", def: "function",
  "async-def": "async function", expression: "statement", field: "field of an f-string", joined: "string in parts",
  keyword: "keyword argument", marker: "marker among parameters", pair: "key and value", parameters: "parameter list",
  starred: "unpacking with *", "double-starred": "unpacking with **", ternary: "conditional expression",
  conditional: "conditional expression", walrus: "assignment with :=", "with-item": "context manager",
  "import-from": "import of names", generator: "`for` clause", member: "property", index: "subscript",
  item: "subscript", computed: "computed value", self: "attribute of self", this: "property of this",
  shorthand: "shorthand property", program: "module", default: "default value", "variable-declarator": "variable",
  new: "`new` expression", "ts-as": "cast", "ts-non-null": "non-null assertion", element: "JSX element",
};

const KEYWORD =
  /^(?:if|elif|else|for|for-of|for-in|while|try|except|finally|with|return|raise|throw|assert|pass|break|continue|delete|global|nonlocal|match|case|switch|const|let|var|yield|await)$/;

/** What the number in a state such as `call:2` counts, and the number that also stands for any more. */
// biome-ignore format: a table
const COUNTED: Readonly<Record<string, readonly [noun: string, most: number]>> = {
  call: ["argument", 4], new: ["argument", 4], tuple: ["item", 3], list: ["item", 3], dict: ["item", 3],
  array: ["item", 2], object: ["item", 2], alias: ["new name", 3],
};

// biome-ignore format: a table
const DETAILS: Words = {
  small: "0 or 1", integer: "a whole number above 1", other: "of another kind", builtin: "built in", chain: "chained",
  relative: "relative", absolute: "absolute",
};

/** Such as "a call", for `call`. */
export function kindWords(kind: string): string {
  const words = KEYWORD.test(kind)
    ? `\`${kind.replace("-", " ")}\``
    : (KINDS[kind] ?? kind.replace(/^ts-/, "").replaceAll("-", " "));
  return `${/^`?[aeiou]|^f-/.test(words) ? "an" : "a"} ${words}`;
}

/** Such as "snake_case after an underscore". It returns nothing if the state is no way of naming. */
export function namingWords(state: string): string | undefined {
  const afterUnderscore = state.startsWith("_") && NAMING[state.slice(1)];
  return NAMING[state] ?? (afterUnderscore ? `${afterUnderscore} after an underscore` : undefined);
}

/** A node of the syntax chain, such as "a call with 2 arguments". */
export function nodeWords(state: string): string {
  const [kind = "", detail] = state.split(":");
  const noun = kindWords(kind);
  if (!detail) return noun;
  if (/^\d$/.test(detail)) {
    const [counted, most] = COUNTED[kind] ?? ["part", 3];
    return `${noun} with ${plural(Number(detail), counted)}${Number(detail) === most ? " or more" : ""}`;
  }
  const naming = namingWords(detail);
  if (naming) return `${noun} in ${naming}`;
  return `${noun} (${DETAILS[detail] ?? `\`${detail.replace(/(?<=\w)-/, " ")}\``})`;
}

/** A statement of the semantic chain, such as "an assignment of a call to a name". */
export function statementWords(state: string, idioms: readonly Idiom[]): string {
  const description = idioms.find(({ name }) => name === state)?.description;
  if (description) return description.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, "");
  const [kind = "", first, second] = state.split(":");
  if (!first) return kindWords(kind);
  const detail = first === "nothing" ? first : kindWords(first);
  if (second) return `an assignment of ${kindWords(second)} to ${detail}`;
  if (kind === "def") return detail;
  if (kind === "then") return `a chained call with ${detail}`;
  if (kind === "expression") return `${detail} as a statement`;
  const link = kind === "if" || kind === "elif" ? "that tests" : kind === "call" || kind === "return" ? "of" : "with";
  return `${kindWords(kind)} ${link} ${detail}`;
}
