import { textOf } from "../history.js";

// OpenAI's types have no reasoning in a Chat request or reply. Each compatible server has fields of its own for it.

/** One entry of OpenRouter's `reasoning_details`, or one fragment of it. Consumers join fragments by `index`. */
interface Detail {
  format?: string;
  index?: number;
  signature?: string | null;
  data?: string;
}

/** What the model said, which a streamed delta and a whole message hold in the same fields. */
interface Said {
  content?: unknown;
  reasoning?: unknown;
  reasoning_content?: unknown;
  reasoning_details?: Detail[] | null;
}

/** Tells whether a request turns reasoning on or off. It gives nothing if that is left to the model. */
export function asksForReasoning(params: object): boolean | undefined {
  const { reasoning_effort, reasoning, thinking, enable_thinking, chat_template_kwargs: template } = Object(params);
  const setting = [
    reasoning_effort,
    reasoning?.enabled,
    reasoning?.effort,
    reasoning?.max_tokens,
    thinking?.type,
    enable_thinking,
    template?.enable_thinking,
    template?.thinking,
  ].find((value) => value !== undefined && value !== null);
  return setting === undefined ? undefined : ![false, 0, "none", "disabled"].includes(setting);
}

const THINK_TAG = "<think>";

/** Notes whether a reply starts with reasoning. */
export class ReasoningWatch {
  /** The name of the field in which the reasoning came. */
  field: string | undefined;
  #start = "";

  see(said: Said | undefined): void {
    if (!said || this.field || this.#start.length >= THINK_TAG.length) return;
    this.#start = (this.#start + textOf(said.content)).trimStart();
    const hasPart = Array.isArray(said.content) && said.content.some((part) => part?.type === "thinking");
    if (said.reasoning_content) this.field = "reasoning_content";
    else if (said.reasoning || said.reasoning_details?.length) this.field = "reasoning";
    else if (hasPart || this.#start.startsWith(THINK_TAG)) this.field = "content";
  }
}

function isClaudes({ format }: Detail): boolean {
  return format?.startsWith("anthropic") === true;
}

/**
 * Keeps one turn's `reasoning_details` valid as history. Claude's are signed for the messages before them, so the first
 * attempt's take the place of a retry's. Other models' belong to the calls that they come with, so a retry's are kept,
 * and are numbered on from those that the consumer has.
 */
export class ReasoningDetails {
  /** The first attempt's signed details by choice, until the consumer has them. */
  readonly #owed = new Map<number, Detail[]>();
  /** The signed details of other models, by attempt and choice. A retry's first chunks are dropped, but these must not be. */
  readonly #signed = new Map<string, Set<Detail>>();
  readonly #written = new WeakSet<Detail>();
  #nextIndex = 0;
  #shift = { attempt: 1, by: 0 };

  read(said: Said | undefined, choice: number, attempt: number): void {
    if (!Array.isArray(said?.reasoning_details)) return;
    if (attempt > 1) {
      const signed = this.#signed.get(`${attempt} ${choice}`) ?? new Set();
      for (const one of said.reasoning_details) if (!isClaudes(one) && (one.signature || one.data)) signed.add(one);
      this.#signed.set(`${attempt} ${choice}`, signed);
      return;
    }
    const owed = this.#owed.get(choice) ?? [];
    owed.push(...said.reasoning_details.filter(isClaudes));
    this.#owed.set(choice, owed);
  }

  /** Gives `said` itself if nothing changes. */
  write<Own extends Said>(said: Own, choice: number, attempt: number): Own {
    if (!said || (!said.reasoning_details && this.#owed.size + this.#signed.size === 0)) return said;
    const given = Array.isArray(said.reasoning_details) ? said.reasoning_details : [];
    const missed = [...(this.#signed.get(`${attempt} ${choice}`) ?? [])].filter((one) => !given.includes(one));
    this.#signed.delete(`${attempt} ${choice}`);
    const own = [...missed, ...given].filter((one) => !this.#written.has(one));
    for (const one of own) this.#written.add(one);
    if (attempt !== this.#shift.attempt) this.#shift = { attempt, by: this.#nextIndex };
    const { by } = this.#shift;
    for (const { index = 0 } of own) this.#nextIndex = Math.max(this.#nextIndex, index + by + 1);
    if (attempt === 1) {
      this.#owed.get(choice)?.splice(0, own.filter(isClaudes).length);
      return said;
    }
    const owed = this.#owed.get(choice) ?? [];
    this.#owed.delete(choice);
    if (given.length + own.length + owed.length === 0) return said;
    const kept = own
      .filter((detail) => !isClaudes(detail))
      .map((detail) => (detail.index === undefined ? detail : { ...detail, index: detail.index + by }));
    const { reasoning_details: _details, reasoning, ...rest } = said;
    const details = [...owed, ...kept];
    // The plain text of the reasoning has to agree with the details.
    const text =
      owed.length > 0 || own.some(isClaudes) ? owed.map((one) => Object(one).text ?? "").join("") : reasoning;
    return {
      ...rest,
      ...(text ? { reasoning: text } : {}),
      ...(details.length > 0 && { reasoning_details: details }),
    } as Own;
  }
}
