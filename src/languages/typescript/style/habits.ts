import type { Habit } from "../../language.js";

export const HABITS: readonly Habit[] = [
  {
    topic: "Building an array",
    ways: { "map and filter": ["array-map", "array-filter"], "a loop that pushes": ["loop-push"] },
  },
  { topic: "Looping", ways: { "for...of": ["loop-for-of"], forEach: ["array-for-each"], "a counter": ["loop-index"] } },
  { topic: "Conditions", ways: { "a guard clause": ["guard-clause"], "a nested if": ["nested-if"] } },
  { topic: "Missing values", ways: { "optional chaining": ["optional-chaining"], "a chain of &&": ["and-chaining"] } },
  { topic: "Defaults", ways: { "?? for a default": ["nullish-default"], "|| for a default": ["or-default"] } },
  { topic: "Promises", ways: { await: ["await"], ".then": ["promise-then"] } },
  {
    topic: "Naming a function",
    ways: { "a function declaration": ["function-declaration"], "an arrow function": ["arrow-function"] },
  },
  { topic: "Object types", ways: { "an interface": ["interface"], "a type alias": ["type-alias"] } },
  { topic: "Sets of names", ways: { "a union of literals": ["literal-union"], "an enum": ["enum"] } },
  {
    topic: "Formatting text",
    ways: { "a template": ["template-literal"], "concatenation with +": ["string-concatenation"] },
  },
  { topic: "Copying an object", ways: { "a spread": ["spread"], "Object.assign": ["object-assign"] } },
  { topic: "Modules", ways: { import: ["import-named", "import-default"], require: ["require-call"] } },
  { topic: "Quotes", context: "string.quotes", ways: { "double quotes": ["double"], "single quotes": ["single"] } },
  { topic: "Semicolons", context: "layout.semicolon", ways: { semicolons: ["semicolon"], "no semicolons": ["none"] } },
  {
    topic: "Indentation",
    context: "layout.indent",
    ways: { tabs: ["tab"], "two spaces": ["2"], "four spaces": ["4"] },
  },
  {
    topic: "Braces",
    context: "layout.braces",
    ways: { "braces around every body": ["same-line", "own-line"], "a body with no braces": ["none"] },
  },
  {
    topic: "Return types",
    context: "function.annotation",
    ways: { "a return type": ["annotated"], "a function with no return type": ["bare"] },
  },
];
