import type { ChunkSink } from "../../src/guide/provider.js";
import { LIMITS } from "../../src/limits.js";
import { openingFence } from "../../src/stream/fence.js";
import type { ReplyHandler } from "./format.js";
import { readAhead } from "./read-ahead.js";

// A request may end with the caller's own start of the answer. One provider goes on from it, another repeats it first,
// and a third ignores it and starts afresh. The first lines of the reply tell which has happened.

/** A reply that has shown no fence after this many characters is taken to go on from the prefill. */
const LONGEST_INTRODUCTION = 4000;
/** A sentence starts with a capital or a letter of a script that has none, perhaps inside Markdown's markup. */
const SENTENCE_START = /^(?:#{1,6} |\*\*|[-*] |\d+\. )?[\p{Lu}\p{Lo}]/u;
/** It starts with two words, ends in punctuation, and assigns nothing. */
const WHOLE_SENTENCE = /^[^\s(]+ [^\s(]+ [^={}"]*[.:!]\s*$/;
/** A call, an assignment, a brace or a long string. */
const CODE_SIGN = /[\w\])]\(|[={}]|"""|'''/;

/**
 * Gives the text that is to be judged before the reply, which is empty if the reply stands alone, and the reply's
 * chunks from the first. `read` must be of a handler that serves nothing else. `isContinued` tells that the provider is
 * known to go on from the prefill.
 */
export async function placePrefill<Chunk>(
  prefill: string,
  isContinued: boolean,
  source: AsyncIterable<Chunk> | Chunk[],
  read: ReplyHandler<Chunk>["read"],
): Promise<{ prefill: string; chunks: AsyncIterable<Chunk> | Chunk[] }> {
  const { closedEnd, isOpen } = fencesOf(prefill);
  let reply = "";
  let hasEnded = false;
  let chunksRead = 0;
  const end = (): void => {
    hasEnded = true;
  };
  const sink: ChunkSink = {
    text(text, choice = 0) {
      if (choice === 0) reply += text;
    },
    gap() {},
    hold() {},
    call: end,
    finish: (_, choice = 0) => choice === 0 && end(),
  };
  const standsAlone = (): boolean | undefined => {
    if (reply.startsWith(prefill)) return true;
    if (!hasEnded && prefill.startsWith(reply)) return undefined;
    return isOpen && startsAfresh(reply, hasEnded, isContinued);
  };
  const { chunks } = await readAhead(source, (chunk) => {
    try {
      read(chunk, sink);
    } catch {
      // The chunk says that the request has failed. It will say so again when it is judged.
      return true;
    }
    return ++chunksRead >= LIMITS.heldChunks || standsAlone() !== undefined;
  });
  end();
  // Where a last message may be mere history, the blocks that it has closed are no part of this answer.
  return { chunks, prefill: standsAlone() ? "" : prefill.slice(isContinued ? 0 : closedEnd) };
}

/** Finds where the last closed fence ends, and whether another is open after it. */
function fencesOf(text: string): { closedEnd: number; isOpen: boolean } {
  let marker: string | undefined;
  let closedEnd = 0;
  let end = 0;
  for (const line of text.split("\n")) {
    end += line.length + 1;
    const bare = line.trim();
    if (marker === undefined) marker = openingFence(line.trimEnd())?.marker;
    else if (bare.startsWith(marker) && /^(?:`+|~+)$/.test(bare)) [marker, closedEnd] = [undefined, end];
  }
  return { closedEnd, isOpen: marker !== undefined };
}

/**
 * Tells whether a reply to an open fence is a new answer: it has a fence of its own, with at most an introduction
 * before it, or it is all prose. It gives nothing until more text has come. Any doubt counts as going on, so that code
 * is never taken for prose.
 */
function startsAfresh(reply: string, hasEnded: boolean, isContinued: boolean): boolean | undefined {
  const lines = reply.slice(0, LONGEST_INTRODUCTION).split("\n");
  const isOver = hasEnded && reply.length < LONGEST_INTRODUCTION;
  if (!isOver) lines.pop();
  let hasProse = false;
  let hasCodeSign = false;
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    const fence = openingFence(line.trimEnd());
    const words = line.replace(/`[^`]*`/g, "");
    if (fence && CODE_SIGN.test(line.slice(0, fence.column))) return false;
    if (fence?.label || fence?.filename) return true;
    if (fence) {
      // A bare fence may close the prefill's block. It opens one if the next fence is bare too, or after an introduction.
      if (isContinued || hasProse) return hasProse && !hasCodeSign;
      const next = lines
        .slice(index + 1)
        .map((later) => openingFence(later.trimEnd()))
        .find(Boolean);
      if (next) return next.label === "";
      break;
    }
    const isSentence = SENTENCE_START.test(line);
    const looksLikeCode = CODE_SIGN.test(words);
    // A whole sentence may name a call, as in "Here is parse(text):".
    const isProse = looksLikeCode ? isSentence && WHOLE_SENTENCE.test(words) : isSentence || hasProse;
    if (isContinued || !isProse) return false;
    hasProse = true;
    hasCodeSign ||= looksLikeCode;
  }
  if (isOver) return hasProse && !hasCodeSign;
  return reply.length < LONGEST_INTRODUCTION ? undefined : false;
}
