// A snippet may hold text that a template engine or its reader is to fill in. Each function here overwrites such text
// with code of the same length, so that every offset still holds.

/** The tags of Jinja, Django, Liquid, Handlebars, EJS, ERB and PHP that print a value. */
const VALUE_TAG = [
  // Braces after an attribute's name, or around a key, hold an object.
  String.raw`(?<!(?<!var|let|const)\s[\w-]{1,40}=)\{\{\{?(?!\s*[\w$]+\s*:|\s*else\b)-?\s*\.?[\w$@][^{}]{0,300}\}\}\}?`,
  "<%[=-].{0,300}?%>",
  String.raw`<\?(?:=|php echo\b).{0,300}?\?>`,
].join("|");
/** The tags that only steer the template. */
const CONTROL_TAG = String.raw`\{%.{0,300}?%\}|\{\{\s*(?:[#/]|else\b)[^{}]{0,300}\}\}|<%.{0,300}?%>|<\?php.{0,300}?\?>`;
/** Words in angle brackets, such as `<your key>`, where a value belongs. No comparison can stand there. */
const PROMPT = String.raw`(?<=^\s{0,200}|[=(,:[{] ?|\breturn )<\p{L}[\p{L}\d_ ./-]{0,80}>(?=\s*(?:$|[,;:)\]}#]|//))`;
const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;

const TAG = new RegExp(`${VALUE_TAG}|${CONTROL_TAG}`, "gu");
const TOKEN = new RegExp(`${STRING}|(${VALUE_TAG})|(${CONTROL_TAG})|(${PROMPT})`, "gu");
/** A signature as manuals write it, such as `range(start, stop[, step])` or `dropna(*, axis=0)`. */
const SIGNATURE = /^\s*[\w$.]+\([\w$ ,=*/.'"[\]-]*\);?\s*$/;
/** Both sides of a merge conflict that a snippet shows are read as code. */
const CONFLICT_MARKER = /^(?:={7}|(?:<{7}|>{7}) (?!SEARCH|REPLACE)\S+)\s*$/;
const MAY_HAVE_PLACEHOLDER = /<|\{[{%]|\[,|[*/][,)]/;
/** Text that could run code stays as it is, so that a rule or the parser rejects it. */
const RUNS_CODE = /\b(?:eval|exec|Function|system|popen|subprocess)\b/;
/** The patterns above are not linear, and no line with a placeholder is longer. */
const LONGEST_LINE = 2000;

/**
 * Makes a name of each placeholder for a value, and blanks a template's other tags. Strings stay as they are.
 * `mayBeElement` tells which words in angle brackets the language could read as a tag of its own.
 */
export function fillPlaceholders(line: string, mayBeElement: (tag: string) => boolean = () => false): string {
  if (CONFLICT_MARKER.test(line)) return " ".repeat(line.length);
  if (line.length > LONGEST_LINE || !MAY_HAVE_PLACEHOLDER.test(line)) return line;
  if (SIGNATURE.test(line)) return withoutSignatureMarks(line);
  return line.replace(TOKEN, (text, value?: string, control?: string, prompt?: string) => {
    if (RUNS_CODE.test(text)) return text;
    if (value || (prompt && !mayBeElement(prompt))) return "_".repeat(text.length);
    return control ? " ".repeat(text.length) : text;
  });
}

/** A tag inside a string may use that string's own quotes, as in `'{% url 'home' %}'`. */
export function withoutQuotesInTags(line: string): string {
  if (line.length > LONGEST_LINE) return line;
  return line.replace(TAG, (tag) => (RUNS_CODE.test(tag) ? tag : tag.replace(/["']/g, "_")));
}

function withoutSignatureMarks(line: string): string {
  const hasOptionalPart = /\w ?\[, ?[\w.]/.test(line);
  return line.replace(/(?<=\(|, )\*,|, \/(?=[,)])|[[\]]/g, (mark) =>
    mark.length > 1 || hasOptionalPart ? " ".repeat(mark.length) : mark,
  );
}
