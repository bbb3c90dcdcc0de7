import { splitLines } from "../languages/source.js";
import type { UnplacedChange } from "./changes.js";

const COMMENT = /^\s*(?:#|\/\/|\{?\/\*.*\*\/\}?\s*$|<!--)/;
const STANDS_FOR_CODE = /\.\.\.|…|\b(?:existing|unchanged|rest of|remain|same as|keep|previous|omitted)/i;
const FENCE_OR_ELLIPSIS = /^\s*(?:```\w*|\.\.\.|…)\s*$/;

/**
 * Reads a fast-apply edit, which shows the new lines and marks what it leaves alone with comments such as
 * `// ... existing code ...`. Any amount of code may stand at a marker, so the text between two is a change of its own.
 */
export function changesInSketch(sketch: string): UnplacedChange[] {
  const pieces = [""];
  for (const line of splitLines(sketch)) {
    // A blank line takes the marker's place, so that line numbers stay those of the sketch.
    if (FENCE_OR_ELLIPSIS.test(line) || (COMMENT.test(line) && STANDS_FOR_CODE.test(line))) pieces.push("\n");
    else pieces[pieces.length - 1] += `${line}\n`;
  }
  return pieces.map((text) => ({ kind: "unplaced", old: "", new: text }));
}
