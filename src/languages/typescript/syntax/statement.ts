import type { File, Node } from "@babel/types";
import type { Statement } from "../../language.js";
import type { Span } from "../../source.js";
import type { Reading } from "../excerpt/readings.js";

/** A node that has ended, and its place. Its own offsets are of no use: they are into a text with gaps. */
export interface Placed<Type extends Node = Node> extends Span {
  node: Type;
  parent: Node;
  /** The parent's field that holds it. */
  key: string;
  /** The sibling before it. */
  before: Node | undefined;
}

/**
 * A simple statement, or a header: the code up to the start of a body. A callback's body is one too, so
 * `run(() => {`, `}).catch(() => {` and `} else {` are all headers.
 */
export interface ScriptStatement extends Statement {
  /** The whole statement, less any `export`. In a header, only what stands before the body may be looked at. */
  node: Node;
  /** The nodes that end in it, children first. */
  nodes: readonly Placed[];
  /** If the statement is a header, this is the node that its body belongs to, and the field that holds it. */
  opens: { node: Node; key: string; braced: boolean } | undefined;
  /** For a header that is not its statement's first: the one before it. */
  continues: ScriptStatement | undefined;
  exported: boolean;
  parent: ScriptStatement | undefined;
  /** The statement before it in the same body, or that statement's last header. */
  previous: ScriptStatement | undefined;
  /** The statement's place in the body that holds it, from 0. */
  index: number;
  /** If the statement is a header, this is the newest statement of its body. */
  last: ScriptStatement | undefined;
}

export interface Comment extends Span {
  /** Without its markers. */
  text: string;
  block: boolean;
}

/** Watches one piece of code being read. */
export interface Observer {
  statement?(statement: ScriptStatement): void;
  /** Called for each node, those after a statement's last body and those of code that was cut off included. */
  visit?(placed: Placed): void;
  close?(header: ScriptStatement): void;
  comment?(comment: Comment): void;
  /** Where the oldest statement that it may yet report starts. */
  pending?(): number | undefined;
  /** Called only for whole, valid code. */
  end?(): void;
  /** Called last, with the tree of all the code, if that is a program as it stands. Its offsets are the code's own. */
  program?(file: File): void;
  /** Called for an excerpt, with each piece of it that has a reading. `program` may still follow. */
  pieces?(readings: readonly Reading[]): void;
}
