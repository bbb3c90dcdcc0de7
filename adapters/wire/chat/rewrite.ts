import type { ChatCompletion, ChatCompletionChunk } from "openai/resources/chat/completions";
import type { ChangeText } from "../../../src/guide/provider.js";
import { textOf } from "../history.js";

/** Gives the chunk itself if no text changes. */
export function rewriteChunk(chunk: ChatCompletionChunk, change: ChangeText): ChatCompletionChunk {
  const choices = (chunk.choices ?? []).map((choice) => {
    const content = choice.delta?.content;
    if (!content) return choice;
    const changed = changeContent(content, (text) => change(text, choice.index ?? 0));
    return changed === content ? choice : withoutLogprobs({ ...choice, delta: { ...choice.delta, content: changed } });
  });
  return choices.some((choice, at) => choice !== chunk.choices[at]) ? { ...chunk, choices } : chunk;
}

/** A whole completion is changed in place, to keep hidden fields such as an SDK's `_request_id`. */
export function rewriteCompletion(completion: ChatCompletion, change: ChangeText): ChatCompletion {
  for (const [at, choice] of (completion?.choices ?? []).entries()) {
    const content = changeContent(choice.message?.content, (text) => change(text, at));
    if (content !== choice.message?.content)
      completion.choices[at] = withoutLogprobs({ ...choice, message: { ...choice.message, content } });
  }
  return completion;
}

/** Log probabilities spell out the tokens that they describe. */
export function withoutLogprobs<Choice extends { logprobs?: unknown }>(choice: Choice): Choice {
  return choice.logprobs ? { ...choice, logprobs: null } : choice;
}

/** In a list of parts, the first text part takes all the new text, and parts of other kinds stay. */
function changeContent<Content>(content: Content, change: (text: string) => string): Content | string {
  const before = textOf(content);
  const text = change(before);
  if (text === before) return content;
  if (!Array.isArray(content)) return text;
  const first = content.findIndex((part) => part?.type === "text");
  if (first < 0) return [...content, { type: "text", text }] as Content;
  return content.flatMap((part, at) =>
    at === first ? [{ ...part, text }] : part?.type === "text" ? [] : [part],
  ) as Content;
}
