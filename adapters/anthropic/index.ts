import type { Guide } from "../../src/guide/guide.js";
import type { ClientOptions } from "../providers/options.js";
import { wrapClient } from "../sdk/wrap-client.js";
import { messages } from "../wire/messages/format.js";

export type { ClientOptions };

const NAMES = { caller: "guideAnthropic", oldestSdk: "@anthropic-ai/sdk 0.50", clientClass: "Anthropic" };
const MESSAGES = {
  format: messages,
  throwsAbortReason: false,
  dropsPings: true,
  refusesEarlyPings: (client: object) => /\/JS 0\./.test(Reflect.get(client, "getUserAgent")?.call(client)),
  // Without threads, the SDK's tool runner sends the whole history, which a retry needs.
  hardModeOverrides: { _supportsMessageThreads: false },
};

/**
 * Returns a client that gates what `messages` and `beta.messages` return, and regenerates what is blocked. The client that is passed in
 * stays as it is.
 *
 * @example
 * const client = guideAnthropic(new Anthropic(), await createGuide());
 */
export function guideAnthropic<Client extends { messages: object }>(
  client: Client,
  guide: Guide,
  options: ClientOptions = {},
): Client {
  return wrapClient(NAMES, client, guide, options, { messages: MESSAGES, "beta.messages": MESSAGES });
}
