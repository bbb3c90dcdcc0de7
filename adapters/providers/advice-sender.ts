import { messageOf } from "../../src/errors.js";
import type { Attempt, Exchange, Steering } from "../../src/guide/provider.js";
import type { Capabilities } from "./capabilities.js";
import type { AddedField, Endpoint } from "./endpoint.js";
import { ADDED_FIELDS, blame, isBadRequest } from "./refusals.js";
import type { ModelTraits } from "./table.js";

/** What the caller's request sets itself, and what its API has a place for. */
export interface RequestTraits extends ModelTraits {
  hasTemperature: boolean;
  /** The request's own bias by token id. It is undefined if the API has no such field. */
  bias: Readonly<Record<string, number>> | undefined;
  /** The caller's own start of the answer: the text at the end of its last message, if that is the assistant's. */
  prefill: string;
  /** The request or its API makes the provider go on from the prefill, whoever the provider is. */
  goesOn?: boolean;
  /** We may end it with a prefix of our own. */
  takesPrefix: boolean;
  /** A question can be added to it, and would leave no trace in a history that the provider keeps. */
  takesQuestion: boolean;
  /** It has a place for the flags that some providers need beside a prefix. */
  takesPrefixFlags?: boolean;
}

/** What Guiderail adds to a request. */
export interface Additions extends Partial<Pick<Attempt, "feedback" | "briefing">> {
  /** It is set for a mend. `dropsTools` tells that the provider would ignore a `tool_choice`. */
  mend?: { dropsTools: boolean };
  /** The field in which the first reply had reasoning, if it had any. */
  reasoningField?: string;
  temperature?: number;
  /** The logit bias by token id, which includes any that the caller's request has. */
  bias?: Record<string, number>;
  /** `text` is the whole of the assistant's last message, and `generated` is the part that the caller did not write. */
  prefix?: { text: string; generated: string; continuation: Capabilities["continuation"] };
}

type Sent<Reply> = Pick<Exchange<unknown>, "seam" | "steering"> & { reply: Reply };

const BIAS_RANGE = 100;
const REFUSED = "The provider refused it.";
const UNKNOWN = 'The provider is not known to take it for this request. See the "provider" option.';

/** Turns the advice of one turn's attempts into parameters that the provider takes. */
export class AdviceSender {
  /** The error with which a prefix was refused. */
  refusal: unknown;
  /** The last reply went on from the caller's prefill, so a prefix has to start with that. */
  followsPrefill = false;
  /** The fields that a refused request held. They are left out for the rest of the turn. */
  readonly #suspects = new Set<AddedField>();
  #reasoningField: string | undefined;
  /** `continues` may be asked at every line, so the table is read again only when something has been learnt. */
  #known: { server: string | undefined; capabilities: Capabilities } | undefined;

  constructor(
    private readonly endpoint: Endpoint,
    private traits: RequestTraits,
  ) {}

  get continues(): boolean {
    const { takesPrefix, takesPrefixFlags } = this.traits;
    const canSend = this.#needsNoFlag || (takesPrefixFlags === true && this.#capabilities.continuation !== false);
    return takesPrefix && canSend && !this.#refused("prefix");
  }

  /** Whether the provider is known to go on from the caller's prefill. */
  get continuesPrefill(): boolean {
    return this.traits.goesOn === true || this.#needsNoFlag;
  }

