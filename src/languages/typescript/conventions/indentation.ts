import type { Node } from "@babel/types";
import { groupBy } from "../../../group-by.js";
import type { TextEdit } from "../../editing.js";
import { indentationOf, type Span } from "../../source.js";
import { ancestorsOf, type Located } from "../fixes/script.js";
import { changeOf, insert, type ScriptChoice, type Tree } from "./tree.js";

const UNITS: Readonly<Record<string, string>> = { tabs: "\t", "two-spaces": "  ", "four-spaces": "    " };

/** The nodes that end in a closing bracket or tag, and the field that holds what is indented inside it. */
const ITEMS = {
  BlockStatement: "body",
  StaticBlock: "body",
  ClassBody: "body",
  TSModuleBlock: "body",
  TSInterfaceBody: "body",
  TSTypeLiteral: "members",
  TSEnumDeclaration: "members",
  SwitchStatement: "cases",
  ObjectExpression: "properties",
  ObjectPattern: "properties",
  ArrayExpression: "elements",
  CallExpression: "arguments",
  NewExpression: "arguments",
  ImportDeclaration: "specifiers",
  ExportNamedDeclaration: "specifiers",
  JSXElement: "children",
  JSXFragment: "children",
} as const;

/** The first item inside a pair of brackets, and how much further it is indented than the closing one. */
interface Step extends Span {
  unit: string;
  statement: Located;
}

/** The indentation of an earlier line before and after a rewrite, and the unit that led to it. */
interface Level {
  old: string;
  text: string;
  unit: string;
}

const exampleWith = (unit: string): string => `function double(value) {\n${unit}return value * 2;\n}`;

export const indentation: ScriptChoice = {
  id: "indentation",
  topic: "Indentation",
  context: "layout.indent",
  ways: {
    tabs: { words: "tabs", instruction: "Indent with tabs.", example: exampleWith("\t"), patterns: ["tab"] },
    "two-spaces": {
      words: "two spaces",
      instruction: "Indent with two spaces.",
      example: exampleWith("  "),
      patterns: ["2"],
    },
    "four-spaces": {
      words: "four spaces",
      instruction: "Indent with four spaces.",
      example: exampleWith("    "),
      patterns: ["4"],
    },
    // There is no one width to rewrite to, so this way is never enforced.
    other: {
      words: "another indentation",
      instruction: "Indent as the code around it does.",
      example: exampleWith("   "),
      isOmission: true,
    },
  },
  // A top-level statement is one use of each way that it takes.
  find: (tree) =>
    [...groupBy(stepsIn(tree), ({ statement }) => statement)].flatMap(([statement, steps]) => {
      // The lines around a fragment have set its margin, and so the way in which it goes on.
      if (tree.options.fragment && tree.marginAt(statement.start) !== "") return [];
      const rewrites = (way: string) =>
        changeOf(way in UNITS ? reindent(statement, steps, UNITS[way] ?? "", tree) : []);
      return [...groupBy(steps, wayOf)].map(([way, [first]]) => {
        const { start, end } = first as Step;
        return { start, end, way, rewrites };
      });
    }),
};

function wayOf({ unit }: Step): string {
  return Object.keys(UNITS).find((way) => UNITS[way] === unit) ?? "other";
}

/** One level of indentation as the code writes it. */
export function unitOf(tree: Tree): string {
  return stepsIn(tree)[0]?.unit ?? "  ";
}

/** An empty edit for a change that copies a line's margin. It makes that change overlap any that moves the line. */
export function claimMargin(offset: number, tree: Tree): TextEdit {
  return insert(tree.lineStart(offset), "");
}

