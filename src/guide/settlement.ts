import type { SteeredViolation } from "../gate/steered-violation.js";
import type { HeldCodeRepairer } from "./repair/held-code.js";
import type { BlockContext } from "./review/block-context.js";
import type { ReviewedBlock } from "./review/code-block.js";
import { reviewBlockAgain, reviewCallAgain } from "./review/review-again.js";
import { isRejected, type ReviewedCode } from "./review/reviewed-code.js";
import { awaitsRest, codeIn, lookAgain, type RestOfAnswer } from "./review/second-look.js";
import type { JudgedCall } from "./review/tool-calls.js";

/** What may still be done for rejected code before its verdict stands. */
export interface Recourse {
  context: BlockContext;
  /** The rest of the answer, which is set once the answer has ended. */
  rest: RestOfAnswer | undefined;
  /** What repairs held code. It is missing if the code is not to be repaired in place. */
  repairer: HeldCodeRepairer | undefined;
}

/** A block that has just had its verdict, with the version of the workspace before it. */
export interface JudgedBlock {
  block: ReviewedBlock;
  version: number;
}

/** Takes a second look at a rejected block, repairs it if it can, and gives it as it then stands. */
export async function settleBlock(
  judged: JudgedBlock,
  text: string,
  { context, rest, repairer }: Recourse,
): Promise<ReviewedBlock> {
  let { block, version } = judged;
  if (rest && awaitsRest(block.pieces, context.settings)) {
    const review = (again: BlockContext): Promise<readonly ReviewedCode[]> =>
      reviewBlockAgain(judged.block, text.slice(judged.block.start, judged.block.end), again);
    const seen = await lookAgain({ reviewed: block.pieces, version, review }, rest, context);
    const main = seen.reviewed.find(isRejected) ?? (seen.reviewed[0] as ReviewedCode);
    const stands = ({ violation }: SteeredViolation): boolean =>
      main.report.verdict.violations.some(({ message }) => message === violation.message);
    block = { ...block, ...main, rejections: block.rejections.filter(stands), pieces: seen.reviewed };
    version = seen.version;
  }
  return (await repairer?.repairBlock(block, text, version, rest ? codeIn(rest) : "")) ?? block;
}

/** Does the same for the code of a rejected call. */
export async function settleCall(
  judged: JudgedCall,
  { context, rest, repairer }: Recourse,
): Promise<readonly ReviewedCode[]> {
  const { call } = judged;
  const { place } = judged.reviewed[0] as ReviewedCode;
  const review = (again: BlockContext): Promise<readonly ReviewedCode[]> =>
    reviewCallAgain(call, call.text, place, again);
  const seen =
    rest && awaitsRest(judged.reviewed, context.settings)
      ? await lookAgain({ ...judged, review }, rest, context)
      : judged;
  return (await repairer?.repairCall({ ...judged, ...seen }, rest ? codeIn(rest) : "")) ?? seen.reviewed;
}
