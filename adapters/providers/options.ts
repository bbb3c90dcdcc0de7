import * as v from "valibot";
import { type Guide, settingsOf } from "../../src/guide/guide.js";
import { RUN_OPTIONS, type RunOptions, type Settings } from "../../src/guide/options.js";
import type { Host } from "../../src/host/host.js";
import { checkOptions } from "../../src/validation.js";
import { CAPABILITY_ENTRIES, type Capabilities } from "./capabilities.js";
import { PROVIDERS, type ProviderName } from "./table.js";

export interface ProviderOptions {
  /**
   * Who is behind the endpoint. It decides which advice can be sent, and whether blocked code can be resumed.
   * @default told from the address or the `Server` header; an unknown provider gets feedback only
   */
  provider?: ProviderName;
  /** Overrides what the provider is taken to accept. */
  capabilities?: Partial<Capabilities>;
  /**
   * Lets advice replace a temperature, or a token's bias, that the request sets itself.
   * @default false
   */
  overrideSampling?: boolean;
}

export interface ClientOptions extends RunOptions, ProviderOptions {}

export interface EndpointOptions extends ProviderOptions {
  host: Host;
}

export function readClientOptions(caller: string, guide: Guide, options: ClientOptions): [Settings, EndpointOptions] {
  const {
    provider,
    capabilities = {},
    overrideSampling,
    ...run
  } = checkOptions(caller, options, {
    ...RUN_OPTIONS,
    provider: v.optional(v.picklist(Object.keys(PROVIDERS))),
    capabilities: v.optional(v.strictObject(CAPABILITY_ENTRIES)),
    overrideSampling: v.optional(v.boolean()),
  });
  const overrides = checkOptions(caller, capabilities, CAPABILITY_ENTRIES);
  const settings = settingsOf(caller, guide, run);
  return [settings, { provider, capabilities: overrides, overrideSampling, host: settings.policy.host }];
}
