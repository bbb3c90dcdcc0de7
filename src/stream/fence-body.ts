import { languageOfBlock } from "../languages/index.js";
import { indentationOf } from "../languages/source.js";
import { type Fence, openingFence, widthOf } from "./fence.js";

/** A line is `outside` when it ends the fence without closing it, and so has to be read afresh. */
export type FenceLine = { type: "code"; text: string; nests?: number } | { type: "closing" } | { type: "outside" };

/** Reads the lines of an open fence. It departs from CommonMark only where that would miss code or break it. */
export class FenceBody {
  readonly #inString: ((lines: readonly string[]) => boolean) | undefined;
  /** The code that `#inString` has not been shown yet. It is asked only about a line that could end the block. */
  readonly #unseen: string[] = [];
  /** The fences that are open inside a string, as in a prompt template. */
  #nested = 0;
  /** Models often indent a fence under a list item, and not its code. The first line of code tells. */
  #unindented: boolean | undefined;

  constructor(private readonly fence: Fence) {
    this.#inString = languageOfBlock(fence)?.followStrings?.();
  }

  /** What the next line would be. */
  peek(line: string): FenceLine {
    const { marker, quotes, indent } = this.fence;
    let text = line;
    for (let quote = 0; quote < quotes; quote++) {
      const prefix = /^[ \t]*> ?/.exec(text)?.[0];
      if (prefix === undefined) return { type: "outside" };
      text = text.slice(prefix.length);
    }
    const indentation = indentationOf(text);
    const width = widthOf(indentation);
    // To take a whole level from code that was not indented with its fence would flatten its bodies.
    const margin = this.#unindented && indent >= 4 ? 0 : indent;
    let cut = 0;
    while (cut < indentation.length && widthOf(indentation.slice(0, cut + 1)) <= margin) cut++;
    if (width < indent + 4 && text.startsWith(marker, indentation.length)) return this.#markerLine(text.slice(cut));
    const nextItem = this.#unindented ? /^\s*\d+[.)] \S/ : /^\s*(?:\d+[.)]|[-*]) \S/;
    if (width < indent && nextItem.test(text) && !this.#inString?.(this.#unseen.splice(0))) return { type: "outside" };
    if (indentation.length < text.length) this.#unindented ??= width === 0 && indent > 0;
    return { type: "code", text: text.slice(cut) };
  }

  take(line: string): FenceLine {
    const read = this.peek(line);
    if (read.type !== "code") return read;
    this.#nested += read.nests ?? 0;
    if (this.#inString) this.#unseen.push(read.text);
    return read;
  }

  #markerLine(text: string): FenceLine {
    const isBare = /^(?:`+|~+)$/.test(text.trim());
    if (isBare && this.#nested === 0) return { type: "closing" };
    const inString = this.#inString?.(this.#unseen.splice(0));
    if (isBare) return inString ? { type: "code", text, nests: -1 } : { type: "closing" };
    const opened = openingFence(text);
    if (opened && inString) return { type: "code", text, nests: 1 };
    // The model has lost count of its fences. The code that it now opens must not pass as another block's content.
    return opened && languageOfBlock(opened) ? { type: "outside" } : { type: "code", text };
  }
}
