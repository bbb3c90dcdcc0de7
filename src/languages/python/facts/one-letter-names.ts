import type { Source } from "../../source.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

/** What each letter usually stands for. */
const WORDS: Readonly<Record<string, readonly string[]>> = {
  a: ["first"],
  b: ["second"],
  c: ["char", "current"],
  e: ["error", "element"],
  f: ["file", "handle"],
  i: ["index", "position"],
  j: ["other_index", "inner_index"],
  k: ["key", "third_index"],
  n: ["number", "count"],
  s: ["text", "string"],
  w: ["word", "width"],
  x: ["item", "element"],
  y: ["other_item", "other"],
};
const ANY_LETTER = ["value", "entry", "current", "other_value", "candidate"];

/** Parameters are a caller's business, and `T = TypeVar("T")` is how a type variable is written. */
export const oneLetterNames: Fact = ({ report, source, names }) => {
  const reported = new WeakMap<object, Set<string>>();
  return {
    statement(statement) {
      const { nodes, scope } = statement;
      const short = nodes.filter((node) => isShortVariable(node) && !isParameter(node.value, statement));
      if (short.length === 0 || nodes.some(({ value }) => /^(?:TypeVar|TypeVarTuple|ParamSpec)$/.test(value))) return;
      const seen = reported.get(scope) ?? new Set();
      reported.set(scope, seen);
      const isTaken = (word: string): boolean =>
        Boolean(scope.resolve(word) ?? names.imports.get(word)) || nodes.some(({ value }) => value === word);
      const words = pickWords(short, isTaken);
      const steer = { at: statement.start, text: renamed(statement, words, source) };
      for (const { start, end, value: name } of short) {
        if (!seen.has(name)) report({ start, end, values: { name, suggestion: words.get(name) as string }, steer });
        seen.add(name);
      }
    },
  };
};

function isShortVariable({ kind, access, value }: Node): boolean {
  return kind === "Name" && access === "store" && value.length === 1 && value !== "_";
}

function isParameter(name: string, { parent }: PythonStatement): boolean {
  for (let header = parent; header; header = header.parent) {
    if (header.nodes.some(({ kind, value }) => kind === "Parameter" && value === name)) return true;
  }
  return false;
}

function pickWords(short: readonly Node[], isTaken: (word: string) => boolean): Map<string, string> {
  const words = new Map<string, string>();
  for (const letter of new Set(short.map(({ value }) => value))) {
    const isFree = (word: string): boolean => !isTaken(word) && ![...words.values()].includes(word);
    words.set(letter, [...(WORDS[letter] ?? []), ...ANY_LETTER].find(isFree) ?? `${letter}_value`);
  }
  return words;
}

/** The statement as the model wrote it, but for the names. A name can be read before it is bound, in a comprehension. */
function renamed(statement: PythonStatement, words: ReadonlyMap<string, string>, source: Source): string {
  const uses = statement.nodes.filter(
    ({ kind, value }) => (kind === "Name" || kind === "Parameter") && words.has(value),
  );
  let [text, from] = ["", statement.start];
  for (const { start, value } of uses.sort((a, b) => a.start - b.start)) {
    text += source.slice({ start: from, end: start }) + words.get(value);
    from = start + 1;
  }
  return `${text}${source.slice({ start: from, end: statement.end })}\n`;
}
