import { isGap } from "../../excerpts/holes.js";
import { indentationOf } from "../../source.js";
import { Scanner } from "../syntax/scanner.js";

/** Some lines of an excerpt, with their holes and stray closing brackets overwritten, so that every offset holds. */
export interface Piece {
  start: number;
  text: string;
  /** What would close the brackets that it leaves open. */
  closers: string;
  /** It shows that the code goes on beyond it, so it may leave brackets open. */
  trailsOff: boolean;
}

/** After these tokens a hole stands for a value or a name. Elsewhere it stands for statements or items. */
const WANTS_OPERAND = /^(?:[=:>?+\-*/|&!<]|return|await|new|throw|yield|import|from|default|extends|const|let|var)$/;
const STRAY_TAG = /^(\s*)(<\/[\w$.:-]*>|\/?>(?=\s*$))/;
/** A line that opens a body, or is an opening tag. */
const HEADER = /\{\s*$|^\s*<[\w.]+(?:\s.*)?>\s*$/;
const NO_CODE = /^\s*(?:$|\/\/|\/\*.*\*\/\s*$)/;

/**
 * Cuts an excerpt into places, each of which ends where a bracket closes that the excerpt did not open, and cuts each
 * place into paragraphs. Any two of these may be from different surroundings.
 */
export function cutIntoPieces(lines: readonly string[]): Piece[][] {
  const scanner = new Scanner(true, true);
  const places: Piece[][] = [[]];
  let piece: Piece | undefined;
  let [offset, codeLines, afterBreak, afterGap] = [0, 0, false, false];
  /** The least indentation so far. A bracket that closes to the left of it was opened before the excerpt. */
  let margin = Number.POSITIVE_INFINITY;
  let startsInside = false;
  for (const written of lines) {
    const atTop = scanner.depth === 0;
    const indentation = indentationOf(written).length;
    const mayClose = atTop && (indentation < margin || afterGap);
    const tag = mayClose ? STRAY_TAG.exec(written) : null;
    let text = tag ? overwrite(written, indentation, tag[0].length) : written;
    scanner.line(text);
    const closes = tag !== null || (mayClose && scanner.unopened[0] === indentation);
    if (closes) {
      for (const at of scanner.unopened) text = overwrite(text, at, at + 1);
      text = text.replace(/^\s*,/, (comma) => " ".repeat(comma.length));
    }
    text = fillHoles(text, scanner.holes);
    const isCode = closes || !NO_CODE.test(text);
    if (!piece || closes || (atTop && isCode && afterBreak)) {
      if (closes) places.push([]);
      piece = { start: offset, text: "", closers: "", trailsOff: false };
      places.at(-1)?.push(piece);
      [codeLines, startsInside] = [0, closes];
    }
    piece.text += `${text}\n`;
    offset += written.length + 1;
    if (isCode) {
      codeLines++;
      if (!isGap(written)) margin = Math.min(margin, indentation);
      piece.trailsOff = startsInside || (codeLines === 1 && HEADER.test(text));
    }
    piece.trailsOff ||= isGap(written);
    afterGap = isGap(written) || (afterGap && !isCode);
    afterBreak = !isCode || /[;}]\s*$/.test(text);
  }
  if (piece && scanner.depth > 0) piece.closers = scanner.closers;
  return places.filter((place) => place.length > 0);
}

/** One piece of several that follow each other. */
export function joinPieces(pieces: readonly Piece[]): Piece {
  const text = pieces.map((piece) => piece.text).join("");
  return { ...(pieces.at(-1) as Piece), start: (pieces[0] as Piece).start, text };
}

function fillHoles(line: string, holes: Scanner["holes"]): string {
  let text = line;
  for (const { start, end, after } of holes) {
    const [before, rest] = [line.slice(Math.max(0, start - 20), start), line.slice(end, end + 20)];
    const isAlone = line.trim().length <= end - start + 1;
    const fillsBrackets = (after === "(" || after === "{") && /^\s*(?:[)}]|$)/.test(rest);
    if (/\bfor\s*\(\s*$/.test(before)) text = overwrite(text, start, end, ";;");
    else if (after === "attribute") text = overwrite(text, start, end, '""');
    else if (before.endsWith(" {") && /^\}\s*\/?>/.test(rest)) text = overwrite(text, start - 1, end + 1);
    // A hole on a line of its own may have more items after it, so only one between brackets becomes a name.
    else if (fillsBrackets && !isAlone) text = overwrite(text, start, end, "_");
    else if (WANTS_OPERAND.test(after) && !(isAlone && after === ">")) text = overwrite(text, start, end, "_");
    else
      text = overwrite(
        text,
        start,
        end + (/^[,([{]$/.test(after) || isAlone ? (/^\s*,/.exec(rest)?.[0].length ?? 0) : 0),
      );
  }
  return text;
}

function overwrite(text: string, start: number, end: number, filler = ""): string {
  return text.slice(0, start) + filler.slice(0, end - start).padEnd(end - start) + text.slice(end);
}
