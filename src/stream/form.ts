/** What a line turns out to be, inside a block or inside what may become one. */
export type Reading =
  /** It belongs to the block, and so do the undecided lines before it. `text` is without its margin. */
  | { type: "code"; text: string }
  /** It is not yet known whether the line belongs to the block. A later line will tell. */
  | { type: "undecided"; text: string }
  /** It ends the block. `code` is any code before the end, and `rest` is any text after it. */
  | { type: "closing"; code?: string; rest?: string }
  /** The block ended at the first undecided line, which was its closing fence. What follows is read afresh. */
  | { type: "closed-earlier" }
  /** It and the undecided lines are read afresh. If the block has had no line yet, there is no block. */
  | { type: "outside" };

/** Reads the lines of one block. */
export interface Body {
  take(line: string): Reading;
}

/** What the opening of a block tells about it. */
export interface BlockKind {
  /** `fence` may hold code, an edit or a call. The lines of `edit` and `call` are all of the block's text. */
  form: "fence" | "unfenced" | "edit" | "call";
  /** The language as the answer names it; empty if it does not. */
  label: string;
  filename: string | undefined;
  /** What closes the fence: backticks, tildes or a tag. It is empty if there is no fence. */
  marker: string;
}

export interface Opened {
  kind: BlockKind;
  body: Body;
  /** How many characters of the first line are not the body's. */
  skip?: number;
}

/** A way to write code in prose, other than a Markdown fence or plain code. */
export interface Form {
  /** Whether a line that begins like this could open one. Once false, it is false for every longer start. */
  mayStart?(start: string): boolean;
  /** `text` runs to the end of a line, from its start or from a marker that `markers.ts` has found in it. */
  open(text: string): Opened | undefined;
}

export function unlabelled(form: BlockKind["form"]): BlockKind {
  return { form, label: "", filename: undefined, marker: "" };
}
