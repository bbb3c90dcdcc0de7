import { BlockFinder, type BlockStart, type Segment } from "../../stream/blocks.js";
import { allForms } from "../../stream/forms/index.js";
import type { BlockContext } from "./block-context.js";
import { BlockReview, type ReviewedBlock } from "./code-block.js";
import type { Place } from "./reviewed-code.js";

/**
 * Reviews a block again from its raw text alone, as after a change to that text. Offsets in the result count from
 * `opening.start`. It gives nothing unless the text is still exactly one block that holds code.
 */
export async function reviewBlockText(
  text: string,
  opening: BlockStart,
  place: Place,
  context: BlockContext,
): Promise<ReviewedBlock | undefined> {
  const segments: Segment[] = [];
  const forms = allForms(Object.keys(context.settings.tools ?? {}));
  const finder = new BlockFinder((segment) => segments.push(segment), forms, opening.start);
  finder.feed(text);
  finder.end(false);
  const [open, ...others] = segments.filter((segment) => segment.type === "open");
  const close = segments.find((segment) => segment.type === "close");
  if (!open || !close || others.length > 0) return undefined;
  const review = new BlockReview({ ...open, nameAbove: opening.nameAbove }, place, context);
  for (const segment of segments) if (segment.type === "code") review.line(segment);
  return review.close(close.end, undefined);
}
