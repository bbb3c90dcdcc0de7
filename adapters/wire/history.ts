import type { Additions } from "../providers/advice-sender.js";

// Reads and extends a list of messages, which the Chat API, the Messages API and the AI SDK shape alike.

interface Message {
  role: string;
  content?: unknown;
}

/** Some compatible servers send a list of parts where OpenAI sends a string. */
export function textOf(content: unknown): string {
  if (!Array.isArray(content)) return typeof content === "string" ? content : "";
  return content.map((part) => (part?.type === "text" ? textOf(part.text) : "")).join("");
}

export function endsWithAssistant(messages: readonly Message[] | undefined): boolean {
  return Array.isArray(messages) && messages.at(-1)?.role === "assistant";
}

/**
 * The text of the last message if it is the assistant's, and else an empty string. It gives nothing for a turn that
 * was paused in a tool call, because a prefix would replace that message's other parts.
 */
export function prefillOf(messages: readonly Message[] | undefined): string | undefined {
  const content = endsWithAssistant(messages) ? messages?.at(-1)?.content : "";
  return Array.isArray(content) && content.some((part) => part?.type !== "text") ? undefined : textOf(content);
}

/** Adds the feedback and the prefix. The start of the answer, ours or the caller's, stays the last message. */
export function withTurns<Own extends Message>(messages: Own[], { feedback, prefix, prefilled }: Additions): Own[] {
  if (feedback === undefined && !prefix) return messages;
  const start = prefix && {
    role: "assistant",
    content: prefix.text,
    ...(prefix.continuation === "deepseek" && { prefix: true }),
  };
  return [
    ...(prefilled ? messages.slice(0, -1) : messages),
    ...(feedback === undefined ? [] : [{ role: "user", content: feedback }]),
    ...(start ? [start] : prefilled ? messages.slice(-1) : []),
  ] as Own[];
}

/** A system prompt, as a string or as parts, with more text after it. */
export function appended<Content>(content: Content, text: string): Content {
  if (Array.isArray(content)) return [...content, { type: "text", text }] as Content;
  return (content ? `${content}\n\n${text}` : text) as Content;
}
