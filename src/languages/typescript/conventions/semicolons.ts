import type { TextEdit } from "../../editing.js";
import type { Located } from "../fixes/script.js";
import { nameOf } from "../shapes.js";
import { changeOf, insert, type ScriptChoice, type Tree } from "./tree.js";

const MAY_TAKE_SEMICOLON = [
  "ExpressionStatement",
  "Directive",
  "ReturnStatement",
  "ThrowStatement",
  "BreakStatement",
  "ContinueStatement",
  "DebuggerStatement",
  "DoWhileStatement",
  "VariableDeclaration",
  "ImportDeclaration",
  "ExportAllDeclaration",
  "ExportNamedDeclaration",
  "ExportDefaultDeclaration",
  "ClassProperty",
  "ClassPrivateProperty",
  "ClassAccessorProperty",
  "TSTypeAliasDeclaration",
  "TSDeclareFunction",
  "TSDeclareMethod",
  "TSImportEqualsDeclaration",
  "TSExportAssignment",
] as const;

/** A line that starts like this would go on with the statement above it. */
const RUNS_ON = /^[([`+\-*/<]/;
/** A line that starts so might continue the one before it, yet no project puts a semicolon in front of it. */
const MAY_RUN_ON = /^(?:[;{]|(?:in|instanceof|extends|with|from)(?![\w$]))/;
/** Alone on a line, each of these words would be a part of the next one. */
const MODIFIER = /^(?:let|get|set|static|new)$/;
/** A snippet that is only a value shows data or output, and is no statement. */
const VALUE = /Literal$|^JSX|^(?:Array|Object|ArrowFunction)Expression$|^Identifier$/;
const SEPARATORS: Readonly<Record<string, string>> = { semicolon: ";", comma: ",", none: "" };

export const semicolons: ScriptChoice = {
  id: "semicolons",
  topic: "Semicolons",
  context: "layout.semicolon",
  ways: {
    always: {
      words: "semicolons",
      instruction: "End statements with a semicolon.",
      example: "const total = 1;",
      patterns: ["semicolon"],
    },
    none: {
      words: "no semicolons",
      instruction: "Leave out the semicolon at the end of a statement.",
      example: "const total = 1",
      patterns: ["none"],
    },
  },
  find: (tree) =>
    tree.all(...MAY_TAKE_SEMICOLON).flatMap((statement) => {
      const ending = takesSemicolon(statement) && isSureStatement(statement, tree) && endingOf(statement, tree);
      if (!ending) return [];
      const { way, end, edits } = ending;
      return [{ start: end - 1, end, way, rewrites: () => changeOf(edits) }];
    }),
};

export const memberSeparators: ScriptChoice = {
  id: "member-separators",
  topic: "Members of a type",
  onlyIn: "typescript",
  ways: {
    semicolon: {
      words: "a semicolon after each member of a type",
      instruction: "End each member of an interface or an object type with a semicolon.",
      example: "interface User {\n  name: string;\n}",
    },
    comma: {
      words: "a comma after each member of a type",
      instruction: "End each member of an interface or an object type with a comma.",
      example: "interface User {\n  name: string,\n}",
    },
    none: {
      words: "nothing after each member of a type",
      instruction: "Put no semicolon or comma after a member of an interface or an object type.",
      example: "interface User {\n  name: string\n}",
    },
  },
  find: (tree) =>
    tree.all("TSInterfaceBody", "TSTypeLiteral").flatMap(({ node }) =>
      (node.type === "TSTypeLiteral" ? node.members : node.body).flatMap((member) => {
        const end = member.end as number;
        const next = tree.nextToken(end);
        if (!tree.code.slice(end, next).includes("\n")) return [];
        const way = Object.keys(SEPARATORS).find((name) => SEPARATORS[name] === tree.code[end - 1]) ?? "none";
        const start = way === "none" ? end : end - 1;
        // With no type at its end, a member could take the next line for its parameters or its name.
        const isOpenEnded = !Reflect.get(member, "typeAnnotation") && tree.code[next] !== "}";
        if (isOpenEnded || /^(?:<|extends\b|is\b)/.test(tree.code.slice(next, next + 8))) return [];
        const rewrites = (to: string) => changeOf([{ start, end, text: SEPARATORS[to] ?? "" }]);
        return [{ start: end - 1, end, way, rewrites }];
      }),
    ),
};

/** What the code ends most of its statements with. */
export function semicolonOf(tree: Tree): string {
  const ends = tree.all(...MAY_TAKE_SEMICOLON).filter(takesSemicolon);
  return ends.filter(({ end }) => tree.code[end - 1] === ";").length * 2 >= ends.length ? ";" : "";
}

/** Whether the code after an offset would go on with an expression that ended there. */
export function runsOnAfter(offset: number, tree: Tree): boolean {
  return RUNS_ON.test(tree.code[tree.nextToken(offset)] ?? "");
}

/** Ends a statement that needed no semicolon in its old form, if the code's way or its next token asks for one. */
export function semicolonAfter(end: number, tree: Tree): TextEdit[] {
  const next = tree.nextToken(end);
  if (tree.code[next] === ";") return [];
  const isNeeded = runsOnAfter(end, tree) || !tree.code.slice(end, next).includes("\n");
  return isNeeded || tree.once(semicolonOf) ? [insert(end, ";")] : [];
}

/** For a statement whose new form takes no semicolon. One that guards a later line stays. */
export function withoutSemicolon({ end }: Located, tree: Tree): TextEdit[] {
  const isOwn = tree.code[end - 1] === ";" && tree.indentBefore(end - 1) === undefined;
  return isOwn ? [{ start: end - 1, end, text: "" }] : [];
}

function takesSemicolon({ node, key }: Located): boolean {
  if (node.type === "ExportNamedDeclaration") return !node.declaration;
  if (node.type === "ExportDefaultDeclaration") return !/Declaration$|^TSDeclareFunction$/.test(node.declaration.type);
  return key !== "init" && key !== "left";
}

/** Part of an object or a type can parse as a label or a block, and a fragment's last statement may go on after it. */
function isSureStatement({ node, parent, end }: Located, tree: Tree): boolean {
  const { fragment, excerpt, snippet } = tree.options;
  if (fragment && tree.nextToken(end) === tree.code.length) return false;
  if (!(fragment || excerpt || snippet) || tree.code[end - 1] === ";") return true;
  if (node.type === "Directive") return /^use /.test(node.value.value);
  if (node.type !== "ExpressionStatement") return true;
  if (parent?.node.type === "BlockStatement") return parent.parent?.node.type !== "Program";
  return parent?.node.type !== "LabeledStatement" && !VALUE.test(node.expression.type);
}

/** How a statement ends, where its own text does, and the edits to the other way, if that is open. */
function endingOf({ node, end }: Located, tree: Tree): { way: string; end: number; edits: TextEdit[] } | false {
  const { code } = tree;
  if (code[end - 1] !== ";") return { way: "none", end, edits: [insert(end, ";")] };
  const removal = { start: end - 1, end, text: "" };
  if (tree.indentBefore(end - 1) !== undefined) {
    // The semicolon guards the line that it starts, as in `;[a, b] = [b, a]`.
    const last = tree.previousTokenEnd(end - 1);
    return RUNS_ON.test(code[end] ?? "") && { way: "none", end: last, edits: [insert(last, ";"), removal] };
  }
  const next = tree.nextToken(end);
  const following = code.slice(next, next + 11);
  const endsLine = following === "" || following.startsWith("}") || code.slice(end, next).includes("\n");
  const word = nameOf(node.type === "ExpressionStatement" ? node.expression : Reflect.get(node, "key")) ?? "";
  if (!endsLine || MAY_RUN_ON.test(following) || (MODIFIER.test(word) && code.endsWith(word, end - 1))) return false;
  if (!RUNS_ON.test(following)) return { way: "always", end, edits: [removal] };
  const canGuard = !/^Class|^TSDeclareMethod$/.test(node.type) && tree.indentBefore(next) !== undefined;
  return canGuard && { way: "always", end, edits: [removal, insert(next, ";")] };
}
