import type { CodeChange, Editing } from "../../../languages/editing.js";
import { splitLines } from "../../../languages/source.js";
import { BlockFinder } from "../../../stream/blocks.js";
import type { Question } from "./questions.js";
import { deletionOf, isWholeCode, replacementsFrom } from "./replacement.js";

/** What a reply to a question holds. */
export interface ReplyContent {
  /** The lines of each code block. A reply that is bare code counts as one block. */
  blocks: string[][];
  /** The reply's text outside its fences, without any reasoning. */
  prose: string;
}

const REASONING = /^\s*(?:<(think|thinking)>[\s\S]*?<\/\1>|\[THINK\][\s\S]*?\[\/THINK\])/;
const BARE_CODE =
  /^\s*(?:[\w$.[\]]+\s*(?:\(|[-+*/]?=[^=])|(?:return|raise|throw|pass|const|let|def|async|await|import|except|if|for)\b)/;
/** A docstring's summary is one line, and a model that writes more than this has not answered the question. */
const LONGEST_SENTENCE = 300;

export function readReply(written: string): ReplyContent {
  const text = written.replace(REASONING, "");
  // A model may write as if its fence were open already, and only close it.
  const [start = "", ...afterFences] = text.split(/^```/m);
  if (afterFences.length === 1 && /^\s*(?:\n|$)/.test(afterFences[0] as string) && BARE_CODE.test(start)) {
    return { blocks: [splitLines(start)], prose: "" };
  }
  const found: { lines: string[]; isFenced: boolean; start: number; end: number }[] = [];
  const finder = new BlockFinder((segment) => {
    const open = found.at(-1);
    if (segment.type === "open")
      found.push({ lines: [], isFenced: segment.marker !== "", start: segment.start, end: 0 });
    else if (segment.type === "code") open?.lines.push(segment.text);
    else if (segment.type === "close" && open) open.end = segment.end;
  });
  finder.feed(text);
  finder.end(false);
  const fenced = found.filter(({ isFenced }) => isFenced);
  const bare = /^\s*`([^`]+)`\s*$/.exec(text)?.[1] ?? text.replace(/^\s*\n/, "").trimEnd();
  if (fenced.length === 0 && BARE_CODE.test(bare)) return { blocks: [splitLines(bare)], prose: "" };
  const blocks = fenced.length > 0 ? fenced : found;
  const prose = [...blocks, undefined].map((block, at) => text.slice(blocks[at - 1]?.end ?? 0, block?.start));
  return { blocks: blocks.map(({ lines }) => lines), prose: prose.join("") };
}

/** Whether the model has written the whole block again, or a whole answer, in place of what it was asked for. */
export function isWholeReply({ blocks }: ReplyContent, question: Question, code: string, editing: Editing): boolean {
  return blocks.some((lines) => isWholeCode(lines, question, code, editing));
}

/** The changes that a reply could mean as its answer to a question, the likeliest first. */
export function changesFrom(content: ReplyContent, question: Question, code: string, editing: Editing): CodeChange[] {
  const { blocks, prose } = content;
  const line = question.violations[0]?.line ?? question.first;
  if (question.mayDelete && blocks.length === 1 && blocks[0]?.join("").trim() === "")
    return [deletionOf(question, code)];
  if (question.reply === "statement") return replacementsFrom(blocks, question, code, editing);
  if (question.reply === "annotations") {
    return [...blocks, splitLines(prose.replaceAll("`", "\n"))].flatMap((lines) => {
      // Asked for a signature alone, small models often leave out its keyword.
      const text = lines.map((one) => one.replace(/^\s*(?=\w+\(.*\)\s*->)/, "def ")).join("\n");
      return editing.withAnnotations?.(code, line, text) ?? [];
    });
  }
  const written =
    blocks.length === 0 ? [prose] : blocks.map((lines) => docstringIn(lines.join("\n"), code, line, editing));
  return written.flatMap((text) => {
    const sentence = text && firstSentence(text);
    return (sentence && editing.withDocstring?.(code, line, sentence)) || [];
  });
}

function docstringIn(block: string, code: string, line: number, editing: Editing): string | undefined {
  return /^\s*("""|''')([\s\S]*?)\1\s*$/.exec(block)?.[2] ?? editing.docstringFrom?.(code, line, block);
}

/** It gives nothing for a reply that declines, or that only leads up to something else. */
function firstSentence(text: string): string | undefined {
  const paragraph = text.replace(/^[\s"']+/, "").split(/\n\s*\n/, 1)[0] ?? "";
  const spaced = paragraph.replace(/\s+/g, " ").trim();
  const line = /^\s*["']/.test(text) ? spaced.replace(/[\s"']+$/, "") : spaced;
  const sentence = /^.*?(?<!\b(?:e\.g|i\.e|vs))[.!](?= |$)/.exec(line)?.[0] ?? line;
  const isSummary =
    /\p{L}{2}/u.test(sentence) && sentence.length <= LONGEST_SENTENCE && !/^(?:I|Sorry|Sure|Done)\b|:$/.test(sentence);
  return isSummary ? sentence.replace(/(?<=[\p{L}\p{N}`)])$/u, ".") : undefined;
}
