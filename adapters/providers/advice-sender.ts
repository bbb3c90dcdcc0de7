import { messageOf } from "../../src/errors.js";
import type { Attempt, Exchange, Steering } from "../../src/guide/provider.js";
import type { Capabilities } from "./capabilities.js";
import type { AddedField, Endpoint } from "./endpoint.js";
import type { ModelTraits } from "./table.js";

/** What the caller's request sets itself, and what its API has a place for. */
export interface RequestTraits extends ModelTraits {
  hasTemperature: boolean;
  /** The request's own bias by token id. It is undefined if the API has no such field. */
  bias: Readonly<Record<string, number>> | undefined;
  /** The text of its last message if that is the assistant's, else empty. It is undefined if no prefix can be sent. */
  prefill: string | undefined;
  /** Its last message is the assistant's, in an API that always goes on from there. */
  midAnswer?: boolean;
}

/** What Guiderail adds to a request. */
export interface Additions extends Partial<Pick<Attempt, "feedback" | "briefing">> {
  /** The request ends with the caller's own start of the answer. */
  prefilled: boolean;
  temperature?: number;
  /** By token id, the request's own included. */
  bias?: Record<string, number>;
  /** The whole of the assistant's last message. */
  prefix?: { text: string; continuation: Capabilities["continuation"] };
}

type Sent<Reply> = Pick<Exchange<unknown>, "seam" | "steering"> & { reply: Reply };

/** The words by which a provider's error message names each field that we may add. */
const NAMED: Readonly<Record<AddedField, RegExp>> = {
  temperature: /temperature/i,
  bias: /logit.?bias/i,
  prefix: /prefill|prefix|continue_final|add_generation|(?:last|final|end with).{0,30}(?:message|turn|role)/i,
};
const ADDED_FIELDS = Object.keys(NAMED) as AddedField[];
const BIAS_RANGE = 100;
const REFUSED = "The provider refused it.";
const UNKNOWN = 'The provider is not known to take it for this request. See the "provider" option.';

/** Turns the advice of one turn's attempts into parameters that the provider takes. */
export class AdviceSender {
  /** The fields that a refused request held. The endpoint remembers them once a request without them has succeeded. */
  readonly #suspects = new Set<AddedField>();

  constructor(
    private readonly endpoint: Endpoint,
    private readonly traits: RequestTraits,
  ) {}

  get continues(): boolean {
    return this.traits.prefill !== undefined && this.#capabilities.continuation !== false && !this.#refused("prefix");
  }

  /** The caller's own start of the answer, if the provider goes on from it. */
  get prefill(): string {
    return ((this.#capabilities.continuation || this.traits.midAnswer) && this.traits.prefill) || "";
  }

  /** Sends an attempt. If an added field is refused, it sends again without it, or gives nothing if it was the prefix. */
  async send<Reply>(
    attempt: Attempt,
    request: (additions: Additions) => Promise<Reply>,
  ): Promise<Sent<Reply> | undefined> {
    const { feedback, briefing, advice, prefix } = attempt;
    const steering: Steering = { applied: {}, unapplied: {} };
    if (this.#suspects.has("prefix")) steering.unapplied.prefix = REFUSED;
    const whole = prefix.startsWith(this.prefill) ? prefix : this.prefill + prefix;
    const { continuation } = this.#capabilities;
    const sent = continuation === "assistant-trimmed" || continuation === "vllm" ? whole.trimEnd() : whole;
    const additions: Additions = {
      feedback,
      briefing,
      prefilled: this.prefill !== "" || this.traits.midAnswer === true,
      temperature: this.#temperature(advice?.temperature, steering),
      // The bias is awaited only if there is one, so that a plain first request starts in the caller's own tick.
      bias: Object.keys(advice?.bias ?? {}).length > 0 ? await this.#bias(advice?.bias ?? {}, steering) : undefined,
      prefix: prefix ? { text: sent, continuation } : undefined,
    };
    try {
      const reply = await request(additions);
      for (const field of this.#suspects) this.endpoint.remember(field, this.traits);
      return { reply, steering, seam: { sent, trimmed: whole.slice(sent.length) } };
    } catch (error) {
      const blamed = blame(
        error,
        ADDED_FIELDS.filter((field) => additions[field] !== undefined),
      );
      if (blamed.length === 0) throw error;
      for (const field of blamed) this.#suspects.add(field);
      return blamed.includes("prefix") ? undefined : this.send(attempt, request);
    }
  }

  get #capabilities(): Capabilities {
    return this.endpoint.capabilities(this.traits);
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
    let spellings: number[][];
    try {
      spellings = await Promise.all(strongest.map(([word]) => this.endpoint.idsOf(word, this.traits)));
    } catch (error) {
      unapplied.bias = `The tokenizer failed: ${messageOf(error)}`;
      return undefined;
    }
    const bias = { ...own };
    const left = strongest.filter(([word, value], index) => {
      const ids = (spellings[index] ?? []).filter((id) => this.endpoint.options.overrideSampling || !(id in own));
      if (ids.length === 0 || Object.keys(bias).length + ids.length > maxBiasTokens) return true;
      for (const id of ids) bias[id] = Math.max(-BIAS_RANGE, Math.min(value, BIAS_RANGE));
      applied.bias = { ...applied.bias, [word]: value };
      return false;
    });
    if (left.length > 0) {
      unapplied.bias = `Not one token, biased by the request itself, or over the cap: ${left.map(([word]) => word).join(", ")}.`;
    }
    return applied.bias && bias;
  }
}

/** Finds the added fields that an error refuses. If it names none, all are blamed, but the prefix only when alone. */
function blame(error: unknown, added: readonly AddedField[]): readonly AddedField[] {
  const { status, statusCode, param } = Object(error);
  if (![400, 422].includes(status ?? statusCode)) return [];
  const named = added.filter((field) => NAMED[field].test(`${param} ${messageOf(error)}`));
  if (named.length > 0) return named;
  return added.length > 1 ? added.filter((field) => field !== "prefix") : added;
}
