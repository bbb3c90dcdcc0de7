import { departureOf } from "../../../gate/departure-notes.js";
import type { Editing } from "../../../languages/editing.js";
import { splitLines } from "../../../languages/source.js";
import { looksLikePatch } from "../../../tools/patches.js";
import type { ReviewedCode } from "../../review/reviewed-code.js";
import type { ChangeSet } from "../change-set.js";
import type { Subject } from "../revision.js";
import type { Asker, MendReply } from "./asker.js";
import type { Question } from "./questions.js";
import { changesFrom, isWholeReply, type ReplyContent, readReply } from "./reply.js";
import { writeQuestion } from "./wording.js";

/** A question that has been refused this often is not asked again. */
const MOST_ASKS = 2;
/** A reply that has answered a narrow question may run on for this many characters before it is cut short. */
const LONGEST_AFTERWORD = 100;
/** Each look at a reply reads all of it, so one that is longer than this is simply read to its end. */
const LONGEST_SEARCHED = 10_000;

/** Asks the model about the rejected code of one block or call, and remembers what it has asked. */
export class Mender {
  /** For each question, why each reply to it was refused. */
  readonly #objections = new Map<string, string[]>();
  #hasHadReply = false;

  constructor(private readonly asker: Asker) {}

  /** Whether these questions are still worth asking. One that is not would leave the code rejected anyway. */
  mayAsk(questions: readonly Question[]): boolean {
    return questions.length > 0 && this.stillWorthAsking(questions).length === questions.length;
  }

  /** Those that have not been refused too often, as far as there are requests left. */
  stillWorthAsking(questions: readonly Question[]): Question[] {
    const isOpen = (question: Question): boolean => (this.#objections.get(keyOf(question))?.length ?? 0) < MOST_ASKS;
    return questions.filter(isOpen).slice(0, this.asker.requestsLeft);
  }

  /**
   * Asks, and adds to `changes` the answers that the gate accepts. The first question goes alone, since its reply may
   * be a whole new answer. After that, all go at once.
   */
  async mend(changes: ChangeSet, questions: readonly Question[]): Promise<void> {
    const { original, target } = changes;
    const asked = this.#hasHadReply && !this.asker.isOneAtATime ? questions : questions.slice(0, 1);
    this.#hasHadReply = true;
    const rejected = target.base.reviewed[target.index] as ReviewedCode;
    const runsOn = (text: string, question: Question): boolean =>
      hasRunOn(text, question, questions.length === 1, changes);
    const replies = await Promise.all(
      asked.map((question) => {
        const message = writeQuestion(
          original,
          question,
          target.editing,
          this.#objections.get(keyOf(question))?.at(-1),
        );
        const about = question.reply === "statement" ? rejected : undefined;
        return this.asker.ask(
          message,
          about,
          (text) => runsOn(text, question) || hasWholeBlock(text, question, changes),
        );
      }),
    );
    for (const [index, reply] of replies.entries()) {
      const question = asked[index] as Question;
      if (reply && !this.asker.retry) await this.#use(reply, question, questions, changes);
      if (!reply || reply === this.asker.retry) continue;
      // Usage comes last, so a reply is read to its end unless that would waste tokens.
      if (runsOn(reply.text, question)) reply.controller.abort();
      else await reply.readRest();
    }
  }

  async #use(reply: MendReply, question: Question, all: readonly Question[], changes: ChangeSet): Promise<void> {
    const { original, target } = changes;
    const { subject, editing } = target;
    const isOtherForm = reply.hasCalls || isInOwnForm(reply.text, subject);
    // Code that the token limit cut short may still parse, so none of it is used.
    const content = readReply(isOtherForm || (reply.cutOff && question.reply === "statement") ? "" : reply.text);
    const isWhole = isWholeReply(content, question, original.code, editing);
    const acceptedBefore = changes.accepted.length;
    let objection = await this.#take(content, question, changes);
    if (isWhole) for (const other of all) if (other !== question) await this.#take(content, other, changes);
    if (objection === undefined) return;

    const hasNoCode = content.blocks.length === 0 && question.reply === "statement";
    // In reply to a narrow question, small models often repeat the code, which would only be rejected again.
    const isNewBlock = isWhole && (question.reply === "statement" || !isEcho(content, original.code, editing));
    // A reply that ran into the token limit is no answer, however it is read.
    const isAnswer = !reply.cutOff && (isOtherForm || (subject.form === "block" && (isNewBlock || hasNoCode)));
    if (isAnswer && changes.accepted.length === acceptedBefore && this.asker.takeAsRetry(reply)) return;
    // With no retry to be had, a whole block can still take the place of all that has not gone out.
    if (isWhole && subject.released > 0) objection = await this.#takeWhole(content, all, changes);
    if (objection) this.#objections.set(keyOf(question), [...(this.#objections.get(keyOf(question)) ?? []), objection]);
  }

