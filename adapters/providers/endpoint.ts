import { type Capabilities, NOTHING } from "./capabilities.js";
import type { EndpointOptions } from "./options.js";
import { inferProvider, type ModelTraits, PROVIDERS, type ProviderName, type ProviderRow } from "./table.js";
import { idsFrom, type Post } from "./tokenizers.js";

/** A part of a request that we add, and that a provider may refuse. */
export type AddedField = "temperature" | "bias" | "prefix";

const MOST_REMEMBERED = 10_000;

/** The most milliseconds that a server's tokenizer may take. */
export const TOKENIZE_TIMEOUT = 10_000;

/** What has been learnt about one server, whoever called it. */
export interface ServerMemory {
  /** The server's `Server` header, once it has answered. */
  header: string | undefined;
  /** The provider that its address and that header stand for. */
  inferred: { header: string | undefined; name: ProviderName | undefined } | undefined;
  refused: Set<string>;
  ids: Map<string, number[]>;
}

export function serverMemory(): ServerMemory {
  return { header: undefined, inferred: undefined, refused: new Set(), ids: new Map() };
}

/** What is known, and has been learnt, about the server behind one client. */
export class Endpoint {
  constructor(
    readonly baseURL: string,
    readonly options: EndpointOptions,
    /** It is undefined if the client cannot reach the server's other routes. */
    private readonly post: Post | undefined,
    /** The provider to assume if neither the options, the address nor the header names one. */
    private readonly presumed?: ProviderName,
    private readonly memory = serverMemory(),
  ) {}

  get server(): string | undefined {
    return this.memory.header;
  }

  set server(header: string | undefined) {
    this.memory.header = header;
  }

  /** What the table says of the provider, if it is known. */
  get row(): ProviderRow | undefined {
    const { memory } = this;
    const { header } = memory;
    if (!memory.inferred || memory.inferred.header !== header)
      memory.inferred = { header, name: inferProvider(this.baseURL, header) };
    const name = this.options.provider ?? memory.inferred.name ?? this.presumed;
    return name && PROVIDERS[name];
  }

  capabilities(traits: ModelTraits): Capabilities {
    return { ...NOTHING, ...this.row?.takes(traits, this.baseURL), ...this.options.capabilities };
  }

  hasRefused(field: AddedField, { model, reasoning }: ModelTraits): boolean {
    return this.memory.refused.has(`${field} ${reasoning} ${model}`);
  }

  remember(field: AddedField, { model, reasoning }: ModelTraits): void {
    if (this.memory.refused.size < MOST_REMEMBERED) this.memory.refused.add(`${field} ${reasoning} ${model}`);
  }

  async idsOf(word: string, traits: ModelTraits): Promise<number[]> {
    const { tokenizer } = this.capabilities(traits);
    const key = `${traits.model} ${word}`;
    const means = { model: traits.model, post: this.post, host: this.options.host };
    const ids = this.memory.ids.get(key) ?? (tokenizer ? await idsFrom(tokenizer, word, means) : []);
    if (this.memory.ids.size < MOST_REMEMBERED) this.memory.ids.set(key, ids);
    return ids;
  }
}
