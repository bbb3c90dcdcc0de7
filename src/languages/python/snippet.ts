import { indentationOf } from "../source.js";
import { tells } from "../telling-line.js";
import { UNMISTAKABLE } from "./unmistakable.js";

const BANNER = /^Python \d\.\d+\S* [(|]/;
/** These magics run the statement after them. */
const TIMING = /^%(?:time|timeit|prun) +(?!-)/;
const PROMPT = /^(?:>>>|In \[\d*\]:)(?: |$)/;
const CONTINUATION = /^ *\.\.\.:?(?: |$)/;
/** IPython also runs `pip install` without a `!`. */
const NOTEBOOK_COMMAND = /^(?:[!%]{1,2}[\w./~$]|! \w|(?:pip3?|conda) install |\w+ = [!%]\w)/;
/** These cell magics take a body in another language. */
const FOREIGN_CELL = /^%%(?:bash|sh|script|html|javascript|js|sql|latex|markdown|writefile (?!\S+\.py\b))/;

/**
 * Rewrites a chat snippet, line for line, as the file that it stands for. The common margin and the prompts of a
 * transcript go. Printed output and notebook commands become comments.
 */
export class Snippet {
  /** The first statement's indentation. */
  #margin: string | undefined;
  #form: "plain" | "transcript" | "foreign" = "plain";
  #afterBlank = false;
  /** A statement stood to the left of the margin, which no dedent can mend. */
  leftOfMargin = false;

  /** In an excerpt, a statement to the left of the margin sets a new one. */
  constructor(private readonly excerpt = false) {}

  /** `idle` tells that the line would start a statement, and is not inside a bracket or a string. */
  rewrite(written: string, idle: boolean): string {
    const indentation = indentationOf(written);
    const isCode = indentation.length < written.length && written[indentation.length] !== "#";
    if (isCode) this.#margin ??= indentation;
    if (this.excerpt) {
      this.leftOfMargin = isCode && idle && indentation.length < (this.#margin?.length ?? 0);
      if (this.leftOfMargin) this.#margin = indentation;
    }
    const margin = this.#margin ?? indentation;
    const inside = written.startsWith(margin);
    if (!inside && isCode && idle) this.leftOfMargin = true;
    const line = written.slice(inside ? margin.length : indentation.length);
    const afterBlank = this.#afterBlank;
    this.#afterBlank = indentation.length === written.length || (afterBlank && !isCode);
    if (!isCode) return line;

    if (idle && BANNER.test(line)) this.#form = "transcript";
    // Plain code ends a transcript if it comes after a blank line or opens a body. Otherwise more output may follow it.
    if (this.#form === "transcript" && idle && !PROMPT.test(line) && isPlainCode(line)) {
      if (afterBlank || tells(OPENS_BODY, line)) this.#form = "plain";
      return line;
    }
    if (idle && PROMPT.test(line)) {
      this.#form = "transcript";
      return line.replace(PROMPT, "");
    }
    if (this.#form === "transcript") {
      if (CONTINUATION.test(line)) return line.replace(CONTINUATION, "");
      return idle ? `# ${line}` : line;
    }
    if (!idle) return line;
    if (FOREIGN_CELL.test(line)) this.#form = "foreign";
    if (this.#form === "foreign") return `# ${line}`;
    const command = written.slice(indentation.length);
    if (!NOTEBOOK_COMMAND.test(command)) return line;
    const inner = indentationOf(line);
    if (TIMING.test(command)) return inner + command.replace(TIMING, "");
    const assigned = /^\w+ = /.exec(command)?.[0];
    if (assigned) return `${inner}${assigned}...  # ${command.slice(assigned.length)}`;
    return inner ? `${inner}pass  # ${command}` : `# ${command}`;
  }
}

/** Printed values look like calls too, as `Point(x=1)` does, so a call counts only if no value prints like it. */
const PLAIN_STATEMENT =
  /^(?:[\w.]+ = [\w.]+\((?:.*\))?|(?:[\w.]+ = .*\b)?(?:print|eval|exec|os\.[a-z]+|subprocess\.\w+)\(.*\))(?:\s+#.*)?$/;
const OPENS_BODY =
  /^(?:(?:async )?def |class \w|if __name__|(?:for [\w, ]+ in \S+|with [\w.]+\(.*|(?:if|while) [\w.]+(?:\(.*| [=!<>]=? .+)?|try):$)/;
/** An object that prints as `<Name ...>` or `<function f>` is no Python. */
const PRINTED_OBJECT = /[(=, ]<[\w.]+[^<>]*>/;

function isPlainCode(line: string): boolean {
  if (tells(UNMISTAKABLE, line) || (line.endsWith(":") && tells(OPENS_BODY, line))) return true;
  return tells(PLAIN_STATEMENT, line) && !PRINTED_OBJECT.test(line);
}
