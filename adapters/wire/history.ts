import type { Additions, RequestTraits } from "../providers/advice-sender.js";

// Reads and extends a list of messages, which the Chat API, the Messages API and the AI SDK shape alike.

interface Message {
  role: string;
  content?: unknown;
  tool_calls?: readonly unknown[];
}

/** The fields of a content part that tell its kind and pair a call with its result, in any of the APIs. */
interface ContentPart {
  type?: string;
  id?: string;
  tool_use_id?: string;
  toolCallId?: string;
}

/**
 * The assistant's turn before the feedback. Many chat templates and APIs refuse a user's message straight after another,
 * or after a tool's result. The rejected answer itself cannot serve, since it may end in half a tool call, or need the
 * signature of reasoning that was cut short.
 */
export const STAND_IN = "I have drafted my answer, and it is ready to be checked.";

/** Some compatible servers send a list of parts where OpenAI sends a string. */
export function textOf(content: unknown): string {
  if (!Array.isArray(content)) return typeof content === "string" ? content : "";
  return content.map((part) => (part?.type === "text" ? textOf(part.text) : "")).join("");
}

function lastOfAssistant<Own extends Message>(messages: readonly Own[] | undefined): Own | undefined {
  const last: Own | undefined = Array.isArray(messages) ? messages.at(-1) : undefined;
  return last?.role === "assistant" ? last : undefined;
}

function partsOf(message: Message | undefined): ContentPart[] {
  return Array.isArray(message?.content) ? message.content : [];
}

/** Tells how the messages end. A prefix cannot replace a last message that has more than text, such as a paused turn. */
export function endingOf(
  messages: readonly Message[] | undefined,
): Pick<RequestTraits, "prefill" | "takesPrefix" | "takesQuestion"> {
  const last = lastOfAssistant(messages);
  const parts = partsOf(last);
  const other = parts.findLastIndex((part) => part?.type !== "text");
  return {
    prefill: textOf(other < 0 ? last?.content : parts.slice(other + 1)),
    takesPrefix: other < 0,
    takesQuestion: !hasPendingCall(parts) && !last?.tool_calls?.length,
  };
}

/**
 * Adds the feedback and the prefix. The start of the answer, ours or the caller's, stays the last message, and the
 * caller's other messages stay as they are. A mend's question comes after them all, so that nothing starts its answer.
 * `write` makes a message in the API's own shape.
 */
export function withTurns<Own extends Message>(
  messages: Own[],
  { feedback, prefix, mend }: Additions,
  write: (role: "user" | "assistant", text: string) => Own = (role, content) => ({ role, content }) as Own,
): Own[] {
  if (feedback === undefined && !prefix) return messages;
  const last = lastOfAssistant(messages);
  const parts = partsOf(last);
  if (mend) {
    // An empty message is allowed only at the end.
    const isBlank = last && endingOf(messages).takesPrefix && textOf(last.content).trim() === "";
    const history = isBlank ? messages.slice(0, -1) : messages;
    const standIn = history.length > 0 && !lastOfAssistant(history) ? [write("assistant", STAND_IN)] : [];
    return [...history, ...standIn, write("user", feedback ?? "")];
  }
  // Reasoning is signed for the messages before it, so nothing may be put in front of it.
  const isSigned = parts.some((part) => /^(?:thinking|redacted_thinking|reasoning)$/.test(part?.type ?? ""));
  // Nor may anything follow a call that the provider has yet to run. Such a request can only be sampled again.
  if (isSigned && hasPendingCall(parts)) return messages;
  const ownStart = isSigned ? undefined : last;
  const turns = ownStart ? messages.slice(0, -1) : [...messages];
  if (feedback !== undefined) {
    if (turns.length > 0 && !lastOfAssistant(turns)) turns.push(write("assistant", STAND_IN));
    turns.push(write("user", feedback));
  }
  const start = prefix
    ? { ...ownStart, role: "assistant", content: write("assistant", prefix.text).content }
    : ownStart;
  return start ? [...turns, start as Own] : turns;
}

function hasPendingCall(parts: readonly ContentPart[]): boolean {
  const answered = new Set(
    parts.filter(({ type }) => type?.endsWith("result")).map((part) => part.tool_use_id ?? part.toolCallId),
  );
  return parts.some(
    ({ type, id, toolCallId }) => /tool.(?:use|call)$/.test(type ?? "") && !answered.has(id ?? toolCallId),
  );
}

/** A system prompt, as a string or as parts, with more text after it. */
export function appended<Content>(content: Content, text: string): Content {
  if (Array.isArray(content)) return [...content, { type: "text", text }] as Content;
  return (content ? `${content}\n\n${text}` : text) as Content;
}
