import type { Turn } from "./turn.js";

/** The chunks that the consumer gets. It throws the signal's reason if the turn is aborted. */
export function regenerate<Chunk>(turn: Turn<Chunk>): AsyncGenerator<Chunk, void> {
  return turn.chunks();
}
