import type { Use } from "../languages/conventions.js";
import { languageOfFile } from "../languages/index.js";
import type { Language, Statement } from "../languages/language.js";
import { readAll } from "../languages/read-all.js";
import { indentationOf, type Span } from "../languages/source.js";
import { readText } from "../node/read.js";
import { idOf, type Tally } from "../style/conventions.js";

/** Lines of the project that follow one of its conventions. */
export interface Example {
  file: string;
  line: number;
  code: string;
}

const MOST_LINES = 7;
const LONGEST_LINE = 100;
/** A project's tests are a poor sample of it, so they are searched last. */
const TEST_FILE = /(?:^|[/\\._-])(?:tests?|testing|spec|__tests__|conftest)(?:[/\\._-])/;

/** Finds a short example of each tally's usual way, by the tally's id. It reads only as many files as that takes. */
export function findExamples(files: readonly string[], tallies: readonly Tally[]): Map<string, Example> {
  const wanted = new Map(tallies.flatMap(({ id, usual }) => (usual && !usual.isOmission ? [[id, usual.name]] : [])));
  const examples = new Map<string, Example>();
  for (const file of files.toSorted((a, b) => Number(TEST_FILE.test(a)) - Number(TEST_FILE.test(b)))) {
    const language = languageOfFile(file);
    if (!language?.style?.choices.some((choice) => wanted.has(idOf(language, choice)))) continue;
    for (const [id, example] of examplesIn(file, language, wanted)) {
      examples.set(id, example);
      wanted.delete(id);
    }
  }
  return examples;
}

function examplesIn(file: string, language: Language, wanted: ReadonlyMap<string, string>): Map<string, Example> {
  const examples = new Map<string, Example>();
  let code: string;
  try {
    code = readText(file);
  } catch {
    // Training has already named each file that cannot be read.
    return examples;
  }
  const uses: Use[] = [];
  const statements: Statement[] = [];
  const { source } = readAll(language, code, {
    filename: file,
    onUse: (use) => uses.push(use),
    onStatement: (statement) => statements.push(statement),
    onSyntaxError() {},
  });
  for (const use of uses) {
    const id = `${language.name}/${use.choice}`;
    if (wanted.get(id) !== use.way || examples.has(id)) continue;
    const passage = passageAround(use, statements);
    const { line } = source.position(passage.start);
    const lines = source.lines.slice(line - 1, source.position(passage.end).line);
    if (lines.length > MOST_LINES || lines.some(({ length }) => length > LONGEST_LINE)) continue;
    const margin = indentationOf(lines[0] ?? "");
    const shown = lines.map((text) => (text.startsWith(margin) ? text.slice(margin.length) : text).trimEnd());
    examples.set(id, { file, line, code: shown.join("\n") });
  }
  return examples;
}

/** The statement that a use is in. A header is shown with the first statement of its body. */
function passageAround(use: Use, statements: readonly Statement[]): Span {
  const index = statements.findIndex(({ end }) => end > use.start);
  const [own, next] = [statements[index], statements[index + 1]];
  if (!own) return use;
  return { start: Math.min(own.start, use.start), end: next && next.depth > own.depth ? next.end : own.end };
}
