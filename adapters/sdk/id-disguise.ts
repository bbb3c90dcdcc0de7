import type { Response, ResponseStreamEvent } from "openai/resources/responses/responses";
import type { Helper } from "./helpers.js";

// After a retry, the last event has the id of the response that the provider stored, which `previous_response_id`
// needs. The `.stream()` helper of openai 7 refuses a change of id, so it is shown the first one, and its user the last.

/** Makes the disguise for one call of the helper. */
export function idDisguise(): { chunk(event: ResponseStreamEvent): ResponseStreamEvent; helper(helper: Helper): void } {
  const ids: { first?: string; last?: string } = {};
  const restore = (response: Response | undefined): void => {
    if (response && ids.last && /^(?:in)?complete/.test(response.status ?? "")) response.id = ids.last;
  };
  return {
    chunk(event) {
      if (!("response" in event)) return event;
      ids.first ??= event.response.id;
      if (event.response.id === ids.first) return event;
      ids.last = event.response.id;
      return { ...event, response: { ...event.response, id: ids.first } };
    },
    helper(helper) {
      const emit = helper._emit?.bind(helper);
      helper._emit = (name, ...args) => {
        restore(Object(args[0]).response);
        emit?.(name, ...args);
      };
      const finalResponse: () => Promise<Response> = Reflect.get(helper, "finalResponse").bind(helper);
      Reflect.set(helper, "finalResponse", async () => {
        const response = await finalResponse();
        restore(response);
        return response;
      });
    },
  };
}
