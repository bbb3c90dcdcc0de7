import type { UnfencedCode } from "../language.js";
import { indentationOf } from "../source.js";
import { LONGEST_TELLING_LINE, tells } from "../telling-line.js";
import { Parser } from "./syntax/parse.js";
import { Scanner } from "./syntax/scanner.js";

/** A line that only these languages would write. */
const UNMISTAKABLE = new RegExp(
  [
    String.raw`import (?:type )?(?:(?:[\w$]+|\* as [\w$]+|(?:[\w$]+, )?\{[^{}]*\}) from ['"]|\{$)`,
    String.raw`export (?:default (?:async )?(?:function|class|\{|[\w$]+[;(])|(?:async )?function[ *]|(?:const|class|interface|type|enum) [\w$]+ ?[=:{<e])`,
    String.raw`(?:const|let|var) (?:[\w$]+|\{[^{}]*\}) = (?:require\(|await |(?:async )?\([^()]*\)(?:: [^=]+)? => )`,
    String.raw`(?:async )?function\*? [A-Za-z_][\w$]*(?:<.*>)?\([^$]*\)(?:: .+)? \{`,
    `['"]use (?:strict|client|server)['"]`,
  ]
    .map((form) => `^${form}`)
    .join("|"),
);
/** Other languages write these too, so the code must also parse. */
const LIKELY =
  /^\s*(?:(?:const|let|var) [\w${[].*=|function\b|interface \w+ \{|#!.*node|debugger;)|\) => |\b(?:function ?|eval|constructor)\(|\bcatch ?(?:\(\w+\) ?)?\{|\b(?:console|document|window|module|process|JSON)\.\w/;
/** A page, a shell script, a contract or a stack trace, any of which may hold an unmistakable line. */
const FOREIGN = /^(?:<(?:!|script|template|\?php)|#!(?!.*node)|pragma |contract \w)|^\s+(?:echo |local \w|at .*:\d+)/i;

export function isRemark(line: string): boolean {
  return /^\s*(?:$|\/\/|\/\*|\*)/.test(line);
}

/** JavaScript is what parses as it. TypeScript is the rest of what parses, and what is broken but unmistakable. */
export function recognizes(typed: boolean, lines: readonly string[]): boolean {
  const has = (pattern: RegExp): boolean => lines.some((line) => tells(pattern, line));
  const sure = has(UNMISTAKABLE);
  if (!sure && !has(LIKELY)) return false;
  const code = lines.join("\n");
  // A page can parse as JSX, with its script as mere text.
  if (/^\s*<(?:script|template|html)\b/i.test(code)) return false;
  if (parses(code, false)) return !typed;
  return typed && ((sure && !has(FOREIGN)) || parses(code, true));
}

function parses(code: string, typed: boolean): boolean {
  return !("at" in new Parser(typed).parse(code));
}

const STARTS = [
  "import ",
  "export ",
  "const ",
  "let ",
  "var ",
  "function",
  "async function",
  '"use ',
  "'use ",
  "interface ",
  "class ",
  "abstract class ",
  "try {",
];
const CALL_START = /^(?:[a-z_$][\w$]*(?:\.[\w$]*)*|@\w*)(?:$|\()/;
const OPENS = new RegExp(
  [
    String.raw`(?:const|let|var) [\w$\{[][^=]{0,80} = .*[{[(]`,
    String.raw`(?:interface|(?:abstract )?class) [A-Z][\w$]*(?:<.*>)?(?: extends .+| implements .+)? \{`,
    String.raw`[\w$.]+\(.*(?:=>|function ?\([^()]*\)) ?\{`,
    String.raw`try \{`,
    String.raw`@[A-Z]\w*\(\{(?:\}\))?`,
  ]
    .map((form) => `^${form}$`)
    .join("|"),
);
/** Maths says `let x = 5` too, so the line must also parse. */
const DECLARES = /^(?:const|let|var) [\w${[][^=]{0,80} = .*[;)"'`\]}]$/;
const GOES_ON =
  /^(?:\s+\S|[})\].?:@]|(?:import|export|const|let|var|function|async|await|abstract|declare|class|interface|type|enum|if|for|while|do|try|switch|else|catch|throw|new|delete)\b.*[=({;'"]|[\w$.[\]]+(?:\(| [-+*/|&?]{0,2}= |\+\+|--)|\(.*[;{]$|debugger)/;
const SENTENCE = /^(?!.*\/[/*])(?:\s*(?:[-*]|\d+\.) [A-Za-z*`]|.*\w\.$)/;

/** Code with no fence is read as TypeScript, which takes JavaScript too. */
export const unfencedScript: UnfencedCode = {
  mayStart(written) {
    const start = written.trimStart();
    return CALL_START.test(start) || STARTS.some((word) => word.startsWith(start) || start.startsWith(word));
  },
  scan() {
    const scanner = new Scanner(true);
    let started = false;
    /** The first line's indentation, which the other lines are read without. */
    let margin: number | undefined;
    return (written) => {
      const { length } = indentationOf(written);
      margin ??= length;
      const line = written.slice(Math.min(margin, length));
      if (scanner.depth === 0 || line.startsWith("```")) {
        if (started && /^\s*(?:$|\/\/)/.test(line)) return "undecided";
        const fits = started
          ? (GOES_ON.test(line.slice(0, LONGEST_TELLING_LINE)) && !tells(SENTENCE, line)) || line.startsWith("/*")
          : tells(UNMISTAKABLE, line) || tells(OPENS, line) || (tells(DECLARES, line) && parses(line, true));
        if (!fits) return "prose";
      }
      started = true;
      scanner.line(line);
      return "code";
    };
  },
};
