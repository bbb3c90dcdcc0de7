const ELLIPSIS = String.raw`(?:\.{3,}|…)`;
/** A few words that say what is left out. One word straight after the dots would be a spread. */
const WORDS = String.raw`(?!.{0,200}\b(?:eval|exec)\b)(?: ?\(?[\p{L}\d']+(?: [\p{L}\d']+)+\)?| \(?\p{L}+\)?)`;

/** An ellipsis and the words after it, such as `... more routes ...`, up to the end of the line. */
export const WORDED_HOLE = new RegExp(String.raw`${ELLIPSIS}${WORDS} ?${ELLIPSIS}?\s*$`, "uy");

const HOLE_LINE = new RegExp(String.raw`^\s*${ELLIPSIS}(?:${WORDS} ?${ELLIPSIS}?)?\s*(?:(?:#|//).*)?$`, "u");
const HOLE_COMMENT =
  /^\s*\{?(?:#|\/[/*]).*?(?:\.\.\.|…|\b(?:rest of|existing|other|more|remaining|your|omitted|unchanged)\b)/i;

/** Whether a line is only an ellipsis, with or without words about what it stands for. */
export function isHole(line: string): boolean {
  return HOLE_LINE.test(line);
}

/** Whether a line, as a hole or as a comment, suggests that the code after it does not follow on from the code before. */
export function isGap(line: string): boolean {
  return isHole(line) || HOLE_COMMENT.test(line);
}
