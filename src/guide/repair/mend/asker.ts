import { GuideError } from "../../../errors.js";
import { LIMITS, overLimit } from "../../../limits.js";
import type { ChunkSink, Exchange } from "../../provider.js";
import { ReadAhead } from "../../read-ahead.js";
import type { ReviewedCode } from "../../review/reviewed-code.js";

/** The reply to a mend's question. */
export interface MendReply {
  /** The number of its request in the turn, and what that request asked. */
  number: number;
  question: string;
  text: string;
  hasCalls: boolean;
  cutOff: boolean;
  /** It gives the same reply again from its start, and then any rest of it, for it to be read as an attempt. */
  replay: Exchange<unknown>;
  /** Aborts the request that this reply answers. */
  controller: AbortController;
  /** Reads what is left of it, which ends with its usage. */
  readRest(): Promise<void>;
}

/** A turn's way to ask the model questions while an attempt is still being read. */
export interface Asker {
  readonly requestsLeft: number;
  /** A new request would end the one before it, so questions must not be asked at once. */
  readonly isOneAtATime: boolean;
  /** A reply that is to be read as the next attempt. */
  readonly retry: MendReply | undefined;
  /**
   * `about` is the code that the reply is to be a part of, if it is to be code, and decides the advice. Reading stops
   * when `isEnough` says so. It returns nothing if the provider refuses such a request.
   */
  ask(
    question: string,
    about: ReviewedCode | undefined,
    isEnough: (text: string) => boolean,
  ): Promise<MendReply | undefined>;
  /** Makes a reply the next attempt, if a retry is allowed. */
  takeAsRetry(reply: MendReply): boolean;
}

/** Reads a reply until it ends or `isEnough` says so, without judging it or releasing any of it. */
export async function collectReply<Chunk>(
  exchange: Exchange<Chunk>,
  isEnough: (text: string) => boolean,
  controller: AbortController,
): Promise<Omit<MendReply, "number" | "question">> {
  const carried = { text: "", hasCalls: false, cutOff: false };
  const source = new ReadAhead(exchange.chunks);
  const chunks: Chunk[] = [];
  // Not every format can read a chunk twice, so what each one carried is noted for the replay.
  const steps: ((sink: ChunkSink) => void)[][] = [];
  const note = (step: (sink: ChunkSink) => void): void => void steps.at(-1)?.push(step);
  let hasFinished = false;
  const recorder: ChunkSink = {
    text(text, choice) {
      if (!choice) carried.text += text;
      note((sink) => sink.text(text, choice));
    },
    gap: () => note((sink) => sink.gap()),
    hold: () => note((sink) => sink.hold()),
    call(key, part, choice) {
      carried.hasCalls = true;
      note((sink) => sink.call(key, part, choice));
    },
    finish(cutOff, choice) {
      hasFinished = true;
      carried.cutOff ||= cutOff;
      note((sink) => sink.finish(cutOff, choice));
    },
  };

  async function readUntil(stops: (text: string) => boolean): Promise<void> {
    for (let step = await source.next(); !step.done; step = await source.next()) {
      if (chunks.push(step.value) > LIMITS.heldChunks) throw overLimit("heldChunks", "The reply to a mend");
      steps.push([]);
      exchange.read(step.value, recorder);
      if (carried.text.length > LIMITS.heldText) throw overLimit("heldText", "The reply to a mend");
      if (!hasFinished && stops(carried.text)) return;
    }
    controller.signal.throwIfAborted();
    if (hasFinished) return;
    throw new GuideError("incomplete", "The reply to a mend ended with no finish reason. Try the request again.");
  }

  // An abort also leaves the source, which a caller's generator needs in order to clean up.
  controller.signal.addEventListener("abort", () => void source.return().catch(() => {}), { once: true });
  await readUntil(isEnough);
  let replayed = 0;
  const replay: Exchange<Chunk> = {
    ...exchange,
    chunks: (async function* () {
      yield* chunks;
      yield* source;
    })(),
    read(chunk, sink) {
      const noted = steps[replayed++];
      if (noted) for (const step of noted) step(sink);
      else exchange.read(chunk, sink);
    },
  };
  return { ...carried, replay, controller, readRest: () => readUntil(() => false) };
}
