import type { ChatCompletionChunk } from "openai/resources/chat/completions";
import type { FormatFiller } from "../format.js";

type Envelope = Pick<ChatCompletionChunk, "id" | "object" | "created" | "model">;

/** Fills a silence with an empty delta. */
export function chatFiller(): FormatFiller<ChatCompletionChunk> {
  /** The first chunk of the answer that has arrived, and the latest that has gone out. */
  let arrived: Envelope | undefined;
  let sent: Envelope | undefined;
  /** An empty delta began the answer. Clients take a new id for a new answer, so a retry must keep this one's. */
  let opening: Envelope | undefined;
  let hasNamedRole = false;
  return {
    isPing: (chunk) => !chunk.choices && (Reflect.get(chunk, "type") === "ping" || Object.keys(chunk).length === 0),
    see(chunk) {
      if (!arrived && chunk.choices?.length) arrived = chunk;
    },
    pass(chunk) {
      let passed = chunk;
      if (opening && chunk.id && chunk.id !== opening.id)
        passed = { ...chunk, id: opening.id, created: opening.created };
      // Some clients join the strings of all deltas, so the role may be named only once.
      const at = hasNamedRole ? (chunk.choices ?? []).findIndex(({ index, delta }) => !index && delta?.role) : -1;
      const choice = at < 0 ? undefined : chunk.choices[at];
      if (choice) {
        const { role: _role, ...delta } = choice.delta;
        passed = { ...passed, choices: chunk.choices.with(at, { ...choice, delta }) };
        hasNamedRole = false;
      }
      if (passed.choices?.length) sent = passed;
      return passed;
    },
    fill(ping) {
      if (ping) return [ping];
      const opens = !sent;
      sent ??= arrived;
      if (!sent) return [];
      if (opens) [opening, hasNamedRole] = [sent, true];
      const { id, object, created, model } = sent;
      const delta = opens ? { role: "assistant" as const } : {};
      return [{ id, object, created, model, choices: [{ index: 0, delta, finish_reason: null }] }];
    },
  };
}
