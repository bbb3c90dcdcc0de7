// The stages that one choice of an attempt goes through, in order:
//
//   text -> blocks -> statements -> patterns -> score, advice and rules -> verdict -> repair -> release

import { LIMITS, overLimit } from "../limits.js";
import { allForms } from "../stream/forms/index.js";
import type { Line } from "../stream/lines.js";
import { AnswerFinder, type AnswerSegment } from "../stream/reasoning.js";
import type { AttemptPlan } from "./attempt-plan.js";
import type { Holdback } from "./deliver/holdback.js";
import type { Settings } from "./options.js";
import type { CallPart } from "./provider.js";
import { HeldCodeRepairer } from "./repair/held-code.js";
import type { BlockContext } from "./review/block-context.js";
import { isAboutImport } from "./review/broken-facts.js";
import { BlockReview, piecesOf, type ReviewedBlock } from "./review/code-block.js";
import { DefinedNames } from "./review/defined-names.js";
import { Drafts } from "./review/drafts.js";
import { departsFromConventions, isRejected, type Place, type ReadStatement } from "./review/reviewed-code.js";
import { awaitsRest, type RestOfAnswer } from "./review/second-look.js";
import { noteShownFile } from "./review/shown-file.js";
import { ToolCalls } from "./review/tool-calls.js";
import { Workspace } from "./review/workspace.js";
import { type JudgedBlock, type Recourse, settleBlock, settleCall } from "./settlement.js";
import { adviceAfter, adviceEvent, scoreEvent, statementEvent } from "./statement-events.js";

/** Why a text has ended, or that it has not. */
export type ReadingStatus =
  | "reading"
  /** Guiderail stopped reading because it rejected a code block. The text ends where the reading did. */
  | "stopped-at-block"
  /** Guiderail stopped reading because it rejected a tool call. */
  | "stopped-at-call"
  /** The reply to a resume opened a new fence inside the block that it was to finish, and reading stopped there. */
  | "started-over"
  /** The provider said that the model was done. */
  | "complete"
  /** The provider stopped before the model was done, as at a token limit. */
  | "cut-off";

/** A part of the text, or the place in it where the tool calls start. */
type Part = AnswerSegment | { type: "calls"; end: number };

export class Pipeline {
  /** The text as the model wrote it. */
  text = "";
  /** The code blocks in the text that have had their verdicts. */
  readonly blocks: ReviewedBlock[] = [];
  calls: ToolCalls | undefined;
  #status: ReadingStatus = "reading";
  readonly #finder: AnswerFinder;
  /** Parts wait here between `addText` and `judge`, and while a rule such as a plugin is at work. */
  readonly #parts: Part[] = [];
  #nextPart = 0;
  #openBlock: BlockReview | undefined;
  #drafts: Drafts | undefined;
  /** How many pieces of code have been numbered. A resume goes on with the same numbers. */
  #numbered: number;
  readonly #context: BlockContext;
  /** The number of characters in the tool calls' arguments, which count towards the limit on held text. */
  #argumentsLength = 0;
  /** The part at hand was kept from an earlier attempt, which has emitted its events already. */
  #isRereading = false;
  readonly #repairer: HeldCodeRepairer | undefined;
  /** A block has stayed rejected, so the attempt cannot be delivered, whatever becomes of the code after it. */
  #hasRejection = false;
  /** The open block has a violation, and is being read to its end all the same. */
  #isReadingOn = false;
  /** A rejected block that the rest of the answer could put right. The parts after it wait until that has arrived. */
  #waiting: JudgedBlock | undefined;
  #hasEnded = false;
  /** The end of the text, from the start of the newest block. A slice of `text` itself would copy all of it. */
  #unmentionedText = "";

