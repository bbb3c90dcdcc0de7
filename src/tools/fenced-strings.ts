import { BlockFinder } from "../stream/blocks.js";
import type { WholeCode } from "./tool-code.js";

/** The fenced blocks in the strings of a structured answer, such as `{"reply": "Use this: ```python ..."}`. */
export function fencedCodeIn(value: unknown): WholeCode[] {
  const found: WholeCode[] = [];
  const waiting = [value];
  for (const item of waiting) {
    if (typeof item === "object" && item !== null) for (const inner of Object.values(item)) waiting.push(inner);
    if (typeof item !== "string" || !/```|~~~/.test(item)) continue;
    let block: WholeCode | undefined;
    const finder = new BlockFinder((segment) => {
      if (segment.type === "open") {
        block = { kind: "whole", path: segment.filename, label: segment.label, code: "" };
        found.push(block);
      } else if (segment.type === "code" && block) block.code += `${segment.text}\n`;
    });
    finder.feed(item);
    finder.end(false);
  }
  return found;
}
