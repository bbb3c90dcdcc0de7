import { compound } from "../../compound.js";
import { namingOf } from "../../naming.js";
import { BUILTIN_NAMES } from "../facts/builtin-names.js";
import { IDIOMS } from "../idioms/index.js";
import { isDocstring } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Kind, Node } from "../syntax/tree.js";

// The vocabulary of stored models. Changing a state here changes what they mean: see docs/style-model.md.

const WORDS = new Map<Kind, string>();

/** `AugmentedAssign` becomes `augmented-assign`. */
export function wordFor(kind: Kind): string {
  let word = WORDS.get(kind);
  if (!word) {
    word = kind === "FString" ? "f-string" : kind.replace(/(?<=[a-z])[A-Z]/g, "-$&").toLowerCase();
    WORDS.set(kind, word);
  }
  return word;
}

/** The state of a statement that is no named idiom: its kind and its shape. */
export function plainState(statement: PythonStatement): string {
  const { node } = statement;
  const word = wordFor(node.kind);
  switch (node.kind) {
    case "Expression": {
      if (isDocstring(statement)) return "docstring";
      const value = node.child(0);
      return value.kind === "Call" ? compound("call", holderOf(value.child(0))) : compound(word, shapeOf(value));
    }
    case "Assign":
      return compound(compound(word, holderOf(node.child(0))), shapeOf(node.child(-1)));
    case "If":
    case "Elif":
    case "Return":
      return compound(word, shapeOf(node.child(0)));
    case "Def":
      return compound(word, statement.scope.kind === "class" ? "method" : "function");
    default:
      return word;
  }
}

function holderOf(node: Node): string {
  if (node.kind === "Attribute") return node.child(0).value === "self" ? "self" : "attribute";
  return node.kind === "Name" ? "name" : "item";
}

// biome-ignore format: one row a shape
const SHAPES: Partial<Record<Kind, string>> = {
  Call: "call", Await: "call",
  Name: "name", Attribute: "attribute", Subscript: "item",
  Number: "literal", String: "literal", Joined: "literal", Constant: "literal",
  Tuple: "collection", List: "collection", Set: "collection", Dict: "collection",
  Compare: "comparison", Yield: "yield",
};

function shapeOf(node: Node): string {
  return SHAPES[node.kind] ?? "computed";
}

/** A node's state in the syntax chain. */
export function nodeState(node: Node): string {
  const word = wordFor(node.kind);
  const { value, children } = node;
  switch (node.kind) {
    case "Name":
    case "Parameter":
      if (value === "self" || value === "cls") return compound(word, value === "self" ? "self" : "cls");
      return compound(word, node.kind === "Name" && BUILTIN_NAMES.has(value) ? "builtin" : namingOf(value));
    case "Attribute":
    case "Keyword":
    case "Def":
    case "Class":
      return compound(node.isAsync ? "async-def" : word, namingOf(value));
    case "Number":
      return compound(word, value === "0" || value === "1" ? "small" : /^\d+$/.test(value) ? "integer" : "other");
    case "Compare":
      return compound(word, children.length > 2 ? "chain" : value.replace(" ", "-"));
    case "ImportFrom":
      return compound(word, value.startsWith(".") ? "relative" : "absolute");
    case "Call":
      return compound(word, Math.min(children.length - 1, 4));
    case "Tuple":
    case "List":
    case "Dict":
    case "Raise":
    case "Assert":
    case "Return":
    case "Except":
    case "Alias":
      return compound(word, Math.min(children.length, 3));
    case "Constant":
    case "Binary":
    case "Unary":
    case "Boolean":
    case "Comprehension":
    case "AugmentedAssign":
    case "Pattern":
    case "Marker":
      return compound(word, value);
    default:
      return word;
  }
}

const KEYWORD =
  /^(?:if|elif|else|try|return|def|class|del|global|nonlocal|pass|break|continue|match|case|with)(?=$|[:-])/;

export function keywordOf(state: string): string | undefined {
  const idiom = IDIOMS.find(({ name }) => name === state);
  if (idiom) return idiom.keyword ?? (state.startsWith("if-") ? "if" : undefined);
  return state === "delete" ? "del" : KEYWORD.exec(state)?.[0];
}
