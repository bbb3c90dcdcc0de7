import type { ChatCompletion, ChatCompletionChunk } from "openai/resources/chat/completions";
import type { ChangeCall, ChangeText } from "../../../src/guide/provider.js";
import { textOf } from "../history.js";
import { type Call, LEGACY_KEY, partOf } from "./reader.js";

/** What the model said, which a streamed delta and a whole message hold in the same fields. */
interface Said {
  tool_calls?: Call[] | null;
  function_call?: Call["function"] | null;
}

/** Gives the chunk itself if nothing changes. `keys` has the key that the reader gave to each piece of a call. */
export function rewriteChunk(
  chunk: ChatCompletionChunk,
  change: ChangeText,
  changeCall: ChangeCall,
  keys: WeakMap<object, string>,
): ChatCompletionChunk {
  const choices = (chunk.choices ?? []).map((choice) => {
    const index = choice.index ?? 0;
    let { delta } = choice;
    const content = delta?.content && changeContent(delta.content, (text) => change(text, index));
    if (content !== delta?.content) delta = { ...delta, content };
    delta = changeCalls(delta, (call) => changeArguments(call, keys.get(call) ?? LEGACY_KEY, index, changeCall));
    return delta === choice.delta ? choice : withoutLogprobs({ ...choice, delta });
  });
  return choices.some((choice, at) => choice !== chunk.choices[at]) ? { ...chunk, choices } : chunk;
}

/** A whole completion is changed in place, to keep hidden fields such as an SDK's `_request_id`. */
export function rewriteCompletion(
  completion: ChatCompletion,
  change: ChangeText,
  changeCall: ChangeCall,
): ChatCompletion {
  for (const [at, choice] of (completion?.choices ?? []).entries()) {
    let { message } = choice;
    const content = changeContent(message?.content, (text) => change(text, at));
    if (content !== message?.content) message = { ...message, content };
    let calls = 0;
    message = changeCalls(message, (call) => changeArguments(call, String(calls++), at, changeCall));
    if (message !== choice.message) completion.choices[at] = withoutLogprobs({ ...choice, message });
  }
  return completion;
}

/** Gives `said` itself if no call changes. */
function changeCalls<Own extends Said>(said: Own, change: (call: Call) => Call): Own {
  const calls = said?.tool_calls?.map(change);
  const legacy = said?.function_call && change({ function: said.function_call }).function;
  const changed = calls?.some((call, at) => call !== said.tool_calls?.[at]) ? { ...said, tool_calls: calls } : said;
  return legacy === said?.function_call ? changed : { ...changed, function_call: legacy };
}

function changeArguments(call: Call, key: string, choice: number, changeCall: ChangeCall): Call {
  const part = partOf(call);
  const text = part.text === undefined ? undefined : changeCall(key, part, choice);
  if (text === undefined || text === part.text) return call;
  if (call.custom) return { ...call, custom: { ...call.custom, input: text } };
  const wasParsed = typeof (call.function?.arguments ?? "") !== "string";
  return { ...call, function: { ...call.function, arguments: wasParsed ? JSON.parse(text) : text } };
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
