import { WORDED_HOLE } from "../../excerpts/holes.js";
import type { Span } from "../../source.js";

interface Frame {
  kind: "code" | "template" | "tag" | "children";
  /** The text that would close it. */
  closer: string;
  /** For a bracket: a statement follows it, as after `if (...)`. For a tag: its name. */
  detail?: string;
}

const TOKEN = /[\p{ID_Continue}$#]+|\+\+|--|\S/uy;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\//y;
const TAG = /<(?!\w+(?:,| extends |>\s*\())(?:([A-Za-z_$][\w$.:-]*)|(?=>))/y;
/** An ellipsis with no operand on its line, which a spread would have. */
const HOLE = /…|\.{3,}(?!\.|\s*[\p{ID_Continue}$[{("'`])/uy;
const ELLIPSIS = /…|\.{3,}/y;
const CHILD_TAG = /<([\w$.:-]*)/y;
const BEFORE_OPERAND = /^(?:return|typeof|case|in|of|do|else|void|delete|throw|new|await|yield|instanceof|default)$/;
const BEFORE_CONDITION = /^(?:if|while|for|with)$/;
const CONTINUES = /^[,=+\-*&|?.(<[]$/;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/**
 * Follows brackets, strings, templates, regexes and JSX a line at a time. It only says when a parse is worth trying,
 * and what would close the code so far: where it guesses wrong, statements come late, never wrong.
 */
export class Scanner {
  readonly #frames: Frame[] = [];
  /** What ends the comment or the string that the last line ended in. */
  #until: string | undefined;
  /** A slash here would start a regex, and a `<` an element. */
  #expectsOperand = true;
  #last = "";
  #hadToken = false;
  /** In an excerpt: the columns of the last line's holes, each with the token before it. */
  holes: (Span & { after: string })[] = [];
  /** In an excerpt: the columns at which the last line closes brackets that were never opened. */
  unopened: number[] = [];

  constructor(
    private readonly jsx: boolean,
    private readonly excerpt = false,
  ) {}

  get depth(): number {
    return this.#frames.length + Number(this.#until !== undefined);
  }

  /** The last line may have ended a statement, or opened a body. */
  get atBoundary(): boolean {
    const inBody = this.#frames.at(-1)?.closer.startsWith("}") ?? true;
    return this.#hadToken && inBody && !this.#until && !CONTINUES.test(this.#last);
  }

  get closers(): string {
    return this.#frames.reduceRight((text, { closer }) => text + closer, this.#until ?? "\n");
  }

  /** `whole` is false for a line that was cut off, in which a string may still be open. */
  line(text: string, whole = true): void {
    this.#hadToken = false;
    if (this.excerpt) {
      [this.holes, this.unopened] = [[], []];
      // Elements may stand side by side.
      if (this.depth === 0 && /^\s*<[A-Za-z>]/.test(text)) this.#expectsOperand = true;
    }
    for (let at = 0; at < text.length; ) {
      const frame = this.#frames.at(-1);
      if (this.#until) at = this.#skip(text, at, frame?.kind !== "tag");
      else if (frame?.kind === "template") at = this.#template(text, at);
      else if (frame?.kind === "tag") at = this.#tag(text, at, frame);
      else if (frame?.kind === "children") at = this.#children(text, at);
      else at = this.#code(text, at);
    }
    const inQuotes = this.#until?.length === 1 && this.#frames.at(-1)?.kind !== "tag";
    if (inQuotes && whole && !text.endsWith("\\")) this.#until = undefined;
  }

  #skip(text: string, from: number, escapes: boolean): number {
    const until = this.#until as string;
    for (let at = from; at < text.length; at++) {
      if (escapes && until !== "*/" && text[at] === "\\") at++;
      else if (text.startsWith(until, at)) {
        this.#until = undefined;
        return at + until.length;
      }
    }
    return text.length;
  }

  #code(text: string, at: number): number {
    const token = text[at] === " " ? undefined : matchAt(TOKEN, text, at)?.[0];
    if (!token) return at + 1;
    if (text.startsWith("//", at)) return text.length;
    if (text.startsWith("/*", at)) {
      this.#until = "*/";
      return at + 2;
    }
    const afterHole = this.#hole(text, at, this.#last);
    if (afterHole) return afterHole;
    const [expected, last] = [this.#expectsOperand, this.#last];
    const literal = !expected
      ? undefined
      : token === "/"
        ? matchAt(REGEX, text, at)
        : token === "<" && this.jsx
          ? matchAt(TAG, text, at)
          : undefined;
    this.#hadToken = true;
    this.#last = literal ? "literal" : token;
    this.#expectsOperand = false;
    if (literal) {
      if (token === "<") this.#frames.push({ kind: "tag", closer: "/>", detail: literal[1] ?? "" });
      return at + literal[0].length;
    }
    if (token === '"' || token === "'") this.#until = token;
    else if (token === "`") this.#frames.push({ kind: "template", closer: "`" });
    else if (Object.hasOwn(CLOSERS, token)) this.#open(token, last);
    else if (token === ")" || token === "]" || token === "}") {
      if (this.excerpt && this.#frames.length === 0) this.unopened.push(at);
      const closed = this.#frames.at(-1)?.closer.startsWith(token) ? this.#frames.pop() : undefined;
      this.#expectsOperand = token === "}" || closed?.detail !== undefined;
    } else if (/^(?:!|\+\+|--)$/.test(token)) this.#expectsOperand = expected;
    else this.#expectsOperand = /^[^\p{ID_Continue}$#]/u.test(token) || (last !== "." && BEFORE_OPERAND.test(token));
    return at + token.length;
  }

  /** Records the hole that starts here, if one does, and returns where it ends. */
  #hole(text: string, at: number, after: string, pattern = HOLE): number | undefined {
    if (!this.excerpt || (text[at] !== "." && text[at] !== "…")) return undefined;
    const hole = matchAt(WORDED_HOLE, text, at) ?? matchAt(pattern, text, at);
    if (!hole) return undefined;
    this.holes.push({ start: at, end: at + hole[0].length, after });
    this.#last = "literal";
    return at + hole[0].length;
  }

  #open(bracket: string, after: string): void {
    const rest = bracket !== "{" ? "" : after === "do" ? "while(0)" : after === "try" ? "finally{}" : "";
    const closer = CLOSERS[bracket] + rest;
    this.#frames.push({
      kind: "code",
      closer,
      detail: bracket === "(" && BEFORE_CONDITION.test(after) ? after : undefined,
    });
    this.#expectsOperand = true;
  }

  #template(text: string, at: number): number {
    if (text[at] === "`") this.#leave();
    else if (text.startsWith("${", at)) this.#open("{", "");
    return at + (text[at] === "\\" || text.startsWith("${", at) ? 2 : 1);
  }

  #tag(text: string, at: number, frame: Frame): number {
    const character = text[at];
    const afterHole = this.#hole(text, at, text[at - 1] === "=" ? "attribute" : "", ELLIPSIS);
    if (afterHole) return afterHole;
    if (text.startsWith("//", at)) return text.length;
    if (text.startsWith("/>", at)) {
      this.#leave();
      return at + 2;
    }
    if (character === "{") this.#open("{", "");
    else if (character === '"' || character === "'") this.#until = character;
    else if (character === ">") Object.assign(frame, { kind: "children", closer: `</${frame.detail}>` });
    return at + 1;
  }

  #children(text: string, at: number): number {
    if (text.startsWith("</", at)) {
      this.#leave();
      return text.indexOf(">", at) + 1 || text.length;
    }
    const tag = text[at] === "<" ? matchAt(CHILD_TAG, text, at) : undefined;
    if (tag) this.#frames.push({ kind: "tag", closer: "/>", detail: tag[1] });
    else if (text[at] === "{") this.#open("{", "");
    return at + (tag?.[0].length ?? 1);
  }

  #leave(): void {
    this.#frames.pop();
    this.#expectsOperand = false;
    this.#hadToken = true;
    this.#last = "literal";
  }
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text) ?? undefined;
}
