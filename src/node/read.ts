import { createReadStream, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { GuideError, messageOf } from "../errors.js";
import { decode, encodingOf } from "../files/decode.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder. Check the path.",
  ENOTDIR: "a part of this path is not a folder. Check the path.",
  EISDIR: "this is a folder. Name a file.",
  EACCES: "permission denied. Check its mode and owner.",
};

export function fileError(path: string, cause: unknown): GuideError {
  const { code = "" } = cause as NodeJS.ErrnoException;
  return new GuideError("input", `${path}: ${CAUSES[code] ?? messageOf(cause)}`, { cause });
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw fileError(path, cause);
  }
}

/** The one way that users' files become text. */
export function readText(path: string, options?: { lossy: boolean }): string {
  return decode(readBytes(path), path, options);
}

/** For a file that may be too large to hold. */
export async function* readLines(path: string): AsyncGenerator<string> {
  try {
    yield* createInterface({
      input: Readable.from(decodeStream(createReadStream(path), path)),
      crlfDelay: Number.POSITIVE_INFINITY,
    });
  } catch (cause) {
    throw cause instanceof GuideError ? cause : fileError(path, cause);
  }
}

/** UTF-8 as it arrives. A stream that starts as UTF-16 or UTF-32 is a saved file, and is decoded whole. */
export async function* decodeStream(stream: AsyncIterable<Buffer>, name: string): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  const saved: Buffer[] = [];
  let wide: boolean | undefined;
  for await (const bytes of stream) {
    wide ??= /^utf-(?:16|32)/.test(encodingOf(bytes));
    if (wide) saved.push(bytes);
    else yield decoder.decode(bytes, { stream: true });
  }
  yield wide ? decode(Buffer.concat(saved), name) : decoder.decode();
}
