// Models often put what a program prints into a fence with the program's language. These tests are asked only about
// lines that do not parse, to tell such output from broken code.

/** A line of an error report. It may quote code, but runs none. */
const ERROR_REPORT = new RegExp(
  [
    String.raw`^\s*Traceback \(most recent call last\)`,
    String.raw`^\s*File "[^"]*", line \d+`,
    String.raw`^\s*(?:Uncaught (?:\(in promise\) )?)?(?:[\w.]+\.)?(?:[A-Z]\w*)?(?:Error|Exception|Warning)(?: \[\w+\])?: `,
    String.raw`^\s+at .*(?::\d+|<anonymous>)\)?$`,
    "^(?:During handling of|The above exception was) ",
  ].join("|"),
);

const KEYWORDS =
  "async|await|break|case|catch|class|const|continue|def|del|elif|else|except|export|finally|for|from|function|if|" +
  "import|interface|lambda|let|match|print|raise|return|switch|throw|try|var|while|with|yield|assert|enum|type";

const SIGN_OF_CODE = new RegExp(
  [
    String.raw`^\s*(?:${KEYWORDS})\b`,
    // A call, though not the size that Node prints for a collection.
    String.raw`[\w$\])](?<!\b(?:Map|Set|Array))\((?!s\))`,
    String.raw`\b(?:eval|exec)\b`,
    String.raw`^\s*[\w$.[\]'"]+(?:, ?\w+)*(?:: ?[\w[\], |]+)? ?[-+*/|&:]?=(?!>)`,
    String.raw`[)\w] ?=> ?[{(a-z]|;\s*$|^\s*@|<\/|\/>|<[A-Za-z]+ [\w-]+=["{]`,
    // A key with a hyphen, which no program prints without quotes.
    String.raw`(?:^\s+|[{,]\s*|^(?=[a-z]))[A-Za-z]\w*-\w+: `,
  ].join("|"),
);

/** What a printed object may hold and a written one may not, such as `<Job 3>`, `[Function: run]` or a key `a.b`. */
const SIGN_OF_PRINTING =
  /<[\w.]+(?:[ :][^<>]*)?>|\[(?:Function|class|Circular|Getter|Object:)|\b[A-Z]\w*(?:\(\d+\))? [{[]|(?:^|[{,])\s*\w+(?:\.\w+|\[\d+\])+: |\d more items?|^\s*[A-Z][\w ]*:? [{[]/;

const HEADING = /^\s*(?:#|\/\/)?\s*(?:(?:expected|example|sample) )?(?:outputs?|results?|prints)\s*:?\s*$/i;
/** No line of output that is worth saving is longer, and the patterns above are not linear. */
const LONGEST_LINE = 2000;

/** Whether a line announces output, as `# Output:` does. */
export function announcesOutput(line: string): boolean {
  return line.length < 80 && HEADING.test(line);
}

export function isErrorReport(line: string): boolean {
  return line.length <= LONGEST_LINE && ERROR_REPORT.test(line);
}

/** Whether a line has something that only code has: a keyword, a call, an assignment or a string that is left open. */
export function looksLikeCode(line: string): boolean {
  if (line.length > LONGEST_LINE) return true;
  if (isErrorReport(line) || /^\s*(?:#|\/\/)/.test(line)) return false;
  const bare = line.replace(/"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])*'/g, "0");
  return SIGN_OF_CODE.test(bare) || /["`]|(?<!\w)'/.test(bare);
}

/** Python prints these, and cannot read them: `<class 'int'>`, `<Job object at 0x7f3a>` and `<Book: Dune>`. */
const PRINTED_OBJECT = /(?<![\w)\]'"])<(?:class '[\w.]+'|[^<>]+ at 0x[\da-f]+|[\w.]+: [^<>]+)>/i;
/** A value that prints as the call that would make it. */
const PRINTED_CALL = /\b(?:array|tensor|matrix|dtype|datetime(?:\.\w+)?|dict_\w+|[A-Z][a-z]\w*)\(/g;
const NUMBERS_IN_BRACKETS = /^\[[\d\s.e+[\]-]*\]\s*$/;

/** Whether lines are so plainly a printed value that they need no heading, even after code. */
export function isPrintedValue(lines: readonly string[]): boolean {
  if (lines.some((line) => line.length > LONGEST_LINE)) return false;
  const text = lines.join("\n");
  // An indented line stands in a body, where a statement belongs.
  if (/^\s/.test(text)) return false;
  if (NUMBERS_IN_BRACKETS.test(text)) return text.split("[").length === text.split("]").length;
  const isCode = (line: string): boolean => looksLikeCode(line.replace(PRINTED_CALL, "("));
  return lines.some((line) => PRINTED_OBJECT.test(line)) && !lines.some(isCode);
}

/** Data in braces that does not parse is broken data, unless it shows that a program printed it. */
export function isPrintedOutput(lines: readonly string[]): boolean {
  if (lines.some(looksLikeCode)) return false;
  const own = lines.filter((line) => !isErrorReport(line));
  return !own.some((line) => /[{}]|^\s*["'].*["']:/.test(line)) || own.some((line) => SIGN_OF_PRINTING.test(line));
}
