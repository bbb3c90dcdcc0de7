import { structuredPatch } from "diff";

/** A patch that `git apply` takes. It compares bytes, so that it applies whatever the encoding and the line endings. */
export function unifiedDiff(path: string, before: Uint8Array, after: Uint8Array): Buffer {
  const asText = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1");
  const { hunks } = structuredPatch("", "", asText(before), asText(after), "", "", { context: 3 });
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const lines = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return Buffer.concat([
    Buffer.from(`--- ${quoted(`a/${path}`)}\n+++ ${quoted(`b/${path}`)}\n`),
    Buffer.from(`${lines.join("\n")}\n`, "latin1"),
  ]);
}

/** As Git writes a name: in quotes if it has special characters, and ended by a tab if it has a space. */
function quoted(name: string): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = name.replace(/["\\\p{Cc}]/gu, (character) => [...Buffer.from(character)].map(octal).join(""));
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}
