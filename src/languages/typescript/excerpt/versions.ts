import { fillPlaceholders, withoutQuotesInTags } from "../../excerpts/placeholders.js";
import { looksLikeCode } from "../../excerpts/printed-output.js";
import { hasInlineScript, scriptsOfPage } from "./page.js";

type Lines = readonly string[];

/** One word, or a word and its attributes, as opposed to `<YOUR_KEY>`, `<api-key>` or `<your key>`. */
const ELEMENT = /^<(?![A-Z]{2,}>)[A-Za-z\d.]+ ?\/?>$|^<[A-Z][a-z]\w* .*\/>$/;

/**
 * The ways to take a snippet's lines as code, in the order in which they are tried. Each only overwrites text, so
 * every offset holds.
 */
export function versionsOf(lines: Lines): Lines[] {
  const page = scriptsOfPage(lines);
  const bases = !page ? [lines] : hasInlineScript(lines) ? [page] : [lines, page];
  return bases.flatMap((base) => {
    const filled = withoutPrompts(base).map((line) =>
      fillPlaceholders(withoutQuotesInTags(line), (tag) => ELEMENT.test(tag)),
    );
    return filled.some((line, index) => line !== base[index]) ? [base, filled] : [base];
  });
}

/** In a session at a `>` prompt, a line with no prompt is output, unless it reads as code. */
function withoutPrompts(lines: Lines): Lines {
  if (!lines.find((line) => !/^\s*(?:$|\/\/)/.test(line))?.startsWith("> ")) return lines;
  return lines.map((line) => {
    if (line.startsWith("> ")) return `; ${line.slice(2)}`;
    if (line.startsWith("... ")) return `    ${line.slice(4)}`;
    return looksLikeCode(line) ? line : " ".repeat(line.length);
  });
}