function stepsIn(tree: Tree): Step[] {
  const steps = tree.all(...(Object.keys(ITEMS) as (keyof typeof ITEMS)[])).flatMap((place) => {
    const { node } = place;
    const items: (Node | null)[] = Reflect.get(node, ITEMS[node.type]) ?? [];
    const first = items.find((item) => item && item.type !== "JSXText" && item.type !== "ImportDefaultSpecifier");
    const inner = first ? tree.indentBefore(first.start as number) : undefined;
    const outer = inner ? tree.indentBefore(closerOf(node, items, tree)) : undefined;
    if (!first || !inner || outer === undefined || inner === outer || !inner.startsWith(outer)) return [];
    const around = [place, ...ancestorsOf(place)];
    if (around.some((one) => one.node.type === "TemplateLiteral")) return [];
    const start = first.start as number;
    const end = Math.min(first.end as number, tree.code.indexOf("\n", start));
    return [{ start, end, unit: inner.slice(outer.length), statement: around.at(-2) as Located }];
  });
  return steps.sort((a, b) => a.start - b.start);
}

function closerOf(node: Node, items: readonly (Node | null)[], tree: Tree): number {
  if (node.type === "JSXElement") return node.closingElement?.start as number;
  if (node.type === "JSXFragment") return node.closingFragment.start as number;
  if (!/^(?:Import|Export|ObjectPattern)/.test(node.type)) return (node.end as number) - 1;
  const after = tree.nextToken(items.at(-1)?.end as number);
  return tree.code[after] === "," ? tree.nextToken(after + 1) : after;
}

/** A line that is whole levels further in than a line above it gets as many new levels. Any other stays aligned. */
function reindent(statement: Located, steps: readonly Step[], to: string, tree: Tree): TextEdit[] | undefined {
  const margin = tree.marginAt(statement.start);
  if (margin !== "" && margin[0] !== to[0]) return undefined;
  const stepAt = new Map(steps.map((step) => [startWithComments(step.start, tree), step.unit]));
  const levels: Level[] = [{ old: margin, text: margin, unit: steps[0]?.unit ?? to }];
  const edits: TextEdit[] = [];
  for (const { start, end } of movableLines(statement, tree)) {
    const old = tree.code.slice(start, end);
    const outer = levels.filter((level) => old.startsWith(level.old));
    const step = stepAt.get(end);
    // The later lines of a comment keep their place under its first.
    const inComment = tree.hasComment({ start, end: start });
    const depthIn = (level: Level): number =>
      inComment ? -1 : [0, 1, 2, 3].findIndex((times) => old === level.old + (step ?? level.unit).repeat(times));
    const above = outer.findLast((level) => depthIn(level) >= 0) ?? outer.at(-1);
    if (!above) continue;
    const text = above.text + (depthIn(above) < 0 ? old.slice(above.old.length) : to.repeat(depthIn(above)));
    if (text !== old) edits.push({ start, end, text });
    if (inComment) continue;
    levels.length = levels.indexOf(above) + 1;
    if (old !== above.old) levels.push({ old, text, unit: step ?? above.unit });
  }
  return edits;
}

/** Where the comments on the lines just above an item start, or else the item does. */
function startWithComments(item: number, tree: Tree): number {
  const indent = tree.indentBefore(item);
  let first = item;
  for (let comment = tree.commentBefore(first); comment; comment = tree.commentBefore(comment.start))
    if (tree.indentBefore(comment.start) === indent) first = comment.start;
  return first;
}

/** The indentation of each line after the first that is not blank and does not start inside a string. */
export function movableLines({ start, end }: Span, tree: Tree): Span[] {
  const strings = tree.once(multilineStrings);
  return [...tree.written.slice(start, end).matchAll(/\n(.*\S)/g)]
    .map(({ index, 1: line = "" }) => ({
      start: start + index + 1,
      end: start + index + 1 + indentationOf(line).length,
    }))
    .filter((line) => !strings.some((string) => string.start < line.start && line.start < string.end));
}

function multilineStrings(tree: Tree): Span[] {
  return tree
    .all("TemplateLiteral", "StringLiteral", "DirectiveLiteral")
    .filter((one) => tree.text(one).includes("\n"));
}
