import { readJsonCalls } from "./json.js";
import { readTaggedCalls } from "./tags.js";
import type { ReadCalls } from "./text-call.js";

/** Reads the tool calls in a block of an answer's text, whether they are written with tags or as JSON. */
export function readTextCalls(text: string, cutOff: boolean): ReadCalls {
  return /^\s*<[a-z]/.test(text) ? readTaggedCalls(text, cutOff) : readJsonCalls(text, cutOff);
}
