// Tells whether a module's code may bind names that no statement of it shows. The code has no comments, and of its
// strings only those that are one word.

const FILLS_MODULE = /\bglobal_enum\b|\._convert_?\(|(?<!\b(?:has|get)attr\(sys\.)\bmodules(?:\[|\.get\()__name__/;
/**
 * At the top level, these can bind any name: `exec` with no namespace of its own, `setattr` on what is not a class, and a
 * call that is given `__name__`, by which it can find the module.
 */
const TOP_LEVEL_WRITE =
  /(?<![\w.])(?:exec\((?![^(),]*,\s*(?!None\b)\w+\s*\))|setattr\(\s*(?!\s|_?[A-Z][a-z\d]\w*,)|del sys\.modules)|^[\w.]+\(\s*__name__\s*[,)](?!\.)/;
const READ_BEFORE = /(?:\bin |\*\*|% |(?<![\w.])(?:dict|list|set|sorted|len)\(|\b(?:eval|__import__)\([^()]*)$/;
const READ_AFTER = /^(?:\.(?:get|items|keys|values|copy)\b|\[[^[\]]*\](?!\s*(?:,[^\n()=]*)?=[^=]))/;
/** How much of the code on each side of a namespace is looked at. */
const REACH = 200;

/** Writes whose names are literal: `setattr(x, "a", 1)`, `globals()["a"] = 1`, and the latter in a loop over words. */
const LITERAL_WRITE =
  /(?<![\w.])setattr\([^(),]+,\s*["']\w+["']\s*,|\bglobals\(\)\[["']\w+["']\]|\bfor (\w+) in [[(][\s,]*(?:["']\w+["'][\s,]*)+[\])]:\s*(?:try:\s*)?globals\(\)\[\1\]/g;

/** The names that such writes may bind, and the code without them. */
export function takeLiteralWrites(code: string): { names: string[]; rest: string } {
  const names: string[] = [];
  const rest = code.replace(LITERAL_WRITE, (write) => {
    names.push(...(write.match(/(?<=["'])\w+(?=["'])/g) ?? []));
    return write.replace(/setattr|globals/, "_");
  });
  return { names, rest };
}

export function writesNamespace(code: string, topLevelStatements: readonly string[]): boolean {
  const writesBy = (call: RegExp, text: string): boolean =>
    [...text.matchAll(call)].some((use) => !isRead(use) && !isReadUnderName(use, code));
  return (
    FILLS_MODULE.test(code) ||
    writesBy(/\bglobals\(\)/g, code) ||
    topLevelStatements.some((one) => TOP_LEVEL_WRITE.test(one) || writesBy(/(?<![\w.])(?:locals|vars)\(\)/g, one))
  );
}

function around({ 0: found, index, input }: RegExpExecArray): [before: string, after: string] {
  const end = index + found.length;
  return [input.slice(Math.max(0, index - REACH), index), input.slice(end, end + REACH)];
}

function isRead(use: RegExpExecArray): boolean {
  const [before, after] = around(use);
  return READ_AFTER.test(after) || (READ_BEFORE.test(before) && !/^[.[]/.test(after));
}

/** Whether a namespace is assigned to a variable, or passed to a function of the module, that only reads it. */
function isReadUnderName(use: RegExpExecArray, code: string): boolean {
  const [before, after] = around(use);
  const callee = after.startsWith(")") && /(?<![\w.])(\w+)\($/.exec(before)?.[1];
  const binding = callee
    ? new RegExp(`^def ${callee}\\((\\w+)`, "m").exec(code)
    : /(?:^|\n)[ \t]*(\w+) = $/.exec(before);
  if (!binding) return false;
  const uses = [...code.matchAll(new RegExp(`(?<![\\w."'])${binding[1]}\\b`, "g"))];
  // The one use that is no read is the binding itself.
  return uses.filter((one) => !isRead(one)).length === 1;
}