  /** A model may reason by default, which only its reply shows. */
  noteReasoning(field: string | undefined): void {
    if (field === undefined || this.#reasoningField !== undefined) return;
    this.#reasoningField = field;
    this.traits = { ...this.traits, reasoning: true };
    this.#known = undefined;
  }

  /**
   * Sends an attempt. If an added field is refused, it sends again without it, or gives nothing if it was the prefix.
   * It also gives nothing for a mend that cannot be sent, or is refused for another reason.
   */
  async send<Reply>(
    attempt: Attempt,
    request: (additions: Additions) => Promise<Reply>,
  ): Promise<Sent<Reply> | undefined> {
    const { feedback, briefing, advice, prefix, mend } = attempt;
    if (mend && !this.traits.takesQuestion) return undefined;
    const steering: Steering = { applied: {}, unapplied: {} };
    if (this.#suspects.has("prefix")) steering.unapplied.prefix = REFUSED;
    const { prefill } = this.traits;
    const whole = this.followsPrefill && !mend ? prefill + prefix : prefix;
    const { continuation } = this.#capabilities;
    const sent = continuation === "assistant-trimmed" || continuation === "vllm" ? whole.trimEnd() : whole;
    const additions: Additions = {
      feedback,
      briefing,
      mend: mend ? { dropsTools: this.endpoint.row?.ignoresToolChoice === true } : undefined,
      reasoningField: this.#reasoningField,
      temperature: this.#temperature(advice?.temperature, steering),
      // The bias is awaited only if there is one, so that a plain first request starts in the caller's own tick.
      bias: Object.keys(advice?.bias ?? {}).length > 0 ? await this.#bias(advice?.bias ?? {}, steering) : undefined,
      prefix: prefix
        ? { text: sent, generated: whole.startsWith(prefill) ? whole.slice(prefill.length) : whole, continuation }
        : undefined,
    };
    try {
      const reply = await request(additions);
      return { reply, steering, seam: { sent, trimmed: whole.slice(sent.length) } };
    } catch (error) {
      const { fields, named } = blame(error, addedFields(additions));
      if (attempt.signal.aborted) throw error;
      // A mend differs from the first request in more than its advice, so a vague refusal puts no field under suspicion.
      if (mend && !named && isBadRequest(error))
        return fields.length > 0 ? this.send({ ...attempt, advice: undefined }, request) : undefined;
      if (fields.length === 0) throw error;
      for (const field of fields) this.#suspects.add(field);
      // An error that names no field may have had another cause, so it does not outlast the turn.
      if (named) for (const field of fields) this.endpoint.remember(field, this.traits);
      if (!fields.includes("prefix")) return this.send(attempt, request);
      this.refusal = error;
      return undefined;
    }
  }

  get #capabilities(): Capabilities {
    const { server } = this.endpoint;
    if (!this.#known || this.#known.server !== server)
      this.#known = { server, capabilities: this.endpoint.capabilities(this.traits) };
    return this.#known.capabilities;
  }

  get #needsNoFlag(): boolean {
    const { continuation } = this.#capabilities;
    return continuation === "assistant" || continuation === "assistant-trimmed";
  }

  #refused(field: AddedField): boolean {
    return this.#suspects.has(field) || this.endpoint.hasRefused(field, this.traits);
  }

  #temperature(advised: number | undefined, { applied, unapplied }: Steering): number | undefined {
    const { maxTemperature } = this.#capabilities;
    if (advised === undefined) return undefined;
    if (this.traits.hasTemperature && !this.endpoint.options.overrideSampling) {
      unapplied.temperature = 'The request sets its own. See the "overrideSampling" option.';
    } else if (this.#refused("temperature")) unapplied.temperature = REFUSED;
    else if (maxTemperature === false) unapplied.temperature = UNKNOWN;
    else applied.temperature = Math.max(0, Math.min(advised, maxTemperature));
    return applied.temperature;
  }

  async #bias(advised: Readonly<Record<string, number>>, { applied, unapplied }: Steering): Promise<Additions["bias"]> {
    const { maxBiasTokens, tokenizer } = this.#capabilities;
    const own = this.traits.bias;
    if (this.#refused("bias") || !own || maxBiasTokens === false || !tokenizer) {
      unapplied.bias = this.#refused("bias")
        ? REFUSED
        : own && maxBiasTokens
          ? "There is no tokenizer for the model."
          : UNKNOWN;
      return undefined;
    }
    const strongest = Object.entries(advised).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    const problems = new Set<string>();
    // A word whose ids cannot be had does not keep the others from being sent.
    const spellings = await Promise.all(
      strongest.map(([word]) =>
        this.endpoint.idsOf(word, this.traits).catch((error) => {
          problems.add(`The tokenizer failed: ${messageOf(error)}`);
        }),
      ),
    );
    const bias = { ...own };
    const left = strongest.filter(([word, value], index) => {
      const ids = spellings[index]?.filter((id) => this.endpoint.options.overrideSampling || !(id in own));
      if (!ids) return false;
      if (ids.length === 0 || Object.keys(bias).length + ids.length > maxBiasTokens) return true;
      for (const id of ids) bias[id] = Math.max(-BIAS_RANGE, Math.min(value, BIAS_RANGE));
      applied.bias = { ...applied.bias, [word]: value };
      return false;
    });
    if (left.length > 0) {
      problems.add(
        `Not one token, biased by the request itself, or over the cap: ${left.map(([word]) => word).join(", ")}.`,
      );
    }
    if (problems.size > 0) unapplied.bias = [...problems].join(". ");
    return applied.bias && bias;
  }
}

/** The fields of a request that a provider might refuse. */
export function addedFields(additions: Additions): AddedField[] {
  return ADDED_FIELDS.filter((field) => additions[field] !== undefined);
}
