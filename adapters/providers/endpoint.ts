import { type Capabilities, NOTHING } from "./capabilities.js";
import type { ProviderOptions } from "./options.js";
import { inferProvider, type ModelTraits, PROVIDERS, type ProviderName } from "./table.js";
import { idsOf, type Post, tokenizerOf } from "./tokenizers.js";

export type Lever = "temperature" | "bias" | "prefix";

const REMEMBERED_WORDS = 10_000;

/** What is known, and has been learnt, about the server behind one client. */
export class Endpoint {
  /** Its `Server` header, once it has answered. */
  server: string | undefined;
  readonly #refused = new Set<string>();
  readonly #ids = new Map<string, number[]>();

  constructor(
    readonly baseURL: string,
    readonly options: ProviderOptions,
    /** Nothing if the client cannot reach the server's other routes. */
    private readonly post: Post | undefined,
    /** Who it is if nothing else tells. */
    private readonly presumed?: ProviderName,
  ) {}

  capabilities(traits: ModelTraits): Capabilities {
    const name = this.options.provider ?? inferProvider(this.baseURL, this.server) ?? this.presumed;
    return { ...NOTHING, ...(name && PROVIDERS[name].takes(traits, this.baseURL)), ...this.options.capabilities };
  }

  hasRefused(lever: Lever, { model, reasoning }: ModelTraits): boolean {
    return this.#refused.has(`${lever} ${reasoning} ${model}`);
  }

  remember(lever: Lever, { model, reasoning }: ModelTraits): void {
    this.#refused.add(`${lever} ${reasoning} ${model}`);
  }

  async idsOf(word: string, traits: ModelTraits): Promise<number[]> {
    const { tokenizer } = this.capabilities(traits);
    const key = `${traits.model} ${word}`;
    const ids =
      this.#ids.get(key) ?? (tokenizer ? await idsOf(word, tokenizerOf(tokenizer, traits.model, this.post)) : []);
    if (this.#ids.size < REMEMBERED_WORDS) this.#ids.set(key, ids);
    return ids;
  }
}
