import { type Capabilities, NOTHING } from "./capabilities.js";
import type { ProviderOptions } from "./options.js";
import { inferProvider, type ModelTraits, PROVIDERS, type ProviderName, type ProviderRow } from "./table.js";
import { idsOf, type Post, tokenizerOf } from "./tokenizers.js";

/** A part of a request that we add, and that a provider may refuse. */
export type AddedField = "temperature" | "bias" | "prefix";

const REMEMBERED_WORDS = 10_000;

/** What is known, and has been learnt, about the server behind one client. */
export class Endpoint {
  /** Its `Server` header, once it has answered. */
  server: string | undefined;
  #inferred: { server: string | undefined; name: ProviderName | undefined } | undefined;
  readonly #refused = new Set<string>();
  readonly #ids = new Map<string, number[]>();

  constructor(
    readonly baseURL: string,
    readonly options: ProviderOptions,
    /** It is undefined if the client cannot reach the server's other routes. */
    private readonly post: Post | undefined,
    /** The provider to assume if neither the options, the address nor the header names one. */
    private readonly presumed?: ProviderName,
  ) {}

  /** What the table says of the provider, if it is known. */
  get row(): ProviderRow | undefined {
    const { server } = this;
    if (!this.#inferred || this.#inferred.server !== server)
      this.#inferred = { server, name: inferProvider(this.baseURL, server) };
    const name = this.options.provider ?? this.#inferred.name ?? this.presumed;
    return name && PROVIDERS[name];
  }

  capabilities(traits: ModelTraits): Capabilities {
    return { ...NOTHING, ...this.row?.takes(traits, this.baseURL), ...this.options.capabilities };
  }

  hasRefused(field: AddedField, { model, reasoning }: ModelTraits): boolean {
    return this.#refused.has(`${field} ${reasoning} ${model}`);
  }

  remember(field: AddedField, { model, reasoning }: ModelTraits): void {
    this.#refused.add(`${field} ${reasoning} ${model}`);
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
