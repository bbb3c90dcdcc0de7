import type { Node } from "@babel/types";
import { groupBy } from "../../../group-by.js";
import type { Choice, Use } from "../../conventions.js";
import type { CodeChange, TextEdit } from "../../editing.js";
import type { ReadOptions } from "../../language.js";
import { indentationOf, type Span } from "../../source.js";
import type { Located, Script } from "../fixes/script.js";
import { namesIn } from "../fixes/variables.js";

/** A choice, and how to find the places where code makes it. */
export interface ScriptChoice extends Choice {
  onlyIn?: "typescript" | "javascript";
  find(tree: Tree): Omit<Use, "choice">[];
}

export type Found<Type extends Node["type"]> = Located & { node: Extract<Node, { type: Type }>; parent: Located };

const BETWEEN_TOKENS = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;

const namesOf = ({ script }: Tree): ReadonlyMap<string, Located[]> => namesIn(script);

/** A script, with the look-ups that the choices share. */
export class Tree {
  readonly code: string;
  /** The code with any holes that were overwritten so that it would parse. Its offsets are the same. */
  readonly written: string;
  /** The rest of the file cannot be seen. */
  readonly isPart: boolean;
  readonly #byType: ReadonlyMap<string, Located[]>;
  readonly #answers = new Map<unknown, unknown>();

  constructor(
    readonly script: Script,
    readonly options: ReadOptions,
    piece?: string,
  ) {
    this.written = piece ?? script.code;
    this.isPart = piece !== undefined || options.fragment === true;
    this.code = script.code;
    this.#byType = groupBy(script.nodes, ({ node }) => node.type);
  }

  all<Type extends Node["type"]>(...types: readonly Type[]): Found<Type>[] {
    return types.flatMap((type) => this.#byType.get(type) ?? []) as Found<Type>[];
  }

  /** The places where a name may stand for a variable or a type, in any scope. */
  mentions(name: string): readonly Located[] {
    return this.once(namesOf).get(name) ?? [];
  }

  /** Keeps the answer to a question about the whole tree, which each of many places may ask. */
  once<Answer>(question: (tree: Tree) => Answer): Answer {
    if (!this.#answers.has(question)) this.#answers.set(question, question(this));
    return this.#answers.get(question) as Answer;
  }

  text(part: Node | Span): string {
    return this.code.slice(part.start as number, part.end as number);
  }

  /** Where the first token at or after an offset starts. */
  nextToken(offset: number): number {
    let at = offset;
    for (BETWEEN_TOKENS.lastIndex = at; BETWEEN_TOKENS.test(this.code); ) at = BETWEEN_TOKENS.lastIndex;
    return at;
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.code.lastIndexOf("\n", offset - 1) + 1;
  }

  /** The indentation before an offset, if nothing else is before it on its line. */
  indentBefore(offset: number): string | undefined {
    let start = offset;
    while (this.code[start - 1] === " " || this.code[start - 1] === "\t") start--;
    return start === 0 || this.code[start - 1] === "\n" ? this.code.slice(start, offset) : undefined;
  }

  /** The indentation of the line that holds an offset. */
  marginAt(offset: number): string {
    return indentationOf(this.code.slice(this.lineStart(offset), offset));
  }

  hasComment({ start, end }: Span): boolean {
    return (this.#lastCommentBefore(end)?.end ?? 0) > start;
  }

  /** The comment that only white space parts from an offset. */
  commentBefore(offset: number): Span | undefined {
    const comment = this.#lastCommentBefore(offset);
    return comment && this.code.slice(comment.end, offset).trim() === "" ? comment : undefined;
  }

  /** Where the last token before an offset ends. */
  previousTokenEnd(offset: number): number {
    const comment = this.commentBefore(offset);
    return comment ? this.previousTokenEnd(comment.start) : this.code.slice(0, offset).trimEnd().length;
  }

  #lastCommentBefore(offset: number): Span | undefined {
    const comments = (this.script.file.comments ?? []) as Span[];
    let [low, high] = [0, comments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((comments[middle] as Span).start < offset) low = middle + 1;
      else high = middle;
    }
    return comments[low - 1];
  }
}

export function spanOf(node: Node): Span {
  return { start: node.start as number, end: node.end as number };
}

export function insert(at: number, text: string): TextEdit {
  return { start: at, end: at, text };
}

/** The one change that some edits make up, or none if there are no edits. */
export function changeOf(edits: readonly TextEdit[] | undefined): CodeChange[] {
  return edits?.length ? [{ edits }] : [];
}
