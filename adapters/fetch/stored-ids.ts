import type { Params } from "./apis.js";

const MOST_IDS = 10_000;

/**
 * OpenAI's SDKs refuse a stream of the Responses API whose id changes, so a retried answer keeps the id that it began
 * with. The provider has stored the attempt that passed under another, which the next request has to name.
 */
export class StoredIds {
  readonly #byShownId = new Map<string, string>();

  /** Gives an event the id that its stream has shown so far. The provider's id stays in it as `guiderail_stored_id`. */
  withShownId(event: unknown, shown: string | undefined): unknown {
    const { response } = Object(event);
    if (!response?.id || !shown || response.id === shown) return event;
    this.#byShownId.set(shown, response.id);
    if (this.#byShownId.size > MOST_IDS) this.#byShownId.delete(this.#byShownId.keys().next().value as string);
    return { ...Object(event), response: { ...response, id: shown, guiderail_stored_id: response.id } };
  }

  /** Makes a request go on from the attempt that passed. */
  resolve(params: Params): Params {
    const stored = this.#byShownId.get(params.previous_response_id ?? "");
    return stored === undefined ? params : { ...params, previous_response_id: stored };
  }
}
