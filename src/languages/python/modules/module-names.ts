// Finds the names that a module defines without parsing it, which would take several times as long. Where the text
// leaves a doubt, a name is counted, so that a real one is never called unknown.
import { namesServedBy } from "./module-getattr.js";
import { takeLiteralWrites, writesNamespace } from "./namespace-writes.js";

/** What an import statement names. */
export interface ImportPath {
  /** The number of leading dots. */
  level: number;
  parts: readonly string[];
  /** How many of the parts must be modules. The rest are attributes. */
  modules: number;
}

export interface ModuleNames {
  /** Each top-level name, with what it stands for if one import is all that binds it. */
  bound: ReadonlyMap<string, ImportPath | undefined>;
  stars: readonly ImportPath[];
  /** The names in `__all__`. They are complete only if it is one literal list. */
  listed: ReadonlySet<string>;
  isListComplete: boolean;
  /** The names that it serves by `__getattr__`, or writes to its namespace, as far as they are literal. */
  indirect: ReadonlySet<string>;
  /** The module may have names that its text does not show. */
  hasDynamicNames: boolean;
  hasDynamicSubmodules: boolean;
}

const STRING_OR_COMMENT =
  /#.*|"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"""|'''[^'\\]*(?:(?:\\[\s\S]|'(?!''))[^'\\]*)*'''|"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'|\\\n/g;
const NAME = /(?<![\p{ID_Continue}."'])[\p{ID_Start}_]\p{ID_Continue}*/gu;
const DEFINITION = /^(?:async\s+def|def|class)\s+([^\s(:[]+)/;
const CLAUSE = /^(?:if|elif|else|try|except|finally|while|for|with|async)\b/;
const WRITES_MODULES = /\bsys\.modules(?:\[.*\]\s*=[^=]|\.(?:update|setdefault)\()|\bmeta_path\b/;

export function importPath(module: string, member?: string): ImportPath {
  const name = module.replace(/^\.+/, "");
  const parts = name === "" ? [] : name.split(".");
  return { level: module.length - name.length, parts: member ? [...parts, member] : parts, modules: parts.length };
}

export function isSamePath(a: ImportPath | undefined, b: ImportPath | undefined): boolean {
  return a?.level === b?.level && a?.parts.join() === b?.parts.join();
}

export const readModuleNames = (text: string): ModuleNames => scan(text, false);

/** In a stub, an import gives the module no name, unless it is written `name as name`. */
export const readStubNames = (text: string): ModuleNames => scan(text, true);

function scan(text: string, isStub: boolean): ModuleNames {
  // A string that is one word is kept, since it may be in `__all__`.
  const plain = text.replace(/\r\n?/g, "\n").replace(STRING_OR_COMMENT, (found) => {
    if (found[0] === "#" || found[0] === "\\") return " ";
    return found.length < 100 && /^.\w+.$/.test(found) ? found : '""';
  });
  const { names: written, rest: code } = takeLiteralWrites(plain);
  const bound = new Map<string, ImportPath | undefined>();
  const stars: ImportPath[] = [];
  const lists: string[] = [];
  /** The top-level statements that are neither definitions nor imports. */
  const others: string[] = [];
  const bind = (name: string, path?: ImportPath): void => {
    bound.set(name, !bound.has(name) || isSamePath(bound.get(name), path) ? path : undefined);
  };

  for (const statement of topLevelStatements(code)) {
    const defined = DEFINITION.exec(statement)?.[1];
    const imported = defined ? null : /(?:^|:\s*)(?:lazy\s+)?(?:from\b(.*?))?\bimport\b(.*)/s.exec(statement);
    if (defined) {
      bind(defined);
    } else if (imported) {
      const from = imported[1]?.replace(/\s/g, "");
      for (const item of (imported[2] as string).replace(/[()]/g, "").split(",")) {
        const [name = "", alias] = item.trim().split(/\s+as\s+/);
        const top = name.split(".")[0] as string;
        if (name === "*") stars.push(importPath(from ?? ""));
        else if (name === "" || (isStub && !alias)) continue;
        else bind(alias ?? top, from === undefined ? importPath(alias ? name : top) : importPath(from, name));
      }
    } else {
      if (statement.includes("__all__")) lists.push(statement);
      others.push(statement);
      for (const name of targetsOf(statement).match(NAME) ?? []) bind(name);
    }
  }
  for (const [, names = ""] of code.matchAll(/\bglobal[ \t]+(.*)/g))
    for (const name of names.match(NAME) ?? []) bind(name);

  const hasDynamicSubmodules = bound.has("__path__") || /(?<![\w.])__path__\./.test(code) || WRITES_MODULES.test(code);
  const served = bound.has("__getattr__") ? namesServedBy(code) : [];
  return {
    bound,
    stars,
    listed: new Set(lists.flatMap((list) => list.match(/(?<=["'])\w+(?=["'])/g) ?? [])),
    isListComplete: lists.length === 1 && /^__all__\s*=[\s[\](),]*$/.test((lists[0] ?? "").replace(/["']\w+["']/g, "")),
    indirect: new Set([...written, ...(served ?? [])]),
    hasDynamicNames: hasDynamicSubmodules || !served || writesNamespace(code, others),
    hasDynamicSubmodules,
  };
}

/** The part of a statement that holds every name that it may bind. */
function targetsOf(statement: string): string {
  if (statement.includes(":=") || /^(?:for|with|case|async)\b|^except\b.*\bas\b/.test(statement)) return statement;
  const isClause = CLAUSE.test(statement);
  const annotated = isClause ? undefined : /^([^\s:.=([]+)\s*:/.exec(statement)?.[1];
  if (annotated) return annotated;
  let [depth, end] = [0, 0];
  for (const { 0: mark, index } of statement.matchAll(/[()[\]{}]|[=!<>]?=/g)) {
    if (mark === "=" && depth === 0) end = index;
    else if ("([{".includes(mark)) depth++;
    else if (")]}".includes(mark)) depth--;
  }
  return statement.slice(isClause ? statement.indexOf(":") + 1 : 0, end).replace(/^type\s+(?=\w)/, "");
}

/** The statements that are in no function or class. The code has no comments, and no strings that hold a bracket. */
function topLevelStatements(code: string): string[] {
  const statements: string[] = [];
  let [depth, start] = [0, 0];
  /** The indentation of the function or class whose body is being skipped. */
  let skipping = Number.POSITIVE_INFINITY;
  for (let index = 0; index <= code.length; index++) {
    const character = code[index];
    if (character === "(" || character === "[" || character === "{") depth++;
    else if (character === ")" || character === "]" || character === "}") depth--;
    else if (character === undefined || (character === "\n" && depth <= 0)) {
      let first = start;
      while (code[first] === " " || code[first] === "\t") first++;
      if (first < index && first - start <= skipping) {
        const line = code.slice(first, index);
        const isDefinition = DEFINITION.test(line);
        skipping = isDefinition ? first - start : Number.POSITIVE_INFINITY;
        for (const part of isDefinition ? [line] : line.split(";")) statements.push(part.trim());
      }
      [depth, start] = [0, index + 1];
    }
  }
  return statements;
}
