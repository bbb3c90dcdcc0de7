import type { AttemptReader } from "./attempt.js";
import { GuideBlockedError } from "./blocked-error.js";
import { nextStep } from "./repair/next-step.js";
import { resumeRequest } from "./repair/resume.js";
import { retryRequest } from "./repair/retry.js";
import type { Turn } from "./turn.js";

/** Takes chunks for the consumer, and tells, once it has had them, whether it wants more. It must not keep the array. */
type Deliver<Chunk> = (chunks: readonly Chunk[]) => Promise<boolean> | boolean;

/**
 * Open, read, decide, repeat. It delivers the chunks of one answer, however many attempts that takes. It throws a
 * `GuideBlockedError` if none passes, and the signal's reason if the turn is aborted.
 */
export async function regenerate<Chunk>(turn: Turn<Chunk>, deliver: Deliver<Chunk>): Promise<void> {
  const { history } = turn;
  const out: Chunk[] = [];
  try {
    // There is no attempt to read if the provider has refused a resume. The next step is then decided again.
    let attempt: AttemptReader<Chunk> | undefined = await turn.firstAttempt();
    for (;;) {
      if (attempt) {
        for await (const chunk of attempt.chunks) {
          if (turn.isAborted) break;
          const waiting = attempt.read(chunk);
          if (waiting) await waiting;
          const { wantsMore } = attempt;
          // The request is closed first, so that a slow consumer does not keep the model writing.
          if (!wantsMore) turn.closeRequest();
          attempt.holdback.flush(out);
          if (out.length > 0 && !(await deliver(out))) return;
          while (out.length > 0) out.pop();
          if (!wantsMore) break;
        }
        turn.signal.throwIfAborted();
        await attempt.end();
        attempt.holdback.flush(out);
        history.record(attempt);
      }

      const step = nextStep(history.situation());
      const accepted = step === "accept" ? history.latest : step === "accept-best" ? history.best : undefined;
      accepted?.holdback.releaseAll(out);
      if (out.length > 0 && !(await deliver(out.splice(0)))) return;
      turn.signal.throwIfAborted();
      if (accepted) return turn.finish(accepted);
      if (step === "give-up") throw new GuideBlockedError(history.results, history.provider.refusal?.());
      attempt = await turn.nextAttempt(step === "resume" ? resumeRequest(history) : retryRequest(history));
    }
  } finally {
    if (!turn.result) turn.close();
  }
}

/** Runs a turn that is not streamed, whose one chunk is the whole reply. */
export async function wholeReply<Whole>(turn: Turn<Whole>): Promise<Whole> {
  let whole: Whole | undefined;
  await regenerate(turn, (chunks) => {
    whole = chunks.at(-1);
    return true;
  });
  return whole as Whole;
}
