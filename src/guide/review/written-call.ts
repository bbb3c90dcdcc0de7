import { uncheckedVerdict } from "../../gate/check-code.js";
import { languageOfLines } from "../../languages/index.js";
import { splitLines } from "../../languages/source.js";
import { readTextCalls } from "../../tools/text-calls/index.js";
import type { TextCall } from "../../tools/text-calls/text-call.js";
import type { PiecesContext } from "./block-context.js";
import { announce, type ReviewedCode } from "./reviewed-code.js";
import { CallReview } from "./tool-call.js";

const NAMES_CODE = /\b(?:contents?|code|diff|patch|command|cmd|file_text|new_?str(?:ing)?)\\?["'>=]/i;

/** Judges the tool calls in a block of text as real calls are judged. It gives nothing if they hold no code. */
export async function reviewWrittenCalls(
  text: string,
  cutOff: boolean,
  context: PiecesContext,
): Promise<ReviewedCode[]> {
  const { settings } = context;
  const { calls, unread } = readTextCalls(text, cutOff);
  const reviewed: ReviewedCode[] = [];
  for (const call of calls) {
    const pieces = await reviewCall(call, cutOff && call === calls.at(-1), context);
    const isLeftAlone = settings.tools?.[call.name] === false;
    // The values of tags are a part of the text that a reader sees, so a fence in one is judged like any other.
    const hasFence = pieces.length === 0 && !isLeftAlone && /^\s*</.test(text);
    reviewed.push(...(hasFence ? await reviewFencesIn(call.name, call.arguments, context) : pieces));
  }
  reviewed.push(...(await reviewFencesIn(calls.at(-1)?.name ?? "text", unread, context)));
  if (NAMES_CODE.test(unread) || languageOfLines(splitLines(unread))) {
    const verdict = uncheckedVerdict(settings.policy, undefined, cutOff ? "cut-off" : "partial");
    reviewed.push(announce({ code: unread.trim(), language: "", verdict }, context.nextPlace(), settings));
  }
  return reviewed;
}

function reviewCall(call: TextCall, cutOff: boolean, context: PiecesContext): Promise<ReviewedCode[]> {
  const review = new CallReview({ ...context, stopsEarly: false });
  const json = JSON.stringify(call.arguments);
  const isText = typeof call.arguments === "string";
  // Without its last brackets, the call is read as a real one that was cut off.
  const unfinished = (): string => json.replace(/"?[\]}]{1,8}$/, "");
  const text = isText ? (call.arguments as string) : cutOff ? unfinished() : json;
  review.add({ name: call.name, text, ...(isText && { form: "text" }) });
  return review.judge(cutOff);
}

async function reviewFencesIn(name: string, value: unknown, context: PiecesContext): Promise<ReviewedCode[]> {
  const text = JSON.stringify([value]);
  if (!/```|~~~/.test(text)) return [];
  const review = new CallReview({ ...context, stopsEarly: false });
  review.add({ name, text, form: "output" });
  return review.judge(false);
}
