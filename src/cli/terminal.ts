import { existsSync, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import { GuideError } from "../errors.js";
import { readText } from "../node/read.js";
import { writeAtomically } from "../node/write.js";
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

export function readStdin(): Promise<Buffer> {
  return buffer(process.stdin);
}

/**
 * Writes a document to `path`, or to stdout if there is none. A file that is there already is replaced only if it is
 * empty, or if `mark` finds that it is an earlier document of the same kind.
 */
export async function emitDocument(text: string, path: string | undefined, mark: RegExp): Promise<void> {
  if (path && /\.json$/i.test(path))
    throw new GuideError("input", `--out ${path}: what is written is not JSON. Choose another name.`);
  const old = path && existsSync(path) && statSync(path).isFile() ? readText(path, { lossy: true }) : "";
  if (old.trim() !== "" && !mark.test(old)) {
    throw new GuideError(
      "input",
      `--out ${path}: that file is there already, and this command did not write it. Choose another name, or delete it first.`,
    );
  }
  if (path) await writeAtomically(path, text);
  else process.stdout.write(printable(text));
}

const BAR_WIDTH = 30;

/** Draws on stderr if that is a terminal, and clears itself at the end. */
export function progressBar(label: string): (done: number, total: number) => void {
  return (done, total) => {
    if (!process.stderr.isTTY) return;
    const filled = Math.floor((BAR_WIDTH * done) / total);
    process.stderr.write(
      `\r\x1b[K${done < total ? `${label} ${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${done}/${total}` : ""}`,
    );
  };
}
