import type { Node } from "@babel/types";
import type { Editing } from "../editing.js";
import { indentationOf, splitLines } from "../source.js";
import { commandLineAsProgram } from "../unsafe/command-line.js";
import { isFunction, nameOf } from "./shapes.js";
import { Parser } from "./syntax/parse.js";

const IMPORT = /^\s*(?:import\s(?:.*\sfrom\s*)?["'][^"']+["']|const\s[^=]+=\s*require\(["'][^"']+["']\))\s*;?\s*$/;
const DEFINITION = /^\s*(?:export\s|(?:async\s+)?function\b|(?:abstract\s+)?class\s|const\s.*=>\s*[{(]\s*$)/;

export function scriptEditing(typed: boolean): Editing {
  return {
    isImport: (line) => IMPORT.test(line),
    hasLocalImports: false,
    importedNames: (line) =>
      (/^\s*(?:import (?:type )?(.+) from\b|(?:const|let|var) (.+)= *require\()/.exec(line)?.slice(1).join("") ?? "")
        .split(",")
        .flatMap((item) => /([\w$]+)[\s}]*$/.exec(item)?.[1] ?? []),
    damageDone: commandLineAsProgram,
    multilineString: /`(?:\\[\s\S]|[^`\\])*`/g,
    canFollow,
    isDefinition: (line) => DEFINITION.test(line),
    linesBeforeImport(code) {
      const lines = splitLines(code);
      const file = new Parser(typed).parse(code);
      const { interpreter, directives = [], body = [] } = "at" in file ? {} : file.program;
      const isLeading = (node: Node): boolean =>
        node.type === "ImportDeclaration" || IMPORT.test(code.slice(node.start ?? 0, node.end ?? 0));
      const count = body.findIndex((node) => !isLeading(node));
      const last = (count < 0 ? body : body.slice(0, count)).at(-1) ?? directives.at(-1) ?? interpreter;
      // Comments such as `// @ts-nocheck` and `/// <reference>` work only at the very top.
      return (
        last?.loc?.end.line ??
        Math.max(
          0,
          lines.findIndex((line) => !/^\/\/(?:\/|\s*@)/.test(line)),
        )
      );
    },
    signatures(code) {
      const file = new Parser(typed).parse(code);
      return "at" in file ? undefined : signaturesIn(file.program);
    },
  };
}

/** A function's name is its own, or that of the variable or property that holds it. A callback has none. */
function signaturesIn(program: Node): string[] {
  const found: string[] = [];
  const waiting: (readonly [node: Node, parent: Node])[] = [[program, program]];
  for (const [node, parent] of waiting) {
    if (isFunction(node)) {
      const holder = [node, ...(/Declarator|Property/.test(parent.type) ? [parent] : [])];
      const name = holder.map((one) => nameOf(Reflect.get(one, "id") ?? Reflect.get(one, "key"))).find(Boolean);
      const parameters: Node[] = Reflect.get(node, "params");
      if (name) found.push(`${name}(${parameters.map(parameterName).join(", ")})`);
    }
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") waiting.push([child, node]);
  }
  return found;
}

function parameterName(node: Node): string {
  if (node.type === "AssignmentPattern") return parameterName(node.left);
  if (node.type === "RestElement") return parameterName(node.argument);
  if (node.type === "TSParameterProperty") return parameterName(node.parameter);
  if (node.type !== "ObjectPattern") return nameOf(node) ?? "";
  return `{${node.properties.map((one) => (one.type === "RestElement" ? parameterName(one) : nameOf(one.key))).join(", ")}}`;
}

/** A header with no brace governs one statement, and a line with no semicolon runs on into a bracket or an operator. */
function canFollow(previous: string, lines: readonly string[]): boolean {
  const above = previous.replace(/\s\/\/.*/, "").trimEnd();
  const [first = "", ...others] = lines.filter((line) => line.trim() !== "");
  if (!/(?:^[\s}]*(?:else )?(?:if|for|while)\b.*\)|\belse|\bdo|=>)$/.test(above))
    return /(?:^|[;{}:,(])$/.test(above) || !/^\s*(?:[([`+-]|\/[^/*])/.test(first);
  const depth = indentationOf(first).length;
  const startsStatement = (line: string): boolean => indentationOf(line).length <= depth && !/^\s*[)\]}.?:]/.test(line);
  return !others.some(startsStatement) && !/^[^({]*(?:\(.*\))?; *[^\s/]/.test(first);
}
