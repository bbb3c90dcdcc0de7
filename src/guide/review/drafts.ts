import { makeVerdict, type Verdict } from "../../gate/verdict.js";
import { LIMITS, overLimit } from "../../limits.js";
import type { Segment } from "../../stream/blocks.js";
import type { Settings } from "../options.js";
import type { BlockContext } from "./block-context.js";
import { BlockReview, type ReviewedBlock } from "./code-block.js";
import { DefinedNames } from "./defined-names.js";
import { announce, isRejected, type Place, type ReviewedCode } from "./reviewed-code.js";
import { Workspace } from "./workspace.js";

/**
 * The code blocks in the reasoning that opens an answer. They count only if the reasoning never closes, since it was
 * then the answer. So they are judged in silence, and the reasoning is held back from the first that would be rejected.
 */
export class Drafts {
  readonly #blocks: ReviewedBlock[] = [];
  readonly #context: BlockContext;
  #open: BlockReview | undefined;
  #hasRejection = false;

  /** `onSafe` is told how far the text may be released. */
  constructor(
    private readonly settings: Settings,
    private readonly attempt: number,
    private readonly onSafe: (end: number) => void,
  ) {
    this.#context = {
      settings: { ...settings, onEvent: undefined },
      onStatement: () => {},
      isDraft: true,
      definedNames: new DefinedNames(),
      workspace: new Workspace(settings),
    };
  }

  /** Takes the next segment of the reasoning. It returns a promise only if a rule has to wait. */
  take(segment: Segment): Promise<void> | undefined {
    if (segment.type === "open") {
      if (this.#blocks.length >= LIMITS.blocks) throw overLimit("blocks", "The reasoning");
      this.#open = new BlockReview(segment, { attempt: this.attempt, block: this.#blocks.length + 1 }, this.#context);
    } else if (segment.type === "code") {
      this.#open?.line(segment);
      if (this.#open?.exempt) this.#release(segment.end);
    } else if (segment.type === "close") {
      const block = this.#open?.close(segment.end, segment.tail);
      return block instanceof Promise ? block.then((settled) => this.#keep(settled)) : void this.#keep(block);
    } else if (segment.type === "prose") this.#release(segment.end);
    return undefined;
  }

  /**
   * Gives each draft its verdict in the open. None passes, since it may be no more than a draft. One is rejected only if
   * the model took the reasoning for its whole reply.
   */
  *announce(isReply: boolean, nextPlace: () => Place): Generator<ReviewedBlock> {
    for (const block of this.#blocks) {
      const first = nextPlace();
      const pieces = block.pieces.map(({ report }, index): ReviewedCode => {
        const stands = isReply && report.verdict.status === "rejected";
        const verdict = stands ? report.verdict : unchecked(report.verdict);
        return announce({ ...report, verdict }, { ...first, block: first.block + index }, this.settings);
      });
      yield { ...block, ...(pieces.find(isRejected) ?? pieces[0]), number: first.block, pieces };
    }
  }

  #keep(block: ReviewedBlock | undefined): void {
    if (!block) return;
    this.#blocks.push(block);
    this.#context.definedNames.add(block);
    this.#hasRejection ||= isRejected(block);
    this.#release(block.end);
  }

  #release(end: number): void {
    if (!this.#hasRejection) this.onSafe(end);
  }
}

function unchecked({ file, schema, reason = "partial" }: Verdict): Verdict {
  return makeVerdict({ file, schema, rules: 0 }, [], reason);
}
