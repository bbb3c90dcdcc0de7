import type { UnfencedCode } from "../language.js";
import { Parser } from "./syntax/parse.js";
import { Scanner } from "./syntax/scanner.js";

const LONGEST_TELLING_LINE = 500;

/** A line that only these languages would write. */
const UNMISTAKABLE = new RegExp(
  [
    String.raw`import (?:type )?(?:(?:[\w$]+|\* as [\w$]+|(?:[\w$]+, )?\{[^{}]*\}) from ['"]|\{$)`,
    String.raw`export (?:default (?:async )?(?:function|class|\{|[\w$]+[;(])|(?:async )?function[ *]|(?:const|class|interface|type) [\w$]+ ?[=:{<e])`,
    String.raw`(?:const|let|var) (?:[\w$]+|\{[^{}]*\}) = (?:require\(|await |(?:async )?\([^()]*\)(?:: [^=]+)? => )`,
    String.raw`(?:async )?function\*? [A-Za-z_][\w$]*(?:<.*>)?\([^$]*\)(?:: .+)? \{`,
    `['"]use (?:strict|client|server)['"]`,
  ]
    .map((form) => `^${form}`)
    .join("|"),
);
/** Other languages write these too, so the code must also parse. */
const LIKELY = /^\s*(?:(?:const|let|var) [\w${[].*=|function\b|console\.\w+\(|interface \w+ \{)|\) => /;

const tells = (pattern: RegExp, line: string): boolean => line.length < LONGEST_TELLING_LINE && pattern.test(line);

export function isRemark(line: string): boolean {
  return /^\s*(?:$|\/\/|\/\*|\*)/.test(line);
}

/** JavaScript is what parses as it. TypeScript is the rest of what parses, and what is broken but unmistakable. */
export function recognizes(typed: boolean, lines: readonly string[]): boolean {
  const sure = lines.some((line) => tells(UNMISTAKABLE, line));
  if (!sure && !lines.some((line) => tells(LIKELY, line))) return false;
  const parses = (asTyped: boolean): boolean => !("at" in new Parser(asTyped).parse(lines.join("\n")));
  return typed ? !parses(false) && (sure || parses(true)) : parses(false);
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
];
const DECLARES =
  /^(?:(?:const|let|var) [\w${[][^=]{0,80} = .*[;{[(]|(?:interface|class) [A-Z][\w$]*(?:<.*>)?(?: extends .+| implements .+)? \{)$/;
const GOES_ON =
  /^(?:\s+\S|[})\].?:@]|(?:import|export|const|let|var|function|async|await|class|interface|type|enum|if|for|while|try|switch|else|catch|throw|new)\b.*[=({;'"]|[\w$.[\]]+(?:\(| = )|\(.*[;{]$|debugger)/;

/** Code with no fence is read as TypeScript, which takes JavaScript too. */
export const unfencedScript: UnfencedCode = {
  mayStart: (start) => STARTS.some((word) => word.startsWith(start) || start.startsWith(word)),
  scan() {
    const scanner = new Scanner(true);
    let started = false;
    return (line) => {
      if (scanner.depth === 0 || line.startsWith("```")) {
        if (started && /^\s*(?:$|\/\/)/.test(line)) return "undecided";
        const fits = started
          ? GOES_ON.test(line.slice(0, LONGEST_TELLING_LINE)) || line.startsWith("/*")
          : tells(UNMISTAKABLE, line) || tells(DECLARES, line);
        if (!fits) return "prose";
      }
      started = true;
      scanner.line(line);
      return "code";
    };
  },
};
