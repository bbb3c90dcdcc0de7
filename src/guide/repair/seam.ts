import { type Exchange, peek } from "../provider.js";
import type { Resumption } from "./resumption.js";

/**
 * Yields the chunks of a reply that continues a prefix, so that no character is lost or doubled where the two meet.
 * What the reply repeats of the prefix, all of it or its last block, is cut. The end of the prefix that the consumer
 * has yet to get is put in front.
 */
export async function* acrossSeam<Chunk>(
  exchange: Exchange<Chunk>,
  resumption: Resumption,
): AsyncGenerator<Chunk, void> {
  const { sent = "", trimmed = "" } = exchange.seam ?? {};
  const { keptBlock, unfinished } = resumption;
  const lead = resumption.text.slice(resumption.released);
  const repeats = unfinished ? [sent, keptBlock.slice(0, keptBlock.length - trimmed.length)] : [sent];
  const held: { chunk: Chunk; length: number }[] = [];
  let text = "";
  let joined = false;

  function* join(): Generator<Chunk> {
    joined = true;
    let repeated = repeats.find((repeat) => text.startsWith(repeat))?.length ?? 0;
    for (const character of trimmed) {
      if (text[repeated] !== character) break;
      repeated++;
    }
    let owed = lead;
    for (const { chunk, length } of held) {
      const kept = repeated > 0 && length > 0 ? exchange.slice(chunk, Math.min(repeated, length), length) : chunk;
      repeated -= length;
      const led = owed ? exchange.lead(owed, kept) : undefined;
      if (led) owed = "";
      yield* led ?? [kept];
    }
  }

  for await (const chunk of exchange.chunks) {
    if (joined) {
      yield chunk;
      continue;
    }
    const { text: part, finished } = peek(exchange, chunk);
    text += part;
    held.push({ chunk, length: part.length });
    if (finished || !["", ...repeats].some((repeat) => (repeat + trimmed).startsWith(text))) yield* join();
  }
  if (!joined) yield* join();
}
