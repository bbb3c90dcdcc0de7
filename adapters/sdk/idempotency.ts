const KEY_HEADERS = ["idempotency-key", "x-idempotency-key"];

/**
 * Gives a request's headers with any idempotency key unset, in whichever of the SDKs' forms they came. A server that
 * sees a key again either refuses the new body or replays the rejected answer. `null` unsets a client's default too.
 */
export function withoutIdempotencyKey(headers: unknown): unknown {
  const unset = KEY_HEADERS.map((name) => [name, null]);
  if (headers instanceof Headers || Array.isArray(headers)) return [...(headers as Iterable<unknown>), ...unset];
  const given = Object(headers);
  // The SDKs' helpers pass on headers that they have parsed already.
  if (given.nulls instanceof Set) return { ...given, nulls: new Set([...given.nulls, ...KEY_HEADERS]) };
  return { ...given, ...Object.fromEntries(unset) };
}
