import type { Holdback } from "../deliver/holdback.js";
import type { Replacement } from "../deliver/replacements.js";
import type { BlockContext } from "../review/block-context.js";
import type { ReviewedBlock } from "../review/code-block.js";
import { announceRevised, reviewBlockAgain, reviewCallAgain, silently } from "../review/review-again.js";
import type { ReviewedCode } from "../review/reviewed-code.js";
import type { JudgedCall } from "../review/tool-calls.js";
import { conform } from "./conform.js";
import { type InPlaceContext, repairInPlace } from "./in-place.js";
import type { Judged, Revision, Subject } from "./revision.js";

/** Repairs the blocks and calls of one choice while its holdback holds them, and tells of each repair. */
export class HeldCodeRepairer {
  constructor(
    private readonly turn: InPlaceContext,
    private readonly context: BlockContext,
    private readonly holdback: Holdback<unknown>,
  ) {}

  /** `version` is that of the workspace before the block, and `later` the code after it. It returns the repaired block, or nothing. */
  async repairBlock(
    block: ReviewedBlock,
    text: string,
    version: number,
    later: string,
  ): Promise<ReviewedBlock | undefined> {
    const { start, end, pieces } = block;
    const subject: Subject = {
      form: "block",
      later,
      written: text.slice(start, end),
      released: Math.max(0, this.holdback.released - start),
      review: (written) => this.#onTrial(version, (context) => reviewBlockAgain(block, written, context)),
    };
    const revision = await this.#repair(subject, pieces, version);
    if (!revision) return undefined;
    this.holdback.replace(difference(subject.written, revision.written, start));
    return { ...block, ...revision.reviewed[0], pieces: revision.reviewed };
  }

  /** Repairs a tool call. It returns the call's code as it has been repaired, or nothing. */
  async repairCall(
    { key, call, reviewed, version }: JudgedCall,
    later: string,
  ): Promise<readonly ReviewedCode[] | undefined> {
    const { form, text } = call;
    const { place } = reviewed[0] as ReviewedCode;
    const subject: Subject = {
      form: form === "output" ? "output" : "call",
      written: text,
      later,
      released: 0,
      review: (written) => this.#onTrial(version, (context) => reviewCallAgain(call, written, place, context)),
    };
    const revision = await this.#repair(subject, reviewed, version);
    if (!revision) return undefined;
    const replacement = difference(text, revision.written, 0);
    if (form === "output") this.holdback.replace(replacement);
    else this.holdback.replaceInCall(key, text, replacement);
    return revision.reviewed;
  }

  async #repair(subject: Subject, reviewed: readonly ReviewedCode[], version: number): Promise<Revision | undefined> {
    const { workspace, settings } = this.context;
    const passed = await repairInPlace(subject, { reviewed, workspace }, this.turn);
    const revision = passed && (await conform(subject, passed, this.turn));
    if (!revision || revision.written === subject.written) return undefined;
    workspace.adopt(revision.workspace, version);
    for (const { report, place, repairs = [] } of revision.reviewed) {
      if (repairs.length > 0) announceRevised(report, place, repairs, settings);
    }
    return revision;
  }

  /** A repair on trial is judged in silence, against the files as they were before the code that it repairs. */
  async #onTrial(
    version: number,
    review: (context: BlockContext) => Promise<readonly ReviewedCode[]>,
  ): Promise<Judged> {
    const workspace = this.context.workspace.asOf(version);
    return { reviewed: await review(silently(this.context, workspace)), workspace };
  }
}

/** The one replacement that turns a text, which starts at `offset`, into another. Its range is never empty. */
function difference(before: string, after: string, offset: number): Replacement {
  const shorter = Math.min(before.length - 1, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start: offset + head, end: offset + before.length - tail, text: after.slice(head, after.length - tail) };
}
