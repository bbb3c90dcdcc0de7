import { LANGUAGES } from "../languages/index.js";
import type { Language, UnfencedCode } from "../languages/language.js";
import type { Line } from "./lines.js";
import { LOOKAHEAD } from "./prose-line.js";

/** Lines that may be code with no fence. */
export interface Run {
  language: Language;
  judge: ReturnType<UnfencedCode["scan"]>;
  undecided: Line[];
  /** The undecided lines are all blank or Markdown headings, so a line of prose settles them as soon as it starts. */
  headings: boolean;
  /** The end of its last line of code, once it has one. */
  end: number | undefined;
}

/** Returns an empty run, if some language's code could start with this line. */
export function runFrom(line: string): Run | undefined {
  if (line.trim() === "") return undefined;
  const start = line.slice(0, LOOKAHEAD);
  const possible = LANGUAGES.filter(({ unfenced }) => unfenced?.mayStart(start));
  const language =
    (possible.length > 1 && possible.find(({ unfenced }) => unfenced?.scan()(line) === "code")) || possible[0];
  return (
    language?.unfenced && { language, judge: language.unfenced.scan(), undecided: [], headings: true, end: undefined }
  );
}
