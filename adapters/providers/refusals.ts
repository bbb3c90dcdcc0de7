import { messageOf } from "../../src/errors.js";
import type { AddedField } from "./endpoint.js";

/** The words by which a provider's error message names each field that we may add. */
const NAMED: Readonly<Record<AddedField, RegExp>> = {
  temperature: /temperature/i,
  bias: /logit.?bias/i,
  prefix:
    /prefill(?! (?:tokens|chunk))|\bprefix\b(?!.cach)|\bpartial\b|continue_final|add_generation|(?:last|final|end with).{0,30}(?:message|turn|role)/i,
};
const TOO_LONG = /context.(?:length|size|window)|too (?:long|large)/i;

export const ADDED_FIELDS = Object.keys(NAMED) as AddedField[];

function statusOf(error: unknown): number | undefined {
  const { status, statusCode, code } = Object(error);
  return status ?? statusCode ?? (Number(code) || undefined);
}

export function isBadRequest(error: unknown): boolean {
  return [400, 422].includes(statusOf(error) ?? 0);
}

/**
 * Finds the added fields that an error may refuse. A bad request that names none casts suspicion on all, but on the
 * prefix only when it is alone. An error inside a stream has no HTTP status, and some self-hosted servers answer a
 * bad parameter with 500, so those count only for a field that they name.
 */
export function blame(error: unknown, added: readonly AddedField[]): { fields: readonly AddedField[]; named: boolean } {
  const { param, message, error: body } = Object(error);
  const number = statusOf(error);
  if (![400, 422, 500, undefined].includes(number)) return { fields: [], named: false };
  // OpenRouter passes on the words of the provider behind it in `metadata.raw`.
  const words = `${param} ${message ?? messageOf(error)} ${body?.metadata?.raw}`;
  const named = TOO_LONG.test(words) ? [] : added.filter((field) => NAMED[field].test(words));
  if (named.length > 0 || !isBadRequest(error)) return { fields: named, named: true };
  return { fields: added.length > 1 ? added.filter((field) => field !== "prefix") : added, named: false };
}
