import type { File } from "@babel/types";
import { looksLikeCode } from "../../excerpts/printed-output.js";
import { type Failure, type Parser, TOO_DEEP } from "../syntax/parse.js";
import type { Piece } from "./pieces.js";

/** Code to put around a piece. It is tried only if the piece starts as `start` says. */
interface Surroundings {
  before: string;
  after: string;
  start?: RegExp;
}

/** A piece, and the tree that it has in some surroundings. */
export interface Reading extends Surroundings {
  piece: Piece;
  file: File;
}

/** An object or one of its entries. As a program it would be a block or a label, in which no rule sees a property. */
export const STARTS_DATA =
  /^\s*(?:\{\s*$|\{?\s*(?!default\b)(?:[\w$]+|"[^"]*"|'[^']*')\??: *(?!\s|for\b|while\b|do\b|$))/;
const NO_STATEMENT = /^(?!(?:const|let|var|if|for|while|return|import|export|switch|try|throw|class)\b[^:])/;
const ELEMENTS: Surroundings = { before: "<>", after: "</>", start: /^[<{]/ };

/** In the order in which they are tried. `_` stands for any name or value. */
const SURROUNDINGS: readonly Surroundings[] = [
  { before: "_ = {", after: "}", start: STARTS_DATA },
  { before: "_ = [", after: "]", start: STARTS_DATA },
  { before: "", after: "" },
  { before: "class _ {", after: "}", start: NO_STATEMENT },
  { before: "_ = {", after: "}", start: NO_STATEMENT },
  { before: "_(", after: ")", start: NO_STATEMENT },
  { before: "interface _ {", after: "}", start: NO_STATEMENT },
  { before: "function _(", after: ") {}", start: NO_STATEMENT },
  { before: "switch (_) {", after: "}", start: /^(?:case|default)\b/ },
  { before: "switch (_) { case _:", after: "}", start: /^[ \t]*(?:case\b|default:)/m },
  { before: "if (_) {}", after: "", start: /^else\b/ },
  { before: "if (_) {}", after: "{}", start: /^else\b/ },
  { before: "try {}", after: "", start: /^(?:catch|finally)\b/ },
  { before: "", after: "finally {}", start: /^try\b/ },
  { before: "_ ", after: "", start: /^(?:[.?|&=]|as\b)/ },
  { before: "_(_ ", after: ")", start: /^\??\./ },
  { before: "import _ ", after: "", start: /^from\b/ },
  { before: "function _()", after: "", start: /^:/ },
  { before: "async function* _() {", after: "}", start: /\byield\b/ },
  { before: "", after: "class _ {}", start: /^@/ },
  { before: "", after: "{}", start: /^(?:export|class|interface|if|for|while|switch|function|async)\b.*\s*$/ },
  ELEMENTS,
  { before: "<_ ", after: "/>", start: /^(?:(?:[\w-]+\s+)?[\w:-]+=["'{]|\{\.\.\.)/ },
];

const LEADING_COMMENTS = /^(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/;

/**
 * The first reading in which a piece parses, or else the failure that got furthest, as an offset in the whole code.
 * `unfinished` tells that more lines may follow.
 */
export function findReading(piece: Piece, parser: Parser, unfinished: boolean): Reading | Failure {
  const code = piece.text.replace(LEADING_COMMENTS, "");
  const closers = unfinished || piece.trailsOff ? piece.closers : "";
  let furthest: Failure = { at: -1, reason: "unexpected token" };
  for (const surroundings of SURROUNDINGS) {
    if (surroundings.start?.test(code) === false) continue;
    const { before } = surroundings;
    const after = closers + surroundings.after;
    const file = parser.parse(before + piece.text + after);
    if (!("at" in file)) {
      if (surroundings !== ELEMENTS || !hidesCode(file)) return { before, after, piece, file };
      continue;
    }
    if (file.reason === TOO_DEEP) return { at: piece.start, reason: TOO_DEEP };
    const at = piece.start + Math.min(Math.max(file.at - before.length, 0), piece.text.length);
    if (at > furthest.at && surroundings !== ELEMENTS) furthest = { at, reason: file.reason };
  }
  return furthest;
}

/** Between elements anything parses, as text, and so would never be judged. */
function hidesCode({ program }: File): boolean {
  const [statement] = program.body;
  if (program.body.length > 1 || statement?.type !== "ExpressionStatement") return true;
  const { expression } = statement;
  if (
    expression.type !== "JSXFragment" ||
    !expression.children.some(({ type }) => type.match(/Element|Fragment|Container/))
  )
    return true;
  return expression.children.some(
    (child) =>
      child.type === "JSXText" && child.value.split("\n").some((line) => looksLikeCode(line.replace(/^;/, ""))),
  );
}
