import { decodeEscapes, UNKNOWN_VALUE } from "./escapes.js";
import { parsePatch } from "./patches.js";
import { mentionsSourceFile, readsAsCode } from "./signs-of-code.js";
import { asFragments, type ShellCommand, type ToolCode, unread } from "./tool-code.js";

const TOOL_CALL = /\btools\.(?:apply_patch|exec_command|shell\w*)\s*\(/g;
const COMMENT_OR_STRING =
  /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'|`(?:[^`\\]|\\[\s\S])*`/g;
const INTERPOLATION = /\\[\s\S]|\$\{[^}]*\}/g;
const BEFORE_COMMAND = /(?:cmd|command)\w*["']?\s*[:=]\s*(?:String\.raw)?$/i;
const BEFORE_FOLDER = /workdir["']?\s*:\s*$/;
const WRITES_A_FILE = /\.write(?:_text|_bytes|lines)?\(|(?:write|append)(?:Text)?File(?:Sync)?\(|inplace ?= ?True/;

/** A string of a script, with the code since the string before it. */
interface Literal {
  text: string;
  before: string;
  /** Nothing is put into it at run time. */
  exact: boolean;
}

/** Whether the text is JavaScript that calls the agent's other tools, as in Codex's `exec`. */
export function callsTools(text: string): boolean {
  return /\btools\.\w+\s*\(/.test(text) && !/^\s*(?:\*\*\* |@@|--- |diff |[<-]{5})/.test(text);
}

/** Whether code that a tool runs may write other code, which it holds only as data. */
export function mayWriteCode(script: string): boolean {
  if (script.includes("*** Begin Patch") && !callsTools(script)) return true;
  return WRITES_A_FILE.test(script) && mentionsSourceFile(script);
}

/** The patches and commands in the strings of a script that calls tools. */
export function codeInScript(script: string): (ToolCode | ShellCommand)[] {
  const literals = literalsOf(script);
  const found: (ToolCode | ShellCommand)[] = [];
  let unexplainedCalls = script.match(TOOL_CALL)?.length ?? 0;
  let hasOtherCode = false;
  for (const [index, { text, before, exact }] of literals.entries()) {
    if (BEFORE_COMMAND.test(before)) {
      const beside = [literals[index + 1], literals[index - 1]].find((one) => BEFORE_FOLDER.test(one?.before ?? ""));
      found.push({ kind: "command", script: text, exact, folder: beside?.text ?? "" });
      unexplainedCalls--;
    } else if (/^\s*\*\*\* Begin Patch/.test(text)) {
      const edits = parsePatch(text, undefined).map((patch): ToolCode => ({ ...patch, kind: "edit", label: "" }));
      const isWhole = exact && text.includes("*** End Patch");
      found.push(...(isWhole ? edits : [...edits.map(asFragments), unread(text)]));
      unexplainedCalls--;
    } else hasOtherCode ||= readsAsCode(text);
  }
  return unexplainedCalls > 0 || hasOtherCode ? [...found, unread(script)] : found;
}

/** Strings that are added together, or listed and joined by line breaks, count as one. */
function literalsOf(script: string): Literal[] {
  const literals: Literal[] = [];
  let end = 0;
  for (const { 0: token, index } of script.matchAll(COMMENT_OR_STRING)) {
    const before = script.slice(end, index);
    end = index + token.length;
    if (token.startsWith("/")) continue;
    const written = token.slice(1, -1);
    const filled = token.startsWith("`")
      ? written.replace(INTERPOLATION, (part) => (part.startsWith("$") ? UNKNOWN_VALUE : part))
      : written;
    const text = before.endsWith("String.raw") ? filled : decodeEscapes(filled, (one) => (one === "\n" ? "" : one));
    const literal = { text, before, exact: filled === written };
    const last = literals.at(-1);
    const sum = /^\s*\+(?:([^;]*)\+)?\s*$/.exec(before);
    if (last && sum) {
      last.text += sum[1] ? UNKNOWN_VALUE + text : text;
      last.exact &&= literal.exact && !sum[1];
    } else if (last && /\]\s*\.join\($/.test(before)) {
      const items = literals.splice(literals.findLastIndex((item) => !/^\s*,\s*$/.test(item.before)));
      const opening = items[0]?.before ?? "";
      literals.push({
        text: items.map((item) => item.text).join(text),
        before: opening.replace(/\[\s*$/, ""),
        exact: /\[\s*$/.test(opening) && items.every((item) => item.exact),
      });
    } else if (last && /^\s*:\s*$/.test(before) && /^\w+$/.test(last.text)) {
      // The string before this one was only its key.
      literals.splice(-1, 1, { ...literal, before: last.text + before });
    } else literals.push(literal);
  }
  return literals;
}
