import { nearestNames, offer, relatedNames, suggest } from "../../../nearest.js";

const MOST_OFFERED = 3;

/** A sentence with the real names that are nearest: those spelt alike, or else those with a word more or less. */
export function suggestionFor(name: string, valid: readonly string[]): string {
  const alike = nearestNames(name, valid);
  const nearest = [...new Set([...alike, ...relatedNames(name, valid)])].slice(0, MOST_OFFERED);
  return nearest.length > 0 || valid.length === 0 ? offer(nearest).trim() : suggest(name, valid);
}
