import type { CodeReader, Language, ReadOptions } from "./language.js";
import { splitLines } from "./source.js";

/** Reads whole code exactly as a stream of it would be read. */
export function readAll(language: Language, code: string, options: ReadOptions): CodeReader {
  const reader = language.read({ ...options, atOnce: true });
  for (const line of splitLines(code)) reader.line(line);
  reader.end();
  return reader;
}
