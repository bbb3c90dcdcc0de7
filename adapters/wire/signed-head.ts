// Claude signs a thinking block for all that comes before it. A retry's thinking is signed for feedback that the caller's
// history lacks, so their next request would be refused. The first attempt's thinking takes its place.

/** `answer` is text or a call for the caller to run. `other` is the provider's own, such as a search or a fallback. */
export type BlockKind = "thinking" | "answer" | "other";

/**
 * Picks what must be kept of the first attempt: its thinking, and the provider's own blocks before and between, in
 * their order. It ends where leaving out the answer would join two runs of thinking, which the provider refuses.
 */
export function signedHead<Block>(blocks: readonly Block[], kindOf: (block: Block) => BlockKind): Block[] {
  const kept: Block[] = [];
  let end = 0;
  let previous: BlockKind | undefined;
  for (const block of blocks) {
    const kind = kindOf(block);
    if (kind === "thinking" && previous === "answer" && end > 0 && end === kept.length) break;
    if (kind !== "answer") kept.push(block);
    if (kind === "thinking") end = kept.length;
    previous = kind;
  }
  return kept.slice(0, end);
}
