import { ACTION_LEAD } from "../../stream/forms/action-call.js";
import { readJsonCalls } from "./json.js";
import { readTaggedCalls } from "./tags.js";
import type { ReadCalls } from "./text-call.js";

/** Reads the tool calls in a block of an answer's text, whether they are written with tags, as JSON or as an action. */
export function readTextCalls(text: string, cutOff: boolean): ReadCalls {
  const [lead, name] = ACTION_LEAD.exec(text) ?? [];
  if (lead && name) {
    const input = text.slice(lead.length).trim();
    if (input.startsWith("{")) return readJsonCalls(input, cutOff, name);
    return { calls: [{ name, arguments: input }], unread: "" };
  }
  return /^\s*<[a-z]/.test(text) ? readTaggedCalls(text, cutOff) : readJsonCalls(text, cutOff);
}
