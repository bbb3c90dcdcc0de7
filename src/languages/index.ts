import type { Language } from "./language.js";
import { python } from "./python/index.js";
import { javascript, typescript } from "./typescript/index.js";

export const LANGUAGES: readonly Language[] = [python, typescript, javascript];

/** The language of code that comes with no label and no file name. */
export const DEFAULT_LANGUAGE: Language = python;

export function languageOfLabel(label: string): Language | undefined {
  // As in `python3.11` and `Python 3`.
  const lower = label.toLowerCase().replace(/ ?3(?:\.\d+){0,2}$/, "");
  return LANGUAGES.find((language) => language.labels.includes(lower));
}

export function languageOfFile(filename: string): Language | undefined {
  const lower = filename.toLowerCase();
  return LANGUAGES.find((language) => language.extensions.some((extension) => lower.endsWith(extension)));
}

/** The language that a block's label names, or else its file name. */
export function languageOfBlock({
  label,
  filename,
}: {
  label: string;
  filename: string | undefined;
}): Language | undefined {
  return languageOfLabel(label) ?? (filename ? languageOfFile(filename) : undefined);
}

/** The language of code that only its own lines can tell. */
export function languageOfLines(lines: readonly string[]): Language | undefined {
  return LANGUAGES.find((language) => language.recognizes(lines));
}
