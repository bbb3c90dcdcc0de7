import type { ChunkSink } from "../../src/guide/provider.js";
import type { BlockKind } from "../wire/signed-head.js";
import type { Part } from "./types.js";

// What providers say of a part in its `providerMetadata`.

type Described = { type: string; providerMetadata?: Readonly<Record<string, Record<string, unknown>>> };

/** The item of OpenAI's Responses API that the part stands for. */
function itemOf({ providerMetadata }: Described): unknown {
  return Object.values(providerMetadata ?? {}).find((fields) => fields?.itemId)?.itemId;
}

/** Claude's summary of the conversation comes as text, and is no part of the answer. */
export function isCompaction({ providerMetadata }: Described): boolean {
  return providerMetadata?.anthropic?.type === "compaction";
}

/** Tells the kind of a part of a result, or of the part of a stream that stands for one. */
export function kindOf(part: { type: string; providerExecuted?: boolean }): BlockKind {
  if (part.type.startsWith("reasoning")) return "thinking";
  return part.type.startsWith("text") || (part.type === "tool-call" && !part.providerExecuted) ? "answer" : "other";
}

/** A retry's reasoning gives way to the first attempt's `head`, and so does a second result for one call. */
export function isSuperseded(part: { type: string; toolCallId?: string }, head: readonly (typeof part)[]): boolean {
  if (kindOf(part) === "thinking") return true;
  return (
    part.type === "tool-result" && head.some((one) => one.type === part.type && one.toolCallId === part.toolCallId)
  );
}

/** Makes a function for one attempt's parts, which tells the sink where one message of the answer ends and another may start. */
export function gapFinder(): (part: Described, sink: ChunkSink) => void {
  let message: unknown;
  return (part, sink) => {
    if (part.type === "tool-call" || part.type === "tool-result") sink.gap();
    if (part.type !== "text" && part.type !== "text-start") return;
    if (itemOf(part) !== message) sink.gap();
    message = itemOf(part);
  };
}

/**
 * The AI SDK sends a stored item back by its id alone. In an answer joined from several attempts, an id stands for
 * other text, or for a response that was aborted, and in a rewritten one it stands for the old text. So the ids are
 * dropped, all of them, since stored reasoning is refused without the item after it. A part's end has the last word on
 * its metadata, and so waits for the finish.
 */
export function itemIdFilter(): (parts: readonly Part[], answer: "spliced" | "rewritten" | "untouched") => Part[] {
  const stored = new Set<string>();
  const ends: Part[] = [];
  return (parts, answer) =>
    parts.flatMap((part): Part[] => {
      const bare = (one: Part): Part => {
        if (answer === "untouched") return one;
        return {
          ...one,
          providerMetadata: answer === "spliced" ? {} : (withoutItemId(one as Described).providerMetadata ?? {}),
        } as Part;
      };
      if (part.type === "finish") return [...ends.splice(0).map(bare), part];
      if ((part.type === "text-start" || part.type === "reasoning-start") && itemOf(part)) stored.add(part.id);
      if ((part.type === "text-end" || part.type === "reasoning-end") && (stored.has(part.id) || itemOf(part))) {
        ends.push(part);
        return [];
      }
      return [part.type === "tool-call" && !part.providerExecuted && hasItemId(part) ? bare(part) : part];
    });
}

/** A field that is an item's id, or describes a stored item, as the wrapper of parallel calls does with its old input. */
function namesItem([name, value]: [string, unknown]): boolean {
  return name === "itemId" || Boolean(Object(value).itemId);
}

function hasItemId({ providerMetadata }: Described): boolean {
  return Object.values(providerMetadata ?? {}).some((fields) => Object.entries(fields ?? {}).some(namesItem));
}

/** Keeps the rest of the metadata, such as a message's phase or encrypted reasoning. */
export function withoutItemId<Own extends Described>(part: Own): Own {
  if (!hasItemId(part)) return part;
  const kept = Object.entries(part.providerMetadata ?? {}).map(([provider, fields]) => [
    provider,
    Object.fromEntries(Object.entries(fields ?? {}).filter((field) => !namesItem(field))),
  ]);
  return { ...part, providerMetadata: Object.fromEntries(kept) };
}

/** Drops the log probabilities from a part's or a result's metadata, because they spell out the original text. */
export function withoutLogprobs<Holder extends object>(holder: Holder): Holder {
  const entries = Object.entries((holder as Partial<Described>).providerMetadata ?? {});
  if (!entries.some(([, fields]) => fields?.logprobs)) return holder;
  const kept = entries.map(([provider, fields]) => {
    const { logprobs: _logprobs, ...others } = fields ?? {};
    return [provider, others];
  });
  return { ...holder, providerMetadata: Object.fromEntries(kept) };
}
