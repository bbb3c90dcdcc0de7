// `process.stdin` and `process.stdout` are slow to set up. They are used only for what is left when a plain read or
// write fails, as it does on a pipe that must not block.
import { readSync, writeSync } from "node:fs";
import { buffer } from "node:stream/consumers";

export async function readInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for (let length = 1; length > 0; ) {
      const chunk = Buffer.allocUnsafe(65_536);
      length = readSync(0, chunk);
      chunks.push(chunk.subarray(0, length));
    }
  } catch {
    chunks.push(await buffer(process.stdin));
  }
  return Buffer.concat(chunks);
}

export async function writeOutput(text: string): Promise<void> {
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(1, rest));
  } catch {
    await new Promise((written) => process.stdout.write(rest, written));
  }
}
