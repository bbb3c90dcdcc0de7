import type { File, Node } from "@babel/types";
import type { Span } from "../../source.js";
import { Parser } from "../syntax/parse.js";

/** A node with its way up the tree. `key` is the parent's field that holds it. */
export interface Located extends Span {
  node: Node;
  parent: Located | undefined;
  key: string;
}

/** Code that parses, and all its nodes in the order in which they start, parents first. */
export interface Script {
  code: string;
  typed: boolean;
  filename: string | undefined;
  file: File;
  nodes: readonly Located[];
}

export function readScript(code: string, typed: boolean, filename: string | undefined): Script | undefined {
  const file = new Parser(typed, filename).parse(code);
  return "at" in file ? undefined : scriptOf(code, file, typed, filename);
}

export function scriptOf(code: string, file: File, typed: boolean, filename: string | undefined): Script {
  const nodes: Located[] = [{ node: file.program, parent: undefined, key: "", start: 0, end: code.length }];
  for (const parent of nodes) {
    for (const key of Object.keys(parent.node)) {
      const value = Reflect.get(parent.node, key);
      if (typeof value !== "object" || value === null) continue;
      for (const node of Array.isArray(value) ? value : [value])
        if (typeof node?.type === "string") nodes.push({ node, parent, key, start: node.start, end: node.end });
    }
  }
  return { code, typed, filename, file, nodes: nodes.sort((a, b) => a.start - b.start) };
}

/** What encloses a node, nearest first, up to but without `limit`. */
export function ancestorsOf({ parent }: Located, limit?: Located): Located[] {
  const found: Located[] = [];
  for (let above = parent; above && above !== limit; above = above.parent) found.push(above);
  return found;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
