import { Parser } from "commonmark";

/** The code of an answer's Python fences, as commonmark.js reads them. */
export function pythonBlocks(answer: string): string[] {
  const blocks: string[] = [];
  const walker = new Parser().parse(answer).walker();
  for (let step = walker.next(); step; step = walker.next()) {
    const { type, info, literal } = step.node;
    if (type === "code_block" && /^py/i.test(info ?? "")) blocks.push(literal ?? "");
  }
  return blocks;
}
