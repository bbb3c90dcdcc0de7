import { type Arguments, isLines } from "./arguments.js";
import { looksLikePatch } from "./patches.js";
import { mayHoldCode } from "./shell/read-commands.js";
import { isSourcePath, readsAsCode } from "./signs-of-code.js";
import { type UnreadCode, unread } from "./tool-code.js";
import { COMMAND, READS, REMARK, TALKS, WRITES } from "./usual-names.js";

const SENTENCE = /^\p{Lu}[^\n=(){};]*$/u;
const DELETES_A_FILE = /^(?:\*\*\* Delete File: |\+\+\+ \/dev\/null)/m;
const FENCED_CODE = /^\s*(?:```|~~~)\w/m;

/** Finds what may be code in arguments that no known shape explains. `path` is the file that they are about. */
export function unreadIn(args: Arguments, path: string | undefined): UnreadCode[] {
  const { tool, purpose, fields } = args;
  if ((TALKS.test(tool) || READS.test(purpose)) && !/write|edit|replace/.test(tool)) return [];
  const texts = Object.entries(fields).flatMap(([key, value]) => {
    // A command is left to the shell's reader, unless that will pass it by. It may be code for a program that is running.
    const isCommand = COMMAND.test(key) || (key === "args" && args.has(COMMAND));
    if (isCommand && (typeof value !== "string" || mayHoldCode(value))) return [];
    const text = isLines(value) ? value.join("\n") : value;
    return typeof text === "string" && !REMARK.test(key) && !args.plays("path", key) ? [{ key, text }] : [];
  });
  const file = [path, ...texts.filter(({ key }) => key !== "name").map(({ text }) => text)].find(
    (text) => text && !/\s/.test(text) && isSourcePath(text),
  );
  const suspect = texts.find(({ key, text }) => {
    if (readsAsCode(text)) return true;
    if (COMMAND.test(key) || (args.plays("patch", key) && DELETES_A_FILE.test(text))) return false;
    return looksLikePatch(text) || FENCED_CODE.test(text) || (file !== undefined && mayBeCode(text, tool));
  });
  return suspect ? [unread(suspect.text, file)] : [];
}

/** A word, a list of paths or a list of options is no code. A sentence is none, unless a tool writes it to the file. */
function mayBeCode(text: string, tool: string): boolean {
  if (!/[\s=({]/.test(text.trim()) || text.startsWith("-") || text.split("\n").every(isSourcePath)) return false;
  return WRITES.test(tool) || !SENTENCE.test(text);
}
