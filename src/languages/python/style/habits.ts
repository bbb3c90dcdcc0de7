import type { Habit } from "../../language.js";

export const HABITS: readonly Habit[] = [
  {
    topic: "Building a list",
    ways: {
      "a comprehension": ["list-comprehension", "set-comprehension"],
      "an append loop": ["loop-transform", "loop-filter"],
    },
  },
  { topic: "Conditions", ways: { "a guard clause": ["guard-clause"], "a nested if": ["nested-if"] } },
  {
    topic: "Formatting text",
    ways: {
      "an f-string": ["string-format-fstring"],
      "str.format": ["string-format-method"],
      "% formatting": ["string-format-percent"],
      "concatenation with +": ["string-concatenation"],
    },
  },
  { topic: "Counting in a loop", ways: { enumerate: ["loop-enumerate"], "range(len(...))": ["loop-range-len"] } },
  { topic: "Reporting", ways: { "a logger": ["logging-call"], print: ["print-call"] } },
  { topic: "Catching errors", ways: { "a specific exception": ["except-specific"], "a catch-all": ["except-broad"] } },
  { topic: "Cleaning up", ways: { "a with block": ["context-manager"], "try and finally": ["try-finally"] } },
  {
    topic: "Quotes",
    context: "string.quotes",
    ways: { "double quotes": ["double:one"], "single quotes": ["single:one"] },
  },
  {
    topic: "Parameters",
    context: "parameter.annotation",
    ways: { "an annotated parameter": ["annotated"], "a parameter with no annotation": ["bare"] },
  },
  {
    topic: "Return types",
    context: "def.annotation",
    ways: { "a return annotation": ["annotated"], "a def with no return annotation": ["bare"] },
  },
  {
    topic: "Function names",
    context: "def.naming",
    ways: { snake_case: ["snake_case", "_snake_case"], camelCase: ["camelCase", "_camelCase"] },
  },
  {
    topic: "Docstrings",
    context: "def.docstring",
    ways: { "a docstring": ["documented"], "a function with no docstring": ["bare"] },
  },
  {
    topic: "Docstring sections",
    context: "docstring.sections",
    ways: {
      "Sphinx fields (:param:)": ["sphinx"],
      "Google sections (Args:)": ["google"],
      "underlined sections": ["numpy", "underlined"],
      "Epytext fields (@param)": ["epytext"],
    },
  },
];
