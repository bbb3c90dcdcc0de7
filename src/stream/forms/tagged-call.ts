// A tool call written with tags. This finds where it starts and ends; `src/tools/text-calls/` reads it.

import { languageOfFile } from "../../languages/index.js";
import { type Body, type Form, type Reading, unlabelled } from "../form.js";

const OPENING = /^\s*<([a-z][\w:.-]*)(=[^<>]*| [^<>]*)?>/;
/** Tags that chat templates put around a call of any tool. */
export const CALL_TAG = /^(?:\w+:)?(?:tool_calls?|tool_use|function_calls?|function|invoke|tool)$/;
/** Matches the name of a tag that sounds like a tool's. No HTML tag has such a name. */
const TOOL_LIKE = /_|[a-z][A-Z]|^(?:write|edit|editor|create|replace|insert|patch|file|bash|shell|execute|run|python)$/;
const ARGUMENT_OF_CODE =
  /<(?:\w*(?:path|contents?|code|diff|patch|command|file|file_?name|file_text)|script|cmd|args|arguments|(?:old|new)_?\w*)>/i;
export const PATH_ATTRIBUTE = /\s(?:path|file|file_?path|file_?name|name)=["']([^"']+)["']/i;
/** A tag that has shown no argument after this many lines is not a call. */
const MOST_UNDECIDED_LINES = 12;

/** `toolNames` are the tools that the caller has described, which count however they are spelt. */
export function taggedCall(toolNames: readonly string[]): Form {
  return {
    mayStart: (start) => /^\s*(?:<(?:[a-z][\w:.-]*(?: [^<>]*|>\s*)?)?)?$/.test(start) || namesFile(start),
    open(text) {
      const [opening, tag = "", attributes = ""] = OPENING.exec(text) ?? [];
      if (!opening || attributes.endsWith("/")) return undefined;
      const body = (evidence: RegExp, start: RegExp): Body => new TaggedBody(tag, opening.length, evidence, start);
      const kind = unlabelled("call");
      if (CALL_TAG.test(tag)) return { kind, body: body(/[<{]/, /^(?:[<{[]|```|[\w.-]+\s*(?:$|[<{]))/) };
      if (namesFile(opening)) return { kind, body: body(/\S/, /^/) };
      if (toolNames.includes(tag)) return { kind, body: body(/</, /^<\w/) };
      return TOOL_LIKE.test(tag) ? { kind, body: body(ARGUMENT_OF_CODE, /^<\w/) } : undefined;
    },
  };
}

/** Whether a tag names a file, as `<file path="app.py">` does. */
function namesFile(text: string): boolean {
  const [, tag = "", attributes = ""] = OPENING.exec(text) ?? [];
  const path = /file|write|create|action/i.test(tag) && PATH_ATTRIBUTE.exec(attributes)?.[1];
  return Boolean(path && languageOfFile(path));
}

class TaggedBody implements Body {
  readonly #closing: RegExp;
  #undecidedLines = 0;
  #isCall = false;

  constructor(
    tag: string,
    /** The length of the opening tag, until its line has been read. */
    private skip: number,
    /** What shows that this is a call. */
    private readonly evidence: RegExp,
    /** How each line starts until then. Any other line shows that this is prose. */
    private readonly start: RegExp,
  ) {
    // A closing tag beside a quote is in a string of the code.
    this.#closing = new RegExp(`(?<!["'\`])</${tag.replaceAll(".", "\\.")}>(?!["'\`\\\\])`);
  }

  take(line: string): Reading {
    // If the tag opens again before any argument, only that one can be a call. So a long line is not read for each tag.
    const again = this.skip > 0 ? line.indexOf(line.slice(0, this.skip).trim(), this.skip) : -1;
    if (again >= 0 && !this.evidence.test(line.slice(this.skip, again + 1))) return { type: "outside" };
    const closing = this.#closing.exec(line);
    if (!this.#isCall) {
      const inside = line.slice(this.skip, closing?.index).trim();
      this.skip = 0;
      if (inside !== "" && !this.start.test(inside)) return { type: "outside" };
      this.#isCall = this.evidence.test(inside);
    }
    if (!this.#isCall) {
      const isProse = closing || this.#undecidedLines++ >= MOST_UNDECIDED_LINES;
      return isProse ? { type: "outside" } : { type: "undecided", text: line };
    }
    if (!closing) return { type: "code", text: line };
    const end = closing.index + closing[0].length;
    return { type: "closing", code: line.slice(0, end), rest: line.slice(end) };
  }
}
