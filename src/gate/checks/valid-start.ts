import type { Language, Statement } from "../../languages/language.js";
import { Source } from "../../languages/source.js";
import type { CheckedCode } from "../rule.js";

/** How many of the last statements are dropped one by one, before all of the last top-level one is. */
const MOST_DROPPED = 3;

/** As many of the first lines of incomplete code as parse by themselves, for a tool that takes only valid code. */
export function validStartOf(code: CheckedCode): CheckedCode | undefined {
  const { source, language, filename } = code;
  const whole = parse(source.lines, language, filename);
  if (whole.valid) return code;
  const { statements } = whole;
  const lastAtTop = statements.findLast(({ depth }) => depth === 0);
  const lengths = [
    ...statements
      .slice(-MOST_DROPPED)
      .map(({ end }) => source.position(end).line)
      .reverse(),
    lastAtTop ? source.position(lastAtTop.start).line - 1 : 0,
  ];
  const length = lengths.find((count) => count > 0 && parse(source.lines.slice(0, count), language, filename).valid);
  if (length === undefined) return undefined;
  const start = new Source();
  for (const line of source.lines.slice(0, length)) start.add(line);
  return { ...code, source: start };
}

function parse(
  lines: readonly string[],
  language: Language,
  filename: string | undefined,
): { valid: boolean; statements: Statement[] } {
  const parsed = { valid: true, statements: [] as Statement[] };
  const reader = language.read({
    fragment: true,
    filename,
    onStatement: (statement) => parsed.statements.push(statement),
    onSyntaxError: () => Object.assign(parsed, { valid: false }),
  });
  for (const line of lines) reader.line(line);
  reader.end();
  return parsed;
}
