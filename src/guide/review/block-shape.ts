import { languageOfBlock } from "../../languages/index.js";
import type { BlockStart } from "../../stream/blocks.js";
import { SEARCH } from "../../stream/edit-markers.js";
import { DIFF_LABEL } from "../../stream/fence.js";
import { fileNameIn } from "../../stream/file-name.js";
import { DIFF_HEADER } from "../../stream/forms/bare-edits.js";
import { mayBeJsonCall } from "../../stream/forms/json-call.js";
import { OpenString } from "../../stream/open-string.js";
import { CHANGED_LINE, DIFF_MARK } from "./edit-text.js";

/**
 * What a block seems to hold. `code` is judged as it arrives. `edit` and `call` are judged at the block's end, and as
 * code after all if they turn out to be neither.
 */
export type Shape = "unknown" | "code" | "edit" | "call";

const CALL_LABEL = /^(?:|json[c5]?|xml|tool[_-]?(?:call|use)s?|function_calls?)$/i;
const TAGGED_CALL = /^\s*<(?:(?:\w+:)?(?:tool_call|function_calls|invoke)\b|function=|[a-z]+(?:_[a-z]+)+>)/;
/** A file's name, a bracket and a few blank lines may come before the line that tells. */
const MOST_LEADING_LINES = 6;

/** Follows the lines of a block, and tells its shape so far. */
export class BlockShape {
  shape: Shape;
  readonly #string: OpenString;
  /** A diff with no header is looked for only where the label allows for code that has rules. */
  readonly #mayBeBareDiff: boolean;
  readonly #leading: string[] = [];

  constructor(private readonly block: BlockStart) {
    const { form, label } = block;
    const language = languageOfBlock(block);
    this.shape = form === "unfenced" ? "code" : form !== "fence" ? form : DIFF_LABEL.test(label) ? "edit" : "unknown";
    this.#string = new OpenString(language);
    this.#mayBeBareDiff = language !== undefined || label === "";
  }

  add(line: string): void {
    if (this.shape === "edit" || this.shape === "call" || this.block.form === "unfenced") return;
    const isMarked =
      SEARCH.test(line) ||
      line.startsWith("*** Begin Patch") ||
      (this.#mayBeBareDiff && (CHANGED_LINE.test(line) || DIFF_MARK.test(line)));
    if (isMarked && !this.#string.isOpen) this.shape = "edit";
    else if (this.shape === "unknown") this.shape = this.#shapeAfter(line);
    this.#string.add(line);
  }

  #shapeAfter(line: string): Shape {
    if (DIFF_HEADER.test(line) || DIFF_MARK.test(line)) return "edit";
    // A diff starts with the lines that it keeps, each after one more space than code would have.
    if (this.#mayBeBareDiff && /^ (?: {2})*\S/.test(line) && this.#leading.length === 0) return "edit";
    const mayWait = this.#leading.push(line) < MOST_LEADING_LINES;
    const start = this.#leading.join("\n");
    if (CALL_LABEL.test(this.block.label)) {
      if (TAGGED_CALL.test(start)) return "call";
      if (mayBeJsonCall(start)) return start.includes('"') ? "call" : mayWait ? "unknown" : "code";
    }
    return mayWait && (line.trim() === "" || fileNameIn(start)) ? "unknown" : "code";
  }
}
