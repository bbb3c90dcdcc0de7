import type { File, Node } from "@babel/types";
import type { Span } from "../../source.js";
import type { Placed, ScriptStatement } from "./statement.js";

/**
 * What a tree says, in the order of the code. `at` is the offset that settles a step; half a character more means that
 * only the next token does, as for a statement with no semicolon.
 */
export type Step = { at: number } & (
  | ({ type: "statement"; root: Node; nodes: Placed[]; opens: ScriptStatement["opens"]; first: boolean } & Span)
  | { type: "close" }
  | { type: "tail"; nodes: Placed[] }
);

export interface Walk {
  steps: Step[];
  /** The starts of the statements in each body that has more than one. */
  bodies: number[][];
}

/** A statement as it is walked. */
interface Unit {
  root: Node;
  /** Where its next header, if it has one, would start. */
  from: number;
  first: boolean;
  nodes: Placed[];
}

const NEXT_TOKEN = 0.5;
const BRACED = new Set(["BlockStatement", "ClassBody", "TSModuleBlock", "StaticBlock"]);
const BRACELESS =
  /^(?:For(?:In|Of)?|While|DoWhile|With|Labeled)Statement\.body$|^IfStatement\.(?:consequent|alternate)$/;

/** `locate` turns the tree's offsets into those of the whole code. */
export function walk(file: File, text: string, locate: (offset: number) => number): Walk {
  const { steps, bodies }: Walk = { steps: [], bodies: [] };
  const startOf = (node: Node): number => locate(node.start as number);
  const endOf = (node: Node): number => locate((node.end as number) - 1) + 1;

  function statements(list: readonly Node[]): void {
    if (list.length > 1) bodies.push(list.map(startOf));
    for (const root of list) {
      const unit: Unit = { root, from: startOf(root), first: true, nodes: [] };
      if (BRACED.has(root.type)) braced(root, root, "body", unit);
      else children(root, unit);
      const { nodes, first, from } = unit;
      const end = endOf(root);
      const at = first && root.type !== "SwitchCase" && text[(root.end as number) - 1] === ";" ? end : end + NEXT_TOKEN;
      steps.push(
        first
          ? { at, type: "statement", root, nodes, opens: undefined, first, start: from, end }
          : { at, type: "tail", nodes },
      );
    }
  }

  function body(
    list: readonly Node[],
    opens: ScriptStatement["opens"],
    unit: Unit,
    header: { at: number; end: number },
    closed: number,
  ): void {
    steps.push({
      type: "statement",
      root: unit.root,
      nodes: unit.nodes,
      opens,
      first: unit.first,
      start: unit.from,
      ...header,
    });
    Object.assign(unit, { nodes: [], first: false, from: Math.floor(closed) });
    statements(list);
    steps.push({ at: closed, type: "close" });
  }

  function braced(block: Node, node: Node, key: string, unit: Unit): void {
    const list = [...(Reflect.get(block, "directives") ?? []), ...Reflect.get(block, "body")];
    const end = locate(text.indexOf("{", block.start as number)) + 1;
    body(list, { node, key, braced: true }, unit, { at: end, end }, endOf(block));
  }

  function braceless(list: readonly Node[], node: Node, key: string, unit: Unit): void {
    const [first, last] = [list[0], list.at(-1)];
    if (!first || !last) return;
    let end = first.start as number;
    while (/\s/.test(text[end - 1] ?? "")) end--;
    // After a quarter, since the statement that it leads to may be one character long.
    body(
      list,
      { node, key, braced: false },
      unit,
      { at: startOf(first) + NEXT_TOKEN / 2, end: locate(end - 1) + 1 },
      endOf(last) + NEXT_TOKEN,
    );
  }

  function children(parent: Node, unit: Unit): void {
    const list = parent.type === "SwitchStatement" ? "cases" : parent.type === "SwitchCase" ? "consequent" : undefined;
    let before: Node | undefined;
    for (const [key, node] of childrenOf(parent)) {
      if (key === list) continue;
      if (BRACED.has(node.type)) braced(node, parent, key, unit);
      else if (
        parent.type.endsWith("Statement") &&
        BRACELESS.test(`${parent.type}.${key}`) &&
        !(key === "alternate" && node.type === "IfStatement")
      ) {
        braceless([node], parent, key, unit);
      } else {
        children(node, unit);
        unit.nodes.push({ node, parent, key, before, start: startOf(node), end: endOf(node) });
      }
      before = node;
    }
    if (list) braceless(Reflect.get(parent, list), parent, list, unit);
  }

  statements([...file.program.directives, ...file.program.body]);
  return { steps, bodies };
}

function childrenOf(parent: Node): [key: string, node: Node][] {
  const found: [string, Node][] = [];
  for (const key of Object.keys(parent)) {
    const value = Reflect.get(parent, key);
    if (typeof value !== "object" || value === null) continue;
    if (typeof value.type === "string") found.push([key, value]);
    else if (Array.isArray(value)) for (const item of value) if (item?.type) found.push([key, item]);
  }
  return found.length > 1 ? found.sort((a, b) => (a[1].start as number) - (b[1].start as number)) : found;
}
