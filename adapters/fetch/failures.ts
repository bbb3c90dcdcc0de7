// A `fetch` that throws is taken for a lost connection, and is tried again. So every failure is told in the reply.

import { GuideError, messageOf } from "../../src/errors.js";
import { GuideBlockedError } from "../../src/guide/blocked-error.js";
import { type Api, errorResponse, finalError, type Sent, type WireError } from "./apis.js";

/** A provider's own error. It has the fields by which a refused parameter is recognised. */
export class ProviderError extends Error {
  readonly error: WireError;
  readonly status: number | undefined;
  readonly code: unknown;
  readonly param: unknown;
  /** The id in a `response.failed` event. */
  readonly responseId: string | undefined;

  /** `original` is the error as it came: the response, or the event of a stream. */
  constructor(
    body: unknown,
    readonly original: Response | string,
  ) {
    const told: unknown = Object(body).error ?? Object(body).response?.error ?? body;
    const error: WireError = typeof told === "object" && told !== null ? told : { message: String(told) };
    super(error.message ?? JSON.stringify(error));
    this.error = { ...error, message: this.message };
    this.status = typeof original === "string" || original.ok ? undefined : original.status;
    this.code = error.code;
    this.param = Reflect.get(error, "param");
    this.responseId = Object(body).response?.id;
  }
}

/** The provider could not be reached. It is thrown on, as the caller's `fetch` threw it, unless a stream has begun. */
export class ConnectionError extends Error {
  constructor(cause: unknown) {
    super(messageOf(cause), { cause });
  }
}

export function failureResponse(error: unknown): Response {
  if (error instanceof ConnectionError) throw error.cause;
  if (error instanceof ProviderError)
    return typeof error.original === "string" ? errorResponse(502, error.error) : error.original;
  const { told, isFinal } = describe(error);
  return errorResponse(isFinal ? 400 : 502, told);
}

/** The last event of a stream that has failed. */
export function failureFrame(api: Api, error: unknown, sent: Sent): string {
  if (error instanceof ProviderError) {
    const { original, responseId } = error;
    if (typeof original !== "string") return api.errorFrame(error.error, false, sent);
    // A retry that fails has an id of its own, and the stream has to keep the first.
    const shown = sent.response?.id;
    return responseId && shown ? original.replace(JSON.stringify(responseId), () => JSON.stringify(shown)) : original;
  }
  const { told, isFinal } = describe(error);
  return api.errorFrame(told, isFinal, sent);
}

/** A failure is final if the same request would fail again. */
function describe(error: unknown): { told: WireError; isFinal: boolean } {
  if (error instanceof GuideBlockedError)
    return { told: finalError("guiderail_blocked", error.message), isFinal: true };
  if (error instanceof GuideError && error.kind !== "incomplete")
    return { told: finalError(`guiderail_${error.kind}`, error.message), isFinal: true };
  const message = `Guiderail: the answer could not be read to its end. ${messageOf(error)}`;
  return { told: { type: "api_error", code: "server_error", message }, isFinal: false };
}
