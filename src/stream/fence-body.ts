import { languageOfBlock } from "../languages/index.js";
import { indentationOf } from "../languages/source.js";
import type { Fenced } from "./edits-in-fence.js";
import { DIFF_LABEL, type Fence, openingFence, widthOf } from "./fence.js";
import type { Reading } from "./form.js";
import { OpenString } from "./open-string.js";

/** What follows the backticks of an opening fence, as opposed to a sentence or a stop token after a closing one. */
const INFO = /^ ?(?:\{.*|[\w+#./:-]*[\w+#](?:[ :{]\S*[=.{]\S.*|\{.*| ?\d?)?)\s*$/;
/** A closing fence at the end of a line of code, perhaps with a stop token after it. */
const CLOSES_CODE = /(?<!`)(`{3,8})(<[^\s`]{1,30}>)? ?$/;
const COMMENT = /^\s*\/?\*|(?:^|\s)(?:#|\/\/)/;

/** Reads the lines of an open fence. It departs from CommonMark only where that would miss code or break it. */
export class FenceBody implements Fenced {
  readonly #string: OpenString;
  /** The fence is in a language that has no use for backticks outside its strings and comments. */
  readonly #isKnown: boolean;
  /** The fences that are open inside a string, as in a prompt template. */
  #nested = 0;
  /** Models often indent a fence under a list item, and not its code. The first line of code tells. */
  #unindented: boolean | undefined;

  constructor(private readonly fence: Fence) {
    const language = languageOfBlock(fence);
    this.#isKnown = language !== undefined;
    this.#string = new OpenString(language);
  }

  get isInString(): boolean {
    return this.#string.isOpen;
  }

  content(line: string): string {
    const text = this.#unquoted(line) ?? line;
    const { indent } = this.fence;
    const indentation = indentationOf(text);
    // To take a whole level from code that was not indented with its fence would flatten its bodies.
    const margin = this.#unindented && indent >= 4 ? 0 : indent;
    let cut = 0;
    while (cut < indentation.length && widthOf(indentation.slice(0, cut + 1)) <= margin) cut++;
    return text.slice(cut);
  }

  isClosing(line: string): boolean {
    const text = this.#unquoted(line) ?? "";
    return this.#startsWithMarker(text) && /^(?:`+|~+)$/.test(text.trim());
  }

  take(line: string): Reading {
    const written = this.#unquoted(line);
    if (written === undefined) return { type: "outside" };
    const text = this.content(line);
    if (this.#startsWithMarker(written)) return this.#markerLine(text);
    const { indent } = this.fence;
    const width = widthOf(indentationOf(written));
    const nextItem = this.#unindented ? /^\s*\d+[.)] \S/ : /^\s*(?:\d+[.)]|[-*]) \S/;
    if (width < indent && nextItem.test(written) && !this.isInString) return { type: "outside" };
    if (written.trim() !== "") this.#unindented ??= width === 0 && indent > 0;
    return this.#codeLine(text);
  }

  /** Returns nothing if the line has left the quotation that the fence is in. */
  #unquoted(line: string): string | undefined {
    let text = line;
    for (let quote = 0; quote < this.fence.quotes; quote++) {
      const prefix = /^[ \t]*> ?/.exec(text)?.[0];
      if (prefix === undefined) return undefined;
      text = text.slice(prefix.length);
    }
    return text;
  }

  #startsWithMarker(text: string): boolean {
    const { marker, indent, label } = this.fence;
    const indentation = indentationOf(text);
    if (!text.startsWith(marker, indentation.length)) return false;
    const width = widthOf(indentation);
    // In a diff, a fence after one space is a line of the file.
    return width < indent + 4 && !(width === indent + 1 && DIFF_LABEL.test(label));
  }

  #codeLine(text: string): Reading {
    const { marker, label } = this.fence;
    const at = this.#isKnown || label === "" ? text.indexOf(marker) : -1;
    const closing = at > 0 ? CLOSES_CODE.exec(text.slice(at)) : null;
    const code = text.slice(0, at);
    if (closing?.index !== 0 || code.trim() === "" || COMMENT.test(code)) return this.#code(text);
    this.#string.add(code);
    return this.isInString ? { type: "code", text } : { type: "closing", code };
  }

  #markerLine(text: string): Reading {
    const rest = text.trimStart().replace(/^(?:`+|~+)/, "");
    const isBare = rest.trim() === "";
    if (isBare && this.#nested === 0) return { type: "closing" };
    const opened = INFO.test(rest) ? openingFence(text) : undefined;
    if (this.isInString) {
      this.#nested += isBare ? -1 : opened ? 1 : 0;
      return this.#code(text);
    }
    if (isBare) return { type: "closing" };
    // The model has lost count of its fences. The code that it now opens must not pass as another block's content.
    if (opened && (this.#isKnown || languageOfBlock(opened))) return { type: "outside" };
    const isInlineCode = !this.#isKnown && /```\s*$/.test(rest);
    return opened || isInlineCode ? this.#code(text) : { type: "closing", rest };
  }

  #code(text: string): Reading {
    this.#string.add(text);
    return { type: "code", text };
  }
}
