import type { Guide } from "../../src/guide/guide.js";
import type { ClientOptions } from "../providers/options.js";
import { wrapClient } from "../sdk/wrap-client.js";
import { chat } from "./chat.js";
import { responses } from "./responses.js";

export type { ClientOptions };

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
  return wrapClient("guideOpenAI", client, guide, options, {
    "chat.completions": chat,
    responses,
    "beta.responses": responses,
  });
}
