import { failedFinish } from "./finish.js";
import type { Finish, Model, Part } from "./types.js";

/** Ends a stream in good order, also after a failure, as a bare model does. */
export class StreamEnding {
  /** The parts that would end each text and each piece of reasoning that is open. */
  readonly #ends = new Map<string, Part>();
  /** It waits for the end of the turn, which may still fail, because it makes the AI SDK run the tools. */
  #finish: Finish | undefined;

  constructor(private readonly model: Model) {}

  /** Notes a part, and tells whether it goes out now. */
  passes(part: Part): boolean {
    if (part.type === "finish") this.#finish = part;
    if (part.type === "text-start" || part.type === "reasoning-start") {
      const type = part.type === "text-start" ? "text-end" : "reasoning-end";
      // Empty metadata drops the id of a stored item, which would bring the rejected text back as history.
      this.#ends.set(`${type} ${part.id}`, { type, id: part.id, providerMetadata: {} });
    } else if (part.type === "text-end" || part.type === "reasoning-end") this.#ends.delete(`${part.type} ${part.id}`);
    return part.type !== "finish";
  }

  afterSuccess(): Part[] {
    return this.#finish ? [this.#finish] : [];
  }

  /** The AI SDK runs no tool after this finish reason. */
  afterFailure(error: unknown): Part[] {
    return [...this.#ends.values(), { type: "error", error }, failedFinish(this.model, this.#finish)];
  }
}
