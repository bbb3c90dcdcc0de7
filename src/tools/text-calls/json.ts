import { ARGUMENT_KEYS, JSON_LEAD } from "../../stream/forms/json-call.js";
import { JsonScanner } from "../json-scanner.js";
import type { ReadCalls, TextCall } from "./text-call.js";

const NAME_KEYS = ["name", "tool", "tool_name", "function", "action"];
const DEEPEST = 4;

/** Reads one JSON value after another. `name` is the tool's, if the markup has given it. */
export function readJsonCalls(written: string, cutOff: boolean, name?: string): ReadCalls {
  const lead = JSON_LEAD.exec(written.trimStart().split("\n", 1)[0] as string)?.[0] ?? "";
  const named = name ?? nameIn(lead);
  let text = written.trimStart().slice(lead.length);
  const calls: TextCall[] = [];
  for (;;) {
    text = text.replace(/^(?:[\s,;]|```(?:json)?(?=\s|$))*/, "");
    const [value, length] = firstValue(text, cutOff);
    if (value === undefined) return { calls, unread: text };
    calls.push(...(named ? [{ name: named, arguments: value }] : callsIn(value, 0)));
    text = text.slice(length);
  }
}

/** As in `[TOOL_CALLS]write[ARGS]` and `<|tool_call_begin|>functions.write:0<|tool_call_argument_begin|>`. */
function nameIn(lead: string): string | undefined {
  return lead
    .replace(/<[^<>]*>|\[CALL_ID\]\w+|\[\w+\]|functions\.|:\d+/g, " ")
    .match(/[\w.-]+/g)
    ?.at(-1);
}

function firstValue(text: string, cutOff: boolean): [value: unknown, length: number] {
  if (!/^[[{]/.test(text)) return [undefined, 0];
  const scanner = new JsonScanner(() => {});
  for (const [piece] of text.matchAll(/[^\]}]*[\]}]?/g)) {
    scanner.feed(piece);
    if (scanner.complete) break;
  }
  return [parseLeniently(cutOff && !scanner.complete ? scanner.repaired() : scanner.text), scanner.text.length];
}

/** Agents that read calls from text accept a bare line break or tab in a string, so the code in one is still judged. */
export function parseLeniently(json: string): unknown {
  let isInString = false;
  const escaped = json.replace(/\\.|["\n\t]/g, (written) => {
    if (written === '"') isInString = !isInString;
    return isInString && /^\s$/.test(written) ? JSON.stringify(written).slice(1, -1) : written;
  });
  try {
    return JSON.parse(escaped);
  } catch {
    return undefined;
  }
}

function callsIn(value: unknown, depth: number): TextCall[] {
  if (typeof value !== "object" || value === null || depth > DEEPEST) return [];
  const fields = value as Record<string, unknown>;
  const name = NAME_KEYS.map((key) => fields[key]).find((one) => typeof one === "string");
  const given = ARGUMENT_KEYS.map((key) => fields[key]).find((one) => one !== undefined);
  if (name === undefined || given === undefined)
    return Object.values(value).flatMap((inner) => callsIn(inner, depth + 1));
  // A tool's definition has a name and parameters too.
  if (Object(given).type === "object" && "properties" in Object(given)) return [];
  const isEncoded = typeof given === "string" && given.trimStart().startsWith("{");
  return [{ name, arguments: (isEncoded && parseLeniently(given)) || given }];
}
