// A tool call written as JSON. This finds where it starts and ends; `src/tools/text-calls/` reads it.

import { type Body, type Form, type Reading, unlabelled } from "../form.js";
import { FIRST_KEYS } from "../markers.js";

/** The special tokens, and the tool's name, that some chat templates put before the JSON. */
export const JSON_LEAD =
  /^(?:\[TOOL_CALLS\](?: ?[\w.-]+(?:\[CALL_ID\]\w+)?(?:\[ARGS\])?)?|<[|｜]tool[_▁]call[_▁]begin[^{[]{0,200})/;
export const ARGUMENT_KEYS = ["arguments", "args", "parameters", "params", "input", "action_input", "tool_input"];
const ARGUMENTS = new RegExp(String.raw`"(?:${ARGUMENT_KEYS.join("|")})"\s*:`, "y");
const FIRST_KEY = new RegExp(String.raw`^\s*(?:\[\s*)?(?:$|\{\s*(?:$|"(?:${FIRST_KEYS})"))`);
/** JSON that has shown no arguments after this many characters is not a call. */
const LONGEST_UNDECIDED = 4000;

/** Whether JSON that begins with these whole lines could be a call. */
export function mayBeJsonCall(start: string): boolean {
  return FIRST_KEY.test(start);
}

export const jsonCall: Form = {
  mayStart: (start) => /^\s*(?:\[?\{?\s*)$/.test(start),
  open(text) {
    const lead = JSON_LEAD.exec(text)?.[0];
    if (lead === undefined && (text.trim() === "" || !mayBeJsonCall(text))) return undefined;
    return { kind: unlabelled("call"), body: new JsonBody(lead?.length ?? 0) };
  },
};

export class JsonBody implements Body {
  #depth = 0;
  #isInString = false;
  #isCall = false;
  readonly #hasLead: boolean;
  /** The lines so far, until it is known that they are a call. */
  #undecided = "";

  /** `skip` is the length of the special tokens, until their line has been read. */
  constructor(private skip: number) {
    this.#hasLead = skip > 0;
  }

  take(line: string): Reading {
    const from = this.skip;
    this.skip = 0;
    if (this.#hasLead && this.#depth === 0 && line.startsWith("```json")) return { type: "undecided", text: line };
    const expected = this.#depth === 0 ? /^\s*(?:$|[[{])/ : /^\s*(?:$|[[\]{}",:\d-]|true|false|null)/;
    if (!this.#isInString && !expected.test(line.slice(from))) return { type: "outside" };
    for (let index = from; index < line.length; index++) {
      if (!this.#isCall && this.#undecided.length + index > LONGEST_UNDECIDED) return { type: "outside" };
      const character = line[index] as string;
      if (this.#isInString) {
        if (character === "\\") index++;
        else this.#isInString = character !== '"';
      } else if (character === '"') {
        ARGUMENTS.lastIndex = index;
        this.#isCall ||= this.#hasLead || ARGUMENTS.test(line);
        this.#isInString = true;
      } else if ("[{".includes(character)) this.#depth++;
      else if ("]}".includes(character) && --this.#depth === 0) {
        if (!this.#isCall) return { type: "outside" };
        return { type: "closing", code: line.slice(0, index + 1), rest: line.slice(index + 1) };
      }
    }
    if (this.#isCall) return { type: "code", text: line };
    this.#undecided += `${line}\n`;
    const mayBeCall = !this.#isInString && (this.#hasLead || mayBeJsonCall(this.#undecided));
    return mayBeCall && this.#undecided.length < LONGEST_UNDECIDED
      ? { type: "undecided", text: line }
      : { type: "outside" };
  }
}
