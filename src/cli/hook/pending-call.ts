import { resolve } from "node:path";
import { GuideError, messageOf } from "../../errors.js";

/** A tool call that an agent is about to run. */
export interface PendingCall {
  name: string;
  /** Its arguments, or its free text, such as a patch. */
  input: object | string;
  cwd: string;
}

/** Parses what an agent has written to the hook's stdin. */
export function parseMessage(text: string): Record<string, unknown> {
  const message = parseJson(text, "stdin");
  if (typeof message === "object" && message !== null) return message as Record<string, unknown>;
  throw malformed("stdin is not a JSON object");
}

/** Finds the call in the message of any agent. */
export function pendingCallIn(message: Readonly<Record<string, unknown>>): PendingCall {
  const name = message.tool_name ?? message.toolName;
  if (typeof name !== "string" || name === "") throw malformed("stdin names no tool");
  const given = message.tool_input ?? message.toolArgs;
  const input = typeof given === "string" && /^\s*\{/.test(given) ? parseJson(given, "the tool's input") : given;
  if (typeof input !== "string" && (typeof input !== "object" || input === null))
    throw malformed(`stdin has no input for the tool ${name}`);
  return { name, input, cwd: folderIn(message) };
}

/** Cursor leaves `cwd` empty for some tools, and writes a root on Windows as `/c:/app`. */
function folderIn({ cwd, workspace_roots: roots }: Readonly<Record<string, unknown>>): string {
  const named = [cwd, ...(Array.isArray(roots) ? roots : [])].find((one) => typeof one === "string" && one !== "");
  return resolve(named?.replace(/^\/(?=[a-z]:)/i, "") ?? ".");
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw malformed(`${name} is not valid JSON (${messageOf(error)})`);
  }
}

function malformed(problem: string): GuideError {
  return new GuideError(
    "input",
    `${problem}. The hook must be run before a tool, as "guiderail hook install" sets it.`,
  );
}
