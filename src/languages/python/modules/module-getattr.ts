// Reads a module's `__getattr__`, by which it often serves a few old or costly names. The code has no comments, and of
// its strings only those that are one word.

const FUNCTION = /^([ \t]*)def __getattr__\((\w+)\s*[:)].*:[ \t]*\n((?:\1[ \t]+\S.*(?:\n|$)|[ \t]*\n)+)/gm;
const WORDS = String.raw`(?:\s*["']\w+["']\s*,?)+\s*`;

/** The names that it serves, if each `return` is under a test for literal names, and the function ends by raising. */
export function namesServedBy(code: string): string[] | undefined {
  const found = [...code.matchAll(FUNCTION)].filter(([, , parameter]) => parameter !== "self");
  const [, , parameter, body] = found[0] ?? [];
  if (found.length !== 1 || !body || new RegExp(`\\b${parameter}\\s*=[^=]`).test(body)) return undefined;
  const indent = /^[ \t]+(?=\S)/m.exec(body)?.[0];
  const clauses = body.split(new RegExp(`^${indent}(?=\\w)`, "m"));
  const literalTest = new RegExp(`^(?:el)?if ${parameter} (?:==${WORDS}|in [([{]${WORDS}[)\\]}]):`);
  const tests = clauses.filter((clause) => /\breturn\b/.test(clause)).map((clause) => literalTest.exec(clause)?.[0]);
  if (tests.includes(undefined) || !/^(?:else:\s*)?raise AttributeError\b/.test(clauses.at(-1) ?? "")) return undefined;
  return tests.flatMap((test) => test?.match(/(?<=["'])\w+(?=["'])/g) ?? []);
}