  constructor(
    private readonly plan: AttemptPlan,
    private readonly holdback: Holdback<unknown>,
    settings: Settings,
  ) {
    const { opening } = plan;
    const emit = settings.onEvent;
    const onEvent: typeof emit = opening && emit ? (event) => this.#isRereading || emit(event) : emit;
    this.#context = {
      settings: { ...settings, onEvent },
      onStatement: (read) => this.#onStatement(read),
      definedNames: new DefinedNames(holdback.earlierBlocks),
      workspace: new Workspace(settings),
    };
    // A retry builds on what the consumer has of earlier attempts.
    this.#context.workspace.mention(holdback.earlierText);
    for (const block of holdback.earlierBlocks) noteShownFile(block, this.#context);
    this.#repairer = plan.inPlace && new HeldCodeRepairer(plan.inPlace, this.#context, holdback);
    this.#numbered = opening ? piecesOf(holdback.earlierBlocks).length : 0;
    const forms = allForms(Object.keys(settings.tools ?? {}));
    this.#finder = new AnswerFinder((segment) => this.#addPart(segment), forms, settings.startsInReasoning);
    if (!opening) return;
    this.text = opening.text.slice(0, opening.released);
    this.#unmentionedText = this.text;
    this.#finder.feed(this.text);
  }

  get status(): ReadingStatus {
    return this.#status;
  }

  get hasStopped(): boolean {
    return this.#status === "stopped-at-block" || this.#status === "stopped-at-call" || this.#status === "started-over";
  }

  // 1. Text arrives, and is held back.

