import { closest, distance } from "fastest-levenshtein";

const MOST_LISTED = 12;

/** The cure for a name that is not one of `valid`. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return "Remove it.";
  const plain = name.normalize("NFKC").toLowerCase();
  const nearest = closest(plain, valid);
  if (distance(plain, nearest.toLowerCase()) <= Math.max(2, name.length / 3)) return `Did you mean "${nearest}"?`;
  return valid.length <= MOST_LISTED ? `Use one of: ${valid.join(", ")}.` : `The nearest is "${nearest}".`;
}
