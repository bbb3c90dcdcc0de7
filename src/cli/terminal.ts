import { buffer } from "node:stream/consumers";
import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import { decode } from "../files/decode.js";
import { printable } from "../terminal-text.js";

export const EXIT = { passed: 0, blocked: 1, error: 2 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(
    FORCE_COLOR ? FORCE_COLOR !== "0" : Boolean(stream.isTTY) && !NO_COLOR && TERM !== "dumb",
  );
}

/** A line of the result, on stdout. */
export function say(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

/** A line for the person, on stderr. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export async function readStdin(): Promise<string> {
  return decode(await buffer(process.stdin), "<stdin>");
}
