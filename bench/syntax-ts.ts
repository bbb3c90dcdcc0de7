// Compares `valid-syntax` with the TypeScript compiler's parser on npm packages, and streamed reading with whole.
// npm run bench:syntax-ts -- [files from each package] [seed]
import { readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import ts from "typescript";
import { languageOfFile } from "../src/languages/index.js";
import type { Language } from "../src/languages/language.js";
import { splitLines } from "../src/languages/source.js";
import { findSources } from "../src/node/find.js";
import { corpusOf, npmPackages, UNSEEN_PACKAGES } from "./npm-packages.js";
import { seededRandom } from "./support.js";

const [each = 30, seed = 1] = process.argv.slice(2).map(Number);
const random = seededRandom(seed);
const pick = (length: number): number => Math.floor(random() * length);
const LARGEST_FILE = 60_000;
const STRAYS = [
  "(",
  ")",
  "{",
  "}",
  "[",
  "]",
  ",",
  ";",
  ".",
  ":",
  "=",
  "=>",
  "<",
  ">",
  '"',
  "`",
  "/",
  "?",
  "else",
  "const",
  "1",
];

function compilerError(filename: string, code: string): string | undefined {
  const file = ts.createSourceFile(filename, code, ts.ScriptTarget.Latest);
  const [first] = Reflect.get(file, "parseDiagnostics") as ts.DiagnosticWithLocation[];
  return first && `${ts.flattenDiagnosticMessageText(first.messageText, " ")} ${excerpt(code, first.start)}`;
}

const excerpt = (code: string, at: number): string => JSON.stringify(code.slice(Math.max(0, at - 40), at + 25));

/** `told` is all that a rule or the style model could see. */
function read(filename: string, code: string, atOnce: boolean): { error: string | undefined; told: string } {
  const language = languageOfFile(filename) as Language;
  const told: unknown[] = [];
  const note = (...step: unknown[]): unknown => told.push(step);
  let error: string | undefined;
  const reader = language.read({
    filename,
    atOnce,
    style: { syntax: note, semantic: note, boundary: note, idiom: (name, { start, end }) => note(name, start, end) },
    facts: language.facts.map((name) => ({
      name,
      params: {},
      blocking: true,
      report: ({ start }) => note(name, start),
    })),
    onStatement: ({ start, end, depth }) => note(start, end, depth),
    onSyntaxError({ start, values }) {
      note(start, values);
      error = `${values?.reason} ${excerpt(code, start)}`;
    },
  });
  for (const line of splitLines(code)) reader.line(line);
  reader.end();
  return { error, told: JSON.stringify(told) };
}

/** Drops a token or a line, adds a token, swaps two, or cuts the file short. */
function damage(code: string): string {
  const tokens = [...code.matchAll(/[\w$]+|\S/g)];
  const at = pick(tokens.length - 1);
  const [{ index, 0: token }, next] = [tokens[at], tokens[at + 1]] as [RegExpExecArray, RegExpExecArray];
  const [before, after] = [code.slice(0, index), code.slice(index + token.length)];
  return [
    before + after,
    before.replace(/.*$/, "") + after.replace(/^.*/, ""),
    `${before}${STRAYS[pick(STRAYS.length)]} ${token}${after}`,
    `${before}${next[0]} ${token}${code.slice(next.index + next[0].length)}`,
    before,
  ][pick(5)] as string;
}

const packages = npmPackages([...corpusOf("typescript"), ...corpusOf("javascript"), ...UNSEEN_PACKAGES]);
const files = packages.flatMap((folder) =>
  findSources([folder], ["*.py", "*.min.js"])
    .filter((path) => statSync(path).size > 200 && statSync(path).size < LARGEST_FILE)
    .map((path) => ({ path, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, each)
    .map(({ path }) => path),
);

const counts = { parsed: 0, refused: 0, broken: 0, caught: 0, harmless: 0, stricter: 0, same: 0 };
for (const path of files) {
  const show = (text: string): void => console.log(`  ${relative(".cache/npm", path)}: ${text}`);
  const ours = (code: string): string | undefined => {
    const [whole, streamed] = [read(path, code, true), read(path, code, false)];
    if (whole.told === streamed.told) counts.same++;
    else show(`streaming differs (${whole.error} / ${streamed.error})`);
    return whole.error;
  };
  const code = readFileSync(path, "utf8");
  if (compilerError(path, code)) continue;
  counts.parsed++;
  const refusal = ours(code);
  if (refusal) {
    counts.refused++;
    show(`called invalid: ${refusal}`);
  }
  const damaged = damage(code);
  const [expected, found] = [compilerError(path, damaged), ours(damaged)];
  counts[expected ? "broken" : "harmless"]++;
  if (found) counts[expected ? "caught" : "stricter"]++;
  if (expected && !found) show(`damaged, only the compiler rejects: ${expected}`);
  if (found && !expected) show(`damaged, only Guiderail rejects: ${found}`);
}
console.log(
  `${packages.length} packages, ${counts.parsed} files that TypeScript ${ts.version} parses: ${counts.refused} called invalid`,
);
console.log(
  `damaged: ${counts.caught} of the ${counts.broken} that it rejects are rejected, and ${counts.stricter} of the other ${counts.harmless}`,
);
console.log(`the same streamed as whole: ${counts.same} of ${2 * counts.parsed}`);
