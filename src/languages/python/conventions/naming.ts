import { groupBy } from "../../../group-by.js";
import type { CodeChange } from "../../editing.js";
import type { Mention } from "../fixes/mentions.js";
import { type Program, readProgram } from "../fixes/program.js";
import { renameChecker } from "../fixes/rename-safety.js";
import { decoratorNames } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { Scope } from "../syntax/scope.js";
import type { Node } from "../syntax/tree.js";
import { isTest, nameSpan, outermostFunction } from "./definitions.js";
import { type Finder, oneChange } from "./finder.js";

const SNAKE_CASE = /^_*[a-z][a-z\d]*(?:_\d+)*_[a-z][a-z\d]*(?:_[a-z\d]+)*$/;
const CAMEL_CASE = /^_*[a-z][a-z\d]*[A-Z][a-zA-Z\d]*$/;

export const naming: Finder = {
  choices: [
    {
      id: "function-names",
      topic: "Function names",
      context: "def.naming",
      ways: {
        "snake-case": {
          words: "snake_case for functions",
          instruction: "Name functions and methods in snake_case.",
          example: "def count_items():\n    return 0",
          patterns: ["snake_case", "_snake_case"],
        },
        "camel-case": {
          words: "camelCase for functions",
          instruction: "Name functions and methods in camelCase.",
          example: "def countItems():\n    return 0",
          patterns: ["camelCase", "_camelCase"],
        },
      },
    },
    {
      id: "local-names",
      topic: "Local variable names",
      ways: {
        "snake-case": {
          words: "snake_case for local variables",
          instruction: "Name local variables in snake_case.",
          example: "def count():\n    item_count = 0\n    return item_count",
        },
        "camel-case": {
          words: "camelCase for local variables",
          instruction: "Name local variables in camelCase.",
          example: "def count():\n    itemCount = 0\n    return itemCount",
        },
      },
    },
  ],

  observe({ source, isFragment, use }) {
    /** A function's parameters, and the variables that have been counted. */
    const seen = new WeakMap<Scope, Set<string>>();
    let rename: ReturnType<typeof renamer> | undefined;
    return {
      statement(statement) {
        const { node, inner } = statement;
        if (node.kind !== "Def") return;
        seen.set(inner, new Set(namedParameters(node.find("Parameters") as Node).map(({ value }) => value)));
        const way = caseOf(node.value);
        if (way && !isTest(node) && !decoratorNames(node).includes("override"))
          use({ choice: "function-names", way, ...nameSpan(statement) });
      },
      visit: {
        Name(node, { scope }) {
          const { access, value, start, end } = node;
          const known = access === "store" ? seen.get(scope) : undefined;
          if (!known) return;
          if (!isComprehensionVariable(node)) {
            if (known.has(value) || scope.declared?.has(value)) return;
            known.add(value);
          }
          const way = caseOf(value);
          const rewrites = (): CodeChange[] => {
            // The lines that follow a fragment may use the variable.
            if (isFragment) return [];
            rename ??= renamer(readProgram(source.text));
            return rename(value, start);
          };
          if (way) use({ choice: "local-names", way, start, end, rewrites });
        },
      },
    };
  },
};

function isComprehensionVariable({ parent }: Node): boolean {
  return parent !== undefined && (parent.kind === "Generator" || isComprehensionVariable(parent));
}

/** A name of one word follows both ways. */
function caseOf(name: string): string | undefined {
  return SNAKE_CASE.test(name) ? "snake-case" : CAMEL_CASE.test(name) ? "camel-case" : undefined;
}

function inOtherCase(name: string): string {
  if (SNAKE_CASE.test(name)) return name.replace(/(?<=[a-z\d])_(.)/g, (_, first: string) => first.toUpperCase());
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, "_").toLowerCase();
}

/** Returns a function that gives the other case to the variable whose name starts at an offset. */
function renamer(program: Program | undefined): (name: string, start: number) => CodeChange[] {
  if (!program) return () => [];
  const canRename = renameChecker(program);
  const letters = (name: string): string => name.replace(/(?<=[^_])_/g, "").toLowerCase();
  const spellings = groupBy([...program.mentions.values()].flat(), ({ name }) => letters(name));
  return (name, start) => {
    const mentions = program.mentions.get(name) ?? [];
    const first = mentions.find(({ node }) => program.locate(node).start === start);
    if (!first) return [];
    const variable = mentions.filter(({ owner }) => owner === first.owner);
    const text = inOtherCase(name);
    // Another variable may have the new name, or be about to get it.
    const isTaken = spellings
      .get(letters(name))
      ?.some(
        (other) =>
          other.name !== name &&
          [other.name, inOtherCase(other.name)].includes(text) &&
          outermostFunction(other.statement) === outermostFunction(first.statement),
      );
    if (isTaken || !canRename(variable) || variable.some((one) => isPrinted(one, program))) return [];
    return oneChange(...variable.map(({ node }) => ({ ...program.locate(node), text })));
  };
}

/** `f"{name=}"` prints the name itself. */
function isPrinted({ node }: Mention, program: Program): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { kind, end } = inner.parent;
    if (kind === "Field" && /^[\s)]*=/.test(program.textOf({ start: inner.end, end }))) return true;
  }
  return false;
}
