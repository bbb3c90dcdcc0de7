import { BUILTIN_NAMES } from "../facts/builtin-names.js";
import { lastName } from "../shapes.js";
import type { Node } from "../syntax/tree.js";
import type { Mention } from "./mentions.js";
import type { Program } from "./program.js";

/** What a letter usually stands for, whatever its value is. */
const BY_LETTER: Readonly<Record<string, readonly string[]>> = {
  a: ["first", "first_value"],
  b: ["second", "second_value"],
  i: ["index", "position", "outer_index"],
  j: ["inner_index", "other_index"],
  k: ["key"],
  l: ["left"],
  n: ["number", "count"],
  r: ["result"],
  v: ["value"],
  x: ["item", "element"],
  y: ["other_item", "other"],
};

/** What a letter usually stands for when it takes the items of something in turn. */
const BY_LOOP_LETTER: Readonly<Record<string, readonly string[]>> = {
  c: ["char", "character"],
  e: ["element"],
  i: ["item"],
  j: ["other_item"],
  l: ["item"],
  r: ["row"],
  w: ["word"],
};

/** What a variable holds, by the function whose result it is given, or else by the kind of its value. */
const BY_VALUE: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    len: ["length", "size", "count"],
    open: ["file", "handle", "stream"],
    sum: ["total"],
    "str String FString join strip lower upper": ["text", "string"],
    "list List sorted split": ["items", "values", "elements"],
    "dict Dict defaultdict": ["mapping", "table"],
    "set Set": ["members"],
    Counter: ["counts"],
    "match search fullmatch": ["found"],
  }).flatMap(([keys, words]) => keys.split(" ").map((key) => [key, words] as const)),
);

/** What letters stand for when they are unpacked together. */
const BY_TUPLE: Readonly<Record<string, readonly string[]>> = {
  "l,r": ["left", "right"],
  "q,r": ["quotient", "remainder"],
  "r,c": ["row", "column"],
  "r,g,b": ["red", "green", "blue"],
  "w,h": ["width", "height"],
  "x,y": ["x_value", "y_value"],
  "x,y,z": ["x_value", "y_value", "z_value"],
};

const INDEXES = ["index", "position", "inner_index", "other_index", "third_index"];
const ANY_VARIABLE = ["value", "entry", "current", "other_value", "candidate"];

/**
 * Returns a function that names a variable with a word that the code does not have as a name. Variables of the same
 * letter may get the same word, since they then shadow each other as they did before.
 */
export function wordPicker({ statements }: Program): (variable: readonly Mention[]) => string {
  const taken = new Set(BUILTIN_NAMES);
  for (const { tokens } of statements) for (const { kind, text } of tokens) if (kind === "name") taken.add(text);
  // A decorator's tokens are not among those of its definition.
  for (const { nodes } of statements) for (const { value } of nodes) taken.add(value);
  const letterOf = new Map<string, string>();
  return (variable) => {
    const { name, node } = variable.find(({ role }) => role === "write") as Mention;
    const letter = name.toLowerCase();
    const inCase = (word: string): string => (name === letter ? word : word.toUpperCase());
    const isFree = (word: string): boolean => !taken.has(word) && (letterOf.get(word) ?? name) === name;
    let word = [...wordsFor(letter, node), ...ANY_VARIABLE, `${letter}_value`].map(inCase).find(isFree);
    for (let number = 2; !word; number++) word = [inCase(`${letter}_value_${number}`)].find(isFree);
    letterOf.set(word, name);
    return word;
  };
}

/** `target` is the first place where the variable is assigned. */
function wordsFor(letter: string, target: Node): readonly string[] {
  const usual = BY_LETTER[letter] ?? [];
  const isUnpacked = target.parent?.kind === "Tuple";
  const together = isUnpacked ? (target.parent as Node).children : [];
  const known = together.length > 1 && BY_TUPLE[together.map(({ value }) => value).join()]?.[together.indexOf(target)];
  if (known) return [known, `${letter}_value`];
  const binder = (isUnpacked ? target.parent?.parent : target.parent) as Node;
  if (binder.kind === "Except") return ["error", "exception", "failure"];
  if (binder.kind === "For" || binder.kind === "Generator") {
    const source = binder.child(1).kind === "Call" ? lastName(binder.child(1)) : undefined;
    const isIndex = source === "range" || (source === "enumerate" && target.parent?.child(0) === target);
    if (isIndex)
      return /[ijn]/.test(letter) ? [...usual, ...INDEXES] : /[klm]/.test(letter) ? INDEXES : ["number", ...INDEXES];
    return [...(BY_LOOP_LETTER[letter] ?? usual), "item", "element"];
  }
  if (isUnpacked) return usual;
  const value = binder.kind === "WithItem" ? binder.child(0) : binder.child(-1);
  const key = value.kind === "Call" ? lastName(value) : value.kind === "Comprehension" ? value.value : value.kind;
  return [...(BY_VALUE.get(key ?? "") ?? []), ...usual];
}
