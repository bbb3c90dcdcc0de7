import { LANGUAGES, languageOfLines } from "../languages/index.js";
import { splitLines } from "../languages/source.js";

const OTHER_EXTENSIONS = "ipynb sh bash go rs java kt c h cc cpp hpp cs rb php swift scala lua pl vue svelte".split(
  " ",
);
const EXTENSIONS = [
  ...LANGUAGES.flatMap(({ extensions }) => extensions.map((one) => one.slice(1))),
  ...OTHER_EXTENSIONS,
];
const SOURCE_PATH = new RegExp(String.raw`\.(?:${EXTENSIONS.join("|")})$`, "i");
const SOURCE_MENTION = new RegExp(String.raw`\.(?:${EXTENSIONS.join("|")})\b`, "i");

/** Whether the path is that of a program's source, in a language that is gated or in another. */
export function isSourcePath(path: string): boolean {
  return SOURCE_PATH.test(path);
}

export function mentionsSourceFile(text: string): boolean {
  return SOURCE_MENTION.test(text);
}

export function looksLikeCode(text: unknown): text is string {
  return typeof text === "string" && languageOfLines(splitLines(text)) !== undefined;
}

/** A stricter test, for text that nothing else marks as code. To Python, "Paris (France)" is a call. */
export function readsAsCode(text: string): boolean {
  return /\w\(| = |^import |^from \S+ import /m.test(text) && looksLikeCode(text);
}
