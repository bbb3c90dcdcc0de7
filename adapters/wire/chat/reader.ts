import type { ChatCompletion, ChatCompletionChunk } from "openai/resources/chat/completions";
import type { CallPart, ChunkSink } from "../../../src/guide/provider.js";
import { isCutOff } from "../finish-reasons.js";
import { textOf } from "../history.js";

/** The key of the one call that a stream's legacy `function_call` can be. */
export const LEGACY_KEY = "function";

export interface Call {
  index?: number;
  id?: string;
  function?: { name?: string; arguments?: unknown };
  custom?: { name?: string; input?: string };
}

export function partOf({ function: called, custom }: Call): CallPart {
  if (custom) return { name: custom.name, text: custom.input, form: "text" };
  // Some servers send the arguments parsed.
  const given = called?.arguments ?? "";
  return { name: called?.name, text: typeof given === "string" ? given : JSON.stringify(given) };
}

function finish(reason: string, choice: number, sink: ChunkSink): void {
  if (reason !== "error") sink.finish(isCutOff(reason), choice);
}

/** Makes the reader of one attempt's chunks. It notes in `keys` the key of each piece of a call, for rewriting. */
export function chunkReader(
  keys = new WeakMap<object, string>(),
): (chunk: ChatCompletionChunk, sink: ChunkSink) => void {
  /** The newest call of each choice, and of each index in it. */
  const newest = new Map<string, string>();
  // Indexes can be missing or all 0, so a new id starts a call; without one the index decides, and else the latest call.
  const keyOf = (call: Call, choice: number): string => {
    const { id, index } = call;
    const slot = `${choice} ${index ?? ""}`;
    const key = id ? `${slot} ${id}` : (newest.get(slot) ?? slot);
    newest.set(slot, key).set(`${choice} `, key);
    keys.set(call, key);
    return key;
  };
  return (chunk, sink) => {
    // Azure sends choices with no delta, and a ping has no choices.
    for (const { delta, finish_reason: reason, index } of chunk.choices ?? []) {
      const choice = index ?? 0;
      if (delta?.content) sink.text(textOf(delta.content), choice);
      for (const call of delta?.tool_calls ?? []) sink.call(keyOf(call, choice), partOf(call), choice);
      if (delta?.function_call) sink.call(LEGACY_KEY, partOf({ function: delta.function_call }), choice);
      if (reason) finish(reason, choice, sink);
    }
  };
}

export function readCompletion(completion: ChatCompletion, sink: ChunkSink): void {
  for (const [choice, { message, finish_reason: reason }] of (completion?.choices ?? []).entries()) {
    sink.text(textOf(message?.content), choice);
    const calls: Call[] = [
      ...(message?.tool_calls ?? []),
      ...(message?.function_call ? [{ function: message.function_call }] : []),
    ];
    for (const [index, call] of calls.entries()) sink.call(String(index), partOf(call), choice);
    finish(reason, choice, sink);
  }
}
