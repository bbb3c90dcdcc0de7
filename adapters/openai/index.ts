import type { Guide } from "../../src/guide/guide.js";
import type { ClientOptions } from "../providers/options.js";
import { idDisguise } from "../sdk/id-disguise.js";
import { wrapClient } from "../sdk/wrap-client.js";
import { chat } from "../wire/chat/format.js";
import { responses } from "../wire/responses/format.js";

export type { ClientOptions };

const NAMES = { caller: "guideOpenAI", oldestSdk: "openai 5", clientClass: "OpenAI" };
const CHAT = { format: chat, throwsAbortReason: true, hasPlainEvents: true };
const RESPONSES = { format: responses, throwsAbortReason: true, hasPlainEvents: true, forHelper: idDisguise };

/**
 * Returns a client that gates what `chat.completions` and `responses` return, and regenerates what is blocked. The client that is
 * passed in stays as it is.
 *
 * @example
 * const client = guideOpenAI(new OpenAI(), await createGuide());
 */
export function guideOpenAI<Client extends { chat: { completions: object } }>(
  client: Client,
  guide: Guide,
  options: ClientOptions = {},
): Client {
  return wrapClient(NAMES, client, guide, options, {
    "chat.completions": CHAT,
    responses: RESPONSES,
    "beta.responses": RESPONSES,
  });
}
