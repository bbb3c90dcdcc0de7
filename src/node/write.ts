import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { fileError } from "./read.js";

/** Writes all of the file or none of it, and makes its folder. */
export async function writeAtomically(path: string, content: string | Buffer): Promise<void> {
  const { default: writeFileAtomic } = await import("write-file-atomic");
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, content);
  } catch (cause) {
    throw fileError(path, cause);
  }
}
