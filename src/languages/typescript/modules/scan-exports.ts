// Finds a module's exports by searching its text, which is many times faster than parsing it. Where the text is
// ambiguous, as in a string or a nested namespace, it finds too many names and never too few.

export interface ScannedExports {
  names: Set<string>;
  /** The specifiers of the modules whose names it passes on, as by `export * from`. */
  stars: string[];
  /** For each name that is a whole module, as by `export * as name from`, that module's specifier. */
  namespaces: Map<string, string>;
  /** The module may export names that the scan did not find. */
  isOpen: boolean;
  isCommonJs: boolean;
  size: number;
}

const NAME = String.raw`[\w$\u0080-\uffff]+`;
const WORDS = new RegExp(NAME, "g");
const COMMENTS = /\/\/.*|\/\*[\s\S]*?\*\//g;
const GAP = String.raw`(?:\s|//[^\n]*\n|/\*(?:[^*]|\*(?!/))*\*/)*`;
const MODIFIERS = String.raw`(?:(?:declare|abstract|async|opaque|const(?=\s+enum\b))\s+)*`;
const KINDS = String.raw`(?:function\b\s*\*?|(?:class|interface|type|enum|namespace|module|import(?:\s+type)?)\b)`;
const sticky = (source: string): RegExp => new RegExp(source, "y");
const DECLARATION = sticky(`${GAP}${MODIFIERS}${KINDS}${GAP}(${NAME})`);
const VARIABLES = sticky(String.raw`${GAP}(?:declare\s+)?(?:const|let|var)\b`);
const LIST = sticky(String.raw`${GAP}(?:type\s*)?\{((?:[^}/]|//[^\n]*\n|/\*(?:[^*]|\*(?!/))*\*/)*)\}`);
const STAR = sticky(String.raw`${GAP}(?:type\s*)?\*${GAP}(?:as\s+["']?(${NAME})["']?\s*)?from${GAP}["']([^"'\n]+)`);
const DEFAULT = sticky(String.raw`${GAP}default\b`);
const GLOBAL_NAME = /\s+as\s+namespace\b/y;
const UNEXPORTED = new RegExp(String.raw`^[ \t]*${MODIFIERS}(?:${KINDS}|const|let|var)\s*(${NAME})`, "gm");
const TOKEN = new RegExp(
  String.raw`//.*|/\*[\s\S]*?\*/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60(?:[^\x60\\]|\\[\s\S])*\x60|${NAME}|\.\.\.|\S`,
  "g",
);
const PROPERTY = sticky(String.raw`\.(${NAME})|\[["'](${NAME})["']\]`);
const DEFINED_PROPERTY = sticky(String.raw`,\s*["'](${NAME})["']`);
const OBJECT = /\s*=\s*(?=\{)/y;
const REQUIRED = /\s*=\s*require\(["']([^"'\n]+)["']\);?[ \t]*\r?(?:\n(?!\s*[.(])|$)/y;
/** JavaScript allows these, and the searches here know only the usual line ends and spaces. */
const RARE_LINE_END = /\r(?!\n)|[\u2028\u2029]/g;
const RARE_SPACE = /[^\S\t\n\r ]/g;
/** Only so much of a line is looked at, since minified code has very long ones. */
const NEARBY = 200;

const PLAIN_EXPORT = /\nexport (?:declare )?(?:async )?(?:const|let|function|class|interface|type) (\w+)[ <(:]/g;

/** The names that are declared in the commonest way. They take one search, and are most of what code asks for. */
export function scanPlainExports(text: string): ReadonlySet<string> {
  const names = new Set<string>();
  for (const match of text.matchAll(PLAIN_EXPORT)) names.add(match[1] as string);
  return names;
}

export function scanExports(saved: string, path: string): ScannedExports {
  const text = saved.replace(RARE_LINE_END, "\n").replace(RARE_SPACE, " ");
  const found: ScannedExports = {
    names: new Set(),
    stars: [],
    namespaces: new Map(),
    isOpen: false,
    isCommonJs: false,
    size: text.length,
  };
  const { isModule, hasList } = scanModule(text, found);
  if (/\.d\.[cm]?ts$/.test(path)) {
    // Without an export list, a declaration file exports all that it declares.
    if (!hasList) for (const [, name] of text.matchAll(UNEXPORTED)) found.names.add(name as string);
    if (!isModule) found.isOpen = true;
    return found;
  }
  if (!isModule || /^(?:module\.)?exports\b/m.test(text)) scanCommonJs(text, found);
  if (found.names.size === 0 && found.stars.length === 0) found.isOpen = true;
  // TypeScript can import the types that a JavaScript file defines in its comments.
  for (const [comment] of text.matchAll(/@(?:typedef|callback)\b[\s\S]*?\*\//g))
    for (const [, name] of comment.matchAll(/(?:\}|@typedef|@callback)[\s*]*([\w$]+)/g))
      found.names.add(name as string);
  return found;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The text before an offset in its line, or nothing if that line is plainly a comment. */
function codeBefore(text: string, at: number): string | undefined {
  const nearby = text.slice(Math.max(0, at - NEARBY), at);
  const before = nearby.slice(nearby.lastIndexOf("\n") + 1);
  const isWholeLine = before.length < NEARBY;
  return isWholeLine && /^\s*(?:\/\/|\/?\*(?!.*\*\/)(?!\/))/.test(before) ? undefined : before;
}

function scanModule(text: string, found: ScannedExports): { isModule: boolean; hasList: boolean } {
  const { names } = found;
  let [isModule, hasList] = [false, false];
  const starts = Array.from(text.matchAll(/\bexport\b/g), ({ index }) => index);
  for (const start of starts) {
    const before = codeBefore(text, start);
    if (before === undefined || !/(?:^|[;{})/]|declare)\s*$|^\s*@/.test(before)) continue;
    const next = (pattern: RegExp): RegExpExecArray | null => matchAt(pattern, text, start + "export".length);
    const list = next(LIST);
    const star = next(STAR);
    const declared = next(DECLARATION);
    if (list) {
      hasList ||= before === "";
      for (const item of (list[1] as string).replace(COMMENTS, " ").split(",")) {
        const name = item.match(WORDS)?.at(-1);
        if (name) names.add(item.includes("module.exports") ? "default" : name);
      }
    } else if (star?.[1]) {
      names.add(star[1]);
      found.namespaces.set(star[1], star[2] as string);
    } else if (star) found.stars.push(star[2] as string);
    else if (next(DEFAULT)) names.add("default");
    else if (declared) names.add(declared[1] as string);
    else if (next(VARIABLES)) addVariables(text, VARIABLES.lastIndex, names);
    else {
      // This is `export =`, a form that is not known here, or a word in a text or a property's name.
      if (!next(GLOBAL_NAME) && (before === "" || next(/\s*=/y))) found.isOpen = true;
      continue;
    }
    isModule ||= before === "" || (start > NEARBY && before.length === NEARBY && list !== null);
  }
  return { isModule, hasList };
}

/** Gives each token but comments, with the number of brackets around it, until `take` returns `false`. */
function eachToken(text: string, from: number, take: (token: string, depth: number, at: number) => boolean): void {
  let depth = 0;
  for (let match = matchAt(TOKEN, text, from); match; match = TOKEN.exec(text)) {
    const [token] = match;
    if (token.length > 1 && token[0] === "/") continue;
    if (token === ")" || token === "]" || token === "}") depth--;
    if (!take(token, depth, match.index)) return;
    if (token === "(" || token === "[" || token === "{") depth++;
  }
}

/** Reads `a = 1, { b, c: d } = e`. Every word of a pattern is taken for a name. */
function addVariables(text: string, from: number, names: Set<string>): void {
  let expectsName = true;
  eachToken(text, from, (token, depth, at) => {
    const isWord = /^[\w$\u0080-\uffff]/.test(token);
    if (expectsName) {
      if (isWord) names.add(token);
      expectsName = depth > 0 || token === "{" || token === "[";
      return true;
    }
    expectsName = depth === 0 && token === ",";
    const startsStatement = token === "export" || (depth === 0 && isWord && text[at - 1] === "\n");
    return depth >= 0 && !startsStatement && !(depth === 0 && token === ";");
  });
}

/** Any use of `exports` but the plain ones may add any name. */
function scanCommonJs(text: string, found: ScannedExports): void {
  found.isCommonJs = true;
  let isSeen = false;
  for (const { 0: word, index } of text.matchAll(/\b(?:module\.)?exports\b/g)) {
    const before = codeBefore(text, index);
    if (before === undefined) continue;
    isSeen = true;
    const next = (pattern: RegExp): RegExpExecArray | null => matchAt(pattern, text, index + word.length);
    const property = next(PROPERTY) ?? (before.endsWith("Object.defineProperty(") ? next(DEFINED_PROPERTY) : null);
    const isAssigned = before === "" && word !== "exports";
    const required = isAssigned ? next(REQUIRED) : null;
    if (property) found.names.add(property[1] ?? (property[2] as string));
    else if (required) found.stars.push(required[1] as string);
    else if (isAssigned && next(OBJECT)) addKeys(text, OBJECT.lastIndex, found);
    else found.isOpen = true;
    if (found.isOpen) return;
  }
  // With no `exports` at all, it is an ES module whose lines are indented or joined, or else a script.
  if (!isSeen) found.isCommonJs = false;
}

function addKeys(text: string, from: number, found: ScannedExports): void {
  let isKey = true;
  eachToken(text, from + 1, (token, depth, at) => {
    if (depth < 0) return false;
    if (token === "/" || token.includes("${")) {
      // A regex or a nested template may hide a bracket, so every later word may be a key.
      const rest = text.slice(at);
      for (const word of rest.match(WORDS) ?? []) found.names.add(word);
      found.isOpen ||= /^\s{0,4}(?:\.\.\.|\[)/m.test(rest);
      return false;
    }
    // A method can add to its own object.
    if (token === "this") found.isOpen = true;
    if (depth > 0) return true;
    if (isKey && (token === "..." || token === "[" || token === "__proto__")) found.isOpen = true;
    else if (token === "," || token === ":" || token === "(") isKey = token === ",";
    else if (isKey && token !== "*") found.names.add(token.replace(/^["']|["']$/g, ""));
    return true;
  });
}
