import type { UnfencedCode } from "../language.js";
import { indentationOf } from "../source.js";
import { LONGEST_TELLING_LINE } from "../telling-line.js";
import { acts } from "./recognition.js";
import { faultOf } from "./syntax/fault.js";
import { Lexer } from "./syntax/lexer.js";
import { type LogicalLine, parseLine } from "./syntax/logical-line.js";
import type { Token } from "./syntax/tokens.js";
import { flatten } from "./syntax/tree.js";
import { UNMISTAKABLE } from "./unmistakable.js";

type Judgement = "code" | "prose" | "undecided";

const OPENING_KEYWORD = /^(?:import|from|def|async|class|for|while|if|with|try|match|assert|raise)[ :(]/;
/** A name, then nothing yet, or what follows a name at the start of a statement but not of a sentence. */
const NAME_THEN_CODE =
  /^[\p{L}_][\p{L}\p{N}_]*(?:$|[([]|\.(?:$|[\p{L}_])|(?:, ?\w+)*,? ?$|(?:, ?\w+)* *(?:$|[-+*/]?=|[-+*/]$)|: ?[\w.]*(?:\[| ?$| ?=))/u;
const MARK = /^(?:#(?:$|[^#])|@|[rf]?"{1,2}$|[rf]?'{1,2}$|[rf]?"""|[rf]?'''|>{1,3}$|>>> )/;
/** A line that is meant as Python, even if it does not parse. */
const MEANT_AS_CODE = new RegExp(
  [
    String.raw`^(?:def|class|if|elif|for|while|with|except)\b.*[:)\]]$`,
    "^(?:else|try|finally):?$",
    String.raw`^[\w.]+ = (?:[\w.]+\(|[[{"'])`,
    String.raw`^[\w.]+\((?:.*\)|[^)]*)$`,
    `^print ["']`,
  ].join("|"),
);

export const unfencedPython: UnfencedCode = {
  mayStart(start) {
    const text = start.slice(indentationOf(start).length);
    return text === "" || OPENING_KEYWORD.test(text) || MARK.test(text) || NAME_THEN_CODE.test(text);
  },
  scan() {
    const run = new Run();
    return (line) => run.judge(line);
  },
};

/** Lines of an answer that may be Python. Prose must never be rejected, so they are code only on evidence. */
class Run {
  #lexer = new Lexer();
  /** The first statement's indentation. */
  #margin: number | undefined;
  /** Something has shown that the run is code. */
  #proven = false;
  /** The last statement at the margin opened a body. */
  #inBody = false;
  /** The first line of the current statement is to be taken as code, whether or not it parses. */
  #committed = false;
  #transcript = false;

  judge(line: string): Judgement {
    const depth = indentationOf(line).length;
    const text = line.trim();
    const telling = text.length < LONGEST_TELLING_LINE ? text : "";
    if (this.#lexer.idle) {
      if (this.#transcript) return text === "" ? "prose" : "code";
      if (text === "") return "undecided";
      if (text.startsWith("#")) return this.#comment(text, depth);
      if (text.startsWith(">>> ") && !this.#proven) {
        this.#transcript = true;
        return "code";
      }
      this.#margin ??= depth;
      if (depth < this.#margin) return "prose";
      const nested = depth > this.#margin;
      this.#committed = this.#proven && (nested ? this.#inBody : MEANT_AS_CODE.test(telling));
      if (!this.#proven && /^(?:async )?def /.test(telling) && UNMISTAKABLE.test(telling)) this.#committed = true;
      if (nested && !this.#inBody) return "prose";
      if (!nested) this.#inBody = this.#committed && !/^(?:[\w.]+ =|[\w.]+\(|print )/.test(text);
    } else if (!this.#committed && !this.#lexer.inString && UNMISTAKABLE.test(telling)) {
      // A bracket left open in prose must not swallow the code after it.
      return "prose";
    }
    return this.#statement(line, text);
  }

  #comment(text: string, depth: number): Judgement {
    if (/^#!.*python/.test(text)) this.#proven = true;
    if (!this.#proven) return "undecided";
    return depth === 0 && /^#{2,6} \w/.test(text) ? "undecided" : "code";
  }

  #statement(line: string, text: string): Judgement {
    let parsed: LogicalLine | undefined;
    const fault = faultOf(() => {
      const tokens: Token[] | undefined = this.#lexer.scan(line, 0);
      if (tokens && !this.#committed) parsed = parseLine(tokens, { inMatch: false, decorators: [] });
    });
    if (this.#committed) {
      if (fault) this.#lexer = new Lexer();
      this.#proven = true;
      return "code";
    }
    if (fault) return "prose";
    if (!parsed) return "undecided";

    const { header, body } = parsed;
    if (header && body.length === 0) this.#inBody = true;
    if (header && !this.#proven) {
      // "for x in xs:" heads pseudocode as often as Python; its body decides.
      this.#proven = header.kind === "Def" || header.kind === "Class";
    }
    const only = header ? undefined : body[0];
    const nodes = body.flatMap((node) => flatten(node));
    // "Notes", "Output: 5" and "1." all parse. So do Java's imports.
    const inert = only?.kind === "Expression" && !/^(?:String|Await|Yield)$/.test(only.child(0).kind) && !acts(nodes);
    const label = only?.kind === "AnnotatedAssign" && (only.children.length === 2 || /^\p{Lu}\p{Ll}+:/u.test(text));
    const spaced = only?.kind === "Expression" && /^[\p{L}]+ \(|^- /u.test(text) && !text.startsWith("print");
    if ((inert && text !== "...") || label || spaced || (!this.#proven && text.endsWith(";"))) return "prose";
    this.#proven ||= acts(nodes);
    return this.#proven ? "code" : "undecided";
  }
}
