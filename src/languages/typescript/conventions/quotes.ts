import type { Located } from "../fixes/script.js";
import { changeOf, type ScriptChoice, type Tree } from "./tree.js";

export const quotes: ScriptChoice = {
  id: "quotes",
  topic: "Quotes",
  context: "string.quotes",
  ways: {
    double: {
      words: "double quotes",
      instruction: "Write strings in double quotes.",
      example: 'const name = "Ada";',
      patterns: ["double"],
    },
    single: {
      words: "single quotes",
      instruction: "Write strings in single quotes.",
      example: "const name = 'Ada';",
      patterns: ["single"],
    },
  },
  find: (tree) =>
    usesOf(
      tree,
      tree.all("StringLiteral", "DirectiveLiteral").filter((string) => !isAttribute(string)),
    ),
};

export const jsxQuotes: ScriptChoice = {
  id: "jsx-quotes",
  topic: "Quotes in JSX",
  ways: {
    double: {
      words: "double quotes in JSX attributes",
      instruction: "Write JSX attributes in double quotes.",
      example: 'const link = <a href="/home" />;',
    },
    single: {
      words: "single quotes in JSX attributes",
      instruction: "Write JSX attributes in single quotes.",
      example: "const link = <a href='/home' />;",
    },
  },
  find: (tree) => usesOf(tree, tree.all("StringLiteral").filter(isAttribute)),
};

function isAttribute({ parent }: Located): boolean {
  return parent?.node.type === "JSXAttribute";
}

function usesOf({ code }: Tree, strings: readonly Located[]): ReturnType<ScriptChoice["find"]> {
  return strings
    .filter(({ start, end }) => !/["']/.test(code.slice(start + 1, end - 1)))
    .map(({ start, end }) => ({
      start,
      end,
      way: code[start] === '"' ? "double" : "single",
      rewrites: (way) =>
        changeOf([start, end - 1].map((at) => ({ start: at, end: at + 1, text: way === "double" ? '"' : "'" }))),
    }));
}
