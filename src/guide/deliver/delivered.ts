import type { ReviewedBlock } from "../review/code-block.js";

/** What the consumer has been given, over all attempts. Only a `Holdback` adds to it. */
export interface Delivered {
  text: string;
  blocks: ReviewedBlock[];
  /** The text ends inside a block that has not passed yet, as it can when statements are released one by one. */
  endsInBlock: boolean;
  /** What closes the fence that the text ends in, if that fence's first lines went out before an edit in it was rejected. */
  openFence?: string;
}

export function nothingDelivered(): Delivered {
  return { text: "", blocks: [], endsInBlock: false };
}
