// Models label an HTML page, or a Vue or Svelte component, by the language of its scripts.

import { looksLikeCode } from "../../excerpts/printed-output.js";
import { Scanner } from "../syntax/scanner.js";

const STARTS_MARKUP = /^\s*<[!a-z]/i;
const ONLY_IN_PAGES = /^\s*<(?:!|(?:script|style|template|html|link|meta)\b)/;
/** A script element with code in it. In JSX, what it holds would start with a brace. */
const INLINE_SCRIPT = /<script\b[^<>]*(?<!\/)>\s*[^\s<{]/i;
/** In JSX, a handler's name has a capital, and its code is in braces. */
const INLINE_HANDLER = /<[a-z][^<>]*\son[a-z]+=["']/;
/** JSX would close these. */
const VOID_TAG = /<(?:br|hr|img|input)\b[^<>{]*(?<!\/)>/;
const OTHER_TYPE = /\stype=(?!["']?(?:module|[\w/]*(?:javascript|typescript|babel|jsx)))/i;
const BRACES = String.raw`\{(?:[^{}]|\{[^{}]*\})*\}`;
/** Outside its values a tag has no call, `&&` or semicolon, which tells it from a comparison in code. */
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|${BRACES}|\([\w.]+\)=|[^<>"'{()&;])*`;
const PART = new RegExp(
  [
    String.raw`(<script\b${ATTRIBUTES}(?<!/)>)([\s\S]*?)(</script\s*>|$)`,
    String.raw`<style\b[\s\S]*?(?:</style\s*>|$)`,
    String.raw`<!--[\s\S]*?(?:-->|$)`,
    // The text after a tag is the page's, as far as the end of its line.
    String.raw`(?<=(?:^|\n)[ \t]{0,200}|[>\w.!?:}] ?)(<[!/]?[a-z]${ATTRIBUTES}>)[^<\n]*`,
  ].join("|"),
  "gi",
);
/** A template's other expressions are not always JavaScript, so only those that run text as code are kept. */
const CODE_IN_TEXT = /\{(?=[^{}]*\b(?:eval|Function)\()[^{}]*\}/g;
const CODE_IN_TAG = new RegExp(
  [
    String.raw`(?<=\s(?:on[\w:]+|@[\w.]+)=)(?:"[^"&]*"|'[^'&]*'|${BRACES})`,
    String.raw`(?<=\s(?::|v-)[\w:.-]+=)"(?=[^"]*\b(?:eval|Function)\()[^"]*"`,
    CODE_IN_TEXT.source,
  ].join("|"),
  "g",
);

/** Whether a line at the top level could be the first of a page. */
export function startsMarkup(line: string): boolean {
  return STARTS_MARKUP.test(line);
}

/** Whether the lines have a script or a handler that would pass for text if they were read as JSX. */
export function hasInlineScript(lines: readonly string[]): boolean {
  const text = lines.join("\n");
  return INLINE_SCRIPT.test(text) || INLINE_HANDLER.test(text);
}

/** The lines with all of a page blanked but its scripts and event handlers. It returns nothing if they are no page. */
export function scriptsOfPage(lines: readonly string[]): string[] | undefined {
  const start = startOfMarkup(lines);
  const page = lines.slice(start);
  if (start < 0 || !(page.some((line) => ONLY_IN_PAGES.test(line) || VOID_TAG.test(line)) || hasInlineScript(page)))
    return undefined;
  const text = page.join("\n");
  let [kept, from] = ["", 0];
  for (const { 0: part, 1: opening, 2: body = "", 3: closing = "", 4: tag, index } of text.matchAll(PART)) {
    const between = text.slice(from, index);
    const isInElement = /^<\/(?!script)/i.test(part);
    kept += isInElement ? keepOnly(CODE_IN_TEXT, between) : withoutText(between);
    if (opening && !OTHER_TYPE.test(opening)) kept += blank(opening) + body + blank(closing).replace(" ", ";");
    else kept += tag ? keepOnly(CODE_IN_TAG, tag) + keepOnly(CODE_IN_TEXT, part.slice(tag.length)) : blank(part);
    from = index + part.length;
  }
  return [...lines.slice(0, start), ...(kept + withoutText(text.slice(from))).split("\n")];
}

/** The index of the first line of markup that is in no bracket, string or comment, or -1. */
function startOfMarkup(lines: readonly string[]): number {
  if (!lines.some(startsMarkup)) return -1;
  const scanner = new Scanner(true, true);
  for (const [index, line] of lines.entries()) {
    if (scanner.depth === 0 && startsMarkup(line)) return index;
    scanner.line(line);
  }
  return -1;
}

/** What no closing tag follows is the page's text, unless it reads as code, as it does when a script follows some markup. */
function withoutText(between: string): string {
  return between.split("\n").some((line) => !line.includes("{{") && looksLikeCode(line))
    ? between
    : keepOnly(CODE_IN_TEXT, between);
}

/** Blanks the text but for each match, which loses its quotes or braces and becomes a statement. */
function keepOnly(code: RegExp, text: string): string {
  let kept = "";
  for (const { 0: match, index } of text.matchAll(code))
    kept += `${blank(text.slice(kept.length, index + 1))}${match.slice(1, -1)};`;
  return kept + blank(text.slice(kept.length));
}

function blank(text: string): string {
  return text.replace(/[^\n]/g, " ");
}