  /** Returns why the reply gives no answer to the question that the gate accepts, or nothing if it gives one. */
  async #take(content: ReplyContent, question: Question, changes: ChangeSet): Promise<string | undefined> {
    const { violations } = question;
    if (changes.accepted.some((one) => one.violations === violations)) return undefined;
    let first: string | undefined;
    const candidates = changesFrom(content, question, changes.original.code, changes.target.editing);
    for (const change of changes.bestFirst(candidates)) {
      // Another answer has changed these lines. If the question still stands, the next round asks it afresh.
      if (changes.collidesWith(change)) return undefined;
      const objection = await changes.propose({ step: "mend", violations, change });
      if (objection === undefined) return undefined;
      first ??= objection;
    }
    return first ?? "it did not hold what was asked for";
  }

  async #takeWhole(
    { blocks }: ReplyContent,
    all: readonly Question[],
    changes: ChangeSet,
  ): Promise<string | undefined> {
    if (changes.accepted.length > 0) return undefined;
    const end = splitLines(changes.original.code).join("\n").length;
    const change = { edits: [{ start: 0, end, text: (blocks[0] ?? []).join("\n") }] };
    return changes.propose({ step: "mend", violations: all.flatMap(({ violations }) => violations), change });
  }
}

/** Whether a reply starts a function with the very line that the code has. */
function isEcho({ blocks }: ReplyContent, code: string, editing: Editing): boolean {
  const headers = splitLines(code).filter(editing.isDefinition);
  return blocks.some((lines) => headers.some((header) => lines.includes(header)));
}

function keyOf({ reply, violations }: Question): string {
  return JSON.stringify([
    reply,
    violations.map((one) => (reply === "statement" || departureOf(one) ? one.source.trim() : one.message)),
  ]);
}

/** Whether a reply is written as the answer itself was: as structured output, as an edit, or as a call in text. */
function isInOwnForm(text: string, { form }: Subject): boolean {
  if (form === "output") return /^\s*[{[]/.test(text) && /[}\]]\s*$/.test(text);
  return (
    form === "block" && (looksLikePatch(text) || /<\/(?:function|invoke|tool_call|content)>|"arguments"\s*:/.test(text))
  );
}

/**
 * Whether a reply has answered a narrow question and runs on, as small models do. A whole block is read to its end if
 * it may answer other questions too.
 */
function hasRunOn(text: string, question: Question, isOnlyQuestion: boolean, { original, target }: ChangeSet): boolean {
  if (question.reply === "statement" || !/[.\n]\s?$/.test(text) || text.length > LONGEST_SEARCHED) return false;
  const start = text.slice(0, -LONGEST_AFTERWORD);
  const content = readReply(start);
  if (/^\s*(?:<think|\[THINK)/.test(content.prose)) return false;
  const isInFence = text.split("```").length % 2 === 0;
  if (!isOnlyQuestion && (isInFence || isWholeReply(readReply(text), question, original.code, target.editing)))
    return false;
  return changesFrom(content, question, original.code, target.editing).length > 0;
}

/** Whether the reply has just closed a block that is all of the code. If it becomes a retry, the rest of it can flow. */
function hasWholeBlock(text: string, question: Question, { original, target }: ChangeSet): boolean {
  if (!text.slice(-40).includes("```\n") || /^\s*(?:<think|\[THINK)/.test(text)) return false;
  const { code } = original;
  // If the question is about all of the code, any block looks whole, and only the end of the reply tells.
  const isAboutAll = question.last - question.first + 1 >= splitLines(code).filter((line) => line.trim()).length;
  return (
    !isAboutAll && text.split("```").length % 2 === 1 && isWholeReply(readReply(text), question, code, target.editing)
  );
}
