// Code between `<code>`, `<pre>` or `<source>` tags, which smolagents and aider use in place of backticks.

import { DEFAULT_LANGUAGE, languageOfBlock, languageOfLabel } from "../../languages/index.js";
import { EditsInFence, type Fenced } from "../edits-in-fence.js";
import { withoutEntities } from "../entities.js";
import { DIFF_LABEL, openingFence } from "../fence.js";
import type { Form, Reading } from "../form.js";
import { OpenString } from "../open-string.js";

const TAGS = ["<code", "<pre", "<source", "<codeblock", "<sourcecode"];
const OPENING = /^\s*<(code|pre|source|codeblock|sourcecode)( (?:class|lang|language)=[^>]*)?>(<code(?: [^>]*)?>)?/;
const LABEL_IN_TAG = /\blang(?:uage)?(?:-|=["']?)([\w+#]+)/;

export const tagFence: Form = {
  mayStart(start) {
    const text = start.trimStart();
    return TAGS.some((tag) => tag.startsWith(text) || (text.startsWith(tag) && !text.includes("</")));
  },
  open(text) {
    const [opening, tag = "", , inner] = OPENING.exec(text) ?? [];
    if (!opening || text.includes("</")) return undefined;
    const rest = text.slice(opening.length).trim();
    const isLabel = languageOfLabel(rest) || DIFF_LABEL.test(rest) || (tag !== "code" && /^[\w+#-]+$/.test(rest));
    const label = isLabel ? rest : (LABEL_IN_TAG.exec(opening)?.[1] ?? "");
    const marker = `${inner ? "</code>" : ""}</${tag}>`;
    return {
      kind: { form: "fence", label, filename: undefined, marker },
      body: new EditsInFence(new TagBody(inner ? "code" : tag, label, inner !== undefined)),
      skip: isLabel || rest === "" ? text.length : opening.length,
    };
  },
};

class TagBody implements Fenced {
  readonly #string: OpenString;
  readonly #closing: RegExp;
  #isEmpty = true;

  constructor(
    private readonly tag: string,
    label: string,
    /** The code is a part of a web page, so it may be marked up for colour. */
    private readonly isHtml: boolean,
  ) {
    this.#string = new OpenString(label ? languageOfLabel(label) : DEFAULT_LANGUAGE);
    this.#closing = new RegExp(`</${tag}>(?:</pre>)?(?!["'\`])`);
  }

  get isInString(): boolean {
    return this.#string.isOpen;
  }

  content(line: string): string {
    return line;
  }

  isClosing(line: string): boolean {
    return line.trim() === `</${this.tag}>`;
  }

  take(line: string): Reading {
    const closing = this.#closing.exec(line);
    if (closing && !line.includes(`<${this.tag}>`)) {
      const [code, rest] = [line.slice(0, closing.index), line.slice(closing.index + closing[0].length)];
      return { type: "closing", rest, ...(code.trim() !== "" && { code: this.#plain(code) }) };
    }
    // The closing tag is a stop sequence, and some servers leave the start of it in the text.
    const cut = line.lastIndexOf("</");
    const code = line.slice(0, cut);
    if (cut >= 0 && `</${this.tag}`.startsWith(line.slice(cut)))
      return { type: "closing", ...(code.trim() !== "" && { code: this.#plain(code) }) };
    if (line.trim() === "<" && !this.isInString) return { type: "undecided", text: line };
    const fence = openingFence(line);
    if (fence && (this.#isEmpty || (languageOfBlock(fence) && !this.isInString))) return { type: "outside" };
    if (this.#isEmpty && /^\s*<code[ >]/.test(line)) return { type: "outside" };
    this.#isEmpty &&= line.trim() === "";
    this.#string.add(line);
    return { type: this.#isEmpty ? "undecided" : "code", text: this.#plain(line) };
  }

  #plain(code: string): string {
    return withoutEntities(this.isHtml ? code.replace(/<\/?span\b[^<>]*>/g, "") : code);
  }
}