  addText(text: string): void {
    if (this.hasStopped) return;
    const { structured } = this.plan;
    this.text += text;
    this.#unmentionedText += text;
    this.holdback.addText(text);
    this.#checkHeldLength();
    if (structured === undefined && this.#context.settings.mode !== "off") {
      this.#finder.feed(text);
      if (this.#waiting) this.holdback.markArrived(this.text.length);
      return;
    }
    this.holdback.markArrived(this.text.length);
    if (structured !== undefined) this.addCall("", { name: structured, text, form: "output" });
  }

  /** The text breaks off, and any that follows is a new part of the message. */
  addGap(): void {
    if (!this.hasStopped && this.text !== "") this.#finder.pause();
  }

  /** The code in a tool call skips stage 2. It has the same stages from 3 on, and is released with the answer's end. */
  addCall(key: string, part: CallPart): void {
    if (this.hasStopped || this.#context.settings.mode === "off") return;
    if (part.form !== "output") this.#argumentsLength += part.text?.length ?? 0;
    this.#checkHeldLength();
    if (!this.calls) {
      this.#finder.pause();
      this.#context.workspace.mention(this.text);
      this.#parts.push({ type: "calls", end: this.text.length });
      const unjudged =
        this.#parts.slice(this.#nextPart).filter(({ type }) => type === "open").length + (this.#openBlock ? 1 : 0);
      this.calls = new ToolCalls(this.#placeOfBlock(unjudged), this.plan.stop, this.#context, (call, later) =>
        settleCall(call, this.#recourse(later && { text: this.text, parts: [], calls: later })),
      );
    }
    this.calls.add(key, part);
  }

  /** The provider has said why the text ends. */
  finish(cutOff: boolean): void {
    if (!this.hasStopped) this.#status = cutOff ? "cut-off" : "complete";
  }

  /** Takes all that has arrived through the stages below. It returns a promise only if a rule has to wait. */
  judge(): Promise<void> | undefined {
    while (this.#nextPart < this.#parts.length && !this.hasStopped && !this.#waiting) {
      const waiting = this.#onPart(this.#parts[this.#nextPart++] as Part);
      if (waiting) return waiting.then(() => this.judge());
    }
    if (this.#waiting) return undefined;
    // Emptied in this way, the array keeps its storage for the next chunk.
    while (this.#parts.length > 0) this.#parts.pop();
    this.#nextPart = 0;
    if (this.hasStopped || !this.calls) return undefined;
    const waiting = this.calls.judge();
    return waiting ? waiting.then(() => this.#afterCalls()) : void this.#afterCalls();
  }

  /** Judges what is left when the provider has no more to send, such as a block with no closing fence. */
  async end(): Promise<void> {
    const cutOff = this.#status === "cut-off";
    if (!this.hasStopped) this.#finder.end(cutOff);
    this.#hasEnded = true;
    const waiting = this.#waiting;
    this.#waiting = undefined;
    if (waiting) await this.#settle(waiting);
    await this.judge();
    if (!this.hasStopped) await this.calls?.end(cutOff);
  }

  // 2. Blocks: the text is parted into prose, which is released at once, and code blocks.

  #addPart(part: Part): void {
    // A `received` part only says that text has arrived, which matters only if text goes out unjudged.
    if (part.type !== "received" || this.plan.release === "everything") this.#parts.push(part);
  }

  #onPart(part: Part): Promise<void> | undefined {
    const { holdback, plan } = this;
    this.#isRereading = plan.opening !== undefined && "end" in part && part.end <= plan.opening.announced;
    switch (part.type) {
      case "received":
        return void holdback.markArrived(part.end);
      case "prose":
        return void holdback.markSafe(part.end);
      case "calls":
        return void holdback.startCalls(part.end, this.#openBlock !== undefined);
      case "draft":
        this.#drafts ??= new Drafts(this.#context.settings, plan.number, (end) => holdback.markSafe(end));
        return this.#drafts.take(part.segment);
      case "reasoned":
        return void (part.ending !== "closed" && this.#onUnclosedReasoning(part.ending === "reply"));
      case "open":
        if (this.blocks.length >= LIMITS.blocks) throw overLimit("blocks", "The answer");
        this.#mentionTextBefore(part.start);
        this.#openBlock = new BlockReview(part, this.#placeOfBlock(), this.#context);
        this.#isReadingOn = false;
        return void holdback.startBlock();
      case "code":
        return void this.#onLine(this.#openBlock as BlockReview, part);
      case "close":
        if (!this.#startsOverAt(part.end)) return this.#onClose(this.#openBlock as BlockReview, part);
        this.#status = "started-over";
        return undefined;
    }
  }

  #onCodelessCall(end: number): void {
    this.#openBlock = undefined;
    this.holdback.cancelBlock(end);
  }

  #onUnclosedReasoning(isReply: boolean): void {
    for (const block of this.#drafts?.announce(isReply, () => this.#placeOfBlock()) ?? []) {
      this.#onVerdict(block);
      if (this.hasStopped) return;
    }
  }

  // 3. Statements: the language's reader takes a line. For each statement that the line completes, it runs the rules,
  // shows the statement's patterns to the scorer, and calls stage 4.

  #onLine(review: BlockReview, line: Line): void {
    if (line.text.includes(" install ")) this.#context.workspace.mention(line.text);
    review.line(line);
    const { rejections } = review;
    if (review.exempt) this.holdback.markExempt(line.end);
    else if (rejections.length === 0) {
      if (this.plan.releasesStatements()) this.holdback.markSafeStatements(review.endOfSafeStatements);
    } else if (!this.#isReadingOn) {
      const { settings } = this.#context;
      const awaitsImport = rejections.some(({ violation }) => isAboutImport(violation, settings.filename, settings));
      const stopsHere = this.plan.stop === "early" || this.#willResume(rejections, review.place.block, true);
      this.#isReadingOn = awaitsImport || !stopsHere;
      if (this.#isReadingOn) return;
      this.#isRereading = false;
      this.#onVerdict(review.abandon(line.end));
    }
  }

  // 4. Patterns, score and advice. The violations that the rules found in the statement are announced next.

  #onStatement(read: ReadStatement): void {
    const { settings } = this.#context;
    const emit = settings.onEvent;
    const { place, scorer, language, suppressed } = read;
    if (!emit) return;
    const patterns = scorer?.takeIdioms() ?? [];
    const statement = statementEvent(read, patterns);
    emit(statement);
    if (!scorer) return;
    const score = scoreEvent(place, statement.line, scorer);
    emit(score);
    emit(adviceEvent(place, adviceAfter(scorer, language, settings, suppressed, score.confidence)));
  }

  // 5. Verdict and repair: a rejected block gets a second look, a fix or a mend while it is held, if it can.
  // A block that has passed is made to follow the project's conventions.

  #onClose(review: BlockReview, { end, tail }: Part & { type: "close" }): Promise<void> | undefined {
    const { version } = this.#context.workspace;
    const settle = (block: ReviewedBlock | undefined): Promise<void> | undefined => {
      if (!block) return void this.#onCodelessCall(end);
      const mayChange = isRejected(block) || block.pieces.some(departsFromConventions);
      if (!mayChange || tail !== undefined) return void this.#onVerdict(block);
      if (this.#hasEnded || !awaitsRest(block.pieces, this.#context.settings)) return this.#settle({ block, version });
      this.#waiting = { block, version };
      return void this.holdback.markArrived(this.text.length);
    };
    const block = review.close(end, tail);
    return block instanceof Promise ? block.then(settle) : settle(block);
  }

  async #settle(judged: JudgedBlock): Promise<void> {
    this.#isRereading = false;
    const rest = { text: this.text, parts: this.#parts.slice(this.#nextPart), calls: this.calls?.all ?? [] };
    this.#onVerdict(await settleBlock(judged, this.text, this.#recourse(this.#hasEnded ? rest : undefined)));
  }

  #recourse(rest: RestOfAnswer | undefined): Recourse {
    return { context: this.#context, rest, repairer: this.#hasRejection ? undefined : this.#repairer };
  }

  // 6. Release: the holdback lets the block out if it has passed. If not, reading may stop here.

  #onVerdict(block: ReviewedBlock): void {
    const stops =
      isRejected(block) && (this.plan.stop !== "never" || this.#willResume(block.rejections, block.number, false));
    this.#hasRejection ||= isRejected(block);
    this.#openBlock = undefined;
    this.blocks.push(block);
    this.#numbered += block.pieces.length;
    this.#context.definedNames.add(block);
    noteShownFile(block, this.#context);
    this.holdback.endBlock(block);
    if (!stops) return;
    this.#status = "stopped-at-block";
    this.text = this.text.slice(0, block.end);
  }

  /** Whether the block that a resume was to finish ends here only because another fence opens. */
  #startsOverAt(end: number): boolean {
    if (!this.plan.opening?.unfinished || this.blocks.length > 0) return false;
    const isClosed = /(?:```|~~~)\s*$/.test(this.text.slice(0, end));
    return !isClosed && /^[\s>]*(?:```|~~~)/.test(this.text.slice(end));
  }

  #afterCalls(): void {
    if (this.calls?.mustStop) this.#status = "stopped-at-call";
  }

  /** A resume is ruled out once there is a tool call, or once rejected code has been read past. */
  #willResume(rejections: ReviewedBlock["rejections"], block: number, isOpen: boolean): boolean {
    return !this.calls && !this.#hasRejection && this.plan.stopsForResume(rejections, block, isOpen);
  }

  /** The place of the next block, or of the one `skipped` after it. */
  #placeOfBlock(skipped = 0): Place {
    return { attempt: this.plan.number, block: this.#numbered + skipped + 1 };
  }

  /** All since the start of the block before may tell of packages to install. */
  #mentionTextBefore(offset: number): void {
    const length = Math.max(0, this.#unmentionedText.length - (this.text.length - offset));
    this.#context.workspace.mention(this.#unmentionedText.slice(0, length));
    this.#unmentionedText = this.#unmentionedText.slice(length);
  }

  #checkHeldLength(): void {
    const held = this.text.length - this.holdback.released + this.#argumentsLength;
    if (held > LIMITS.heldText) throw overLimit("heldText", "The text that is held back");
  }
}
