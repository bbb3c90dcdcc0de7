import { nearestNames, offer, suggest } from "../../../nearest.js";

/** A shorter word is a part of too many names to tell which was meant. */
const SHORTEST_PART = 4;
const MOST_OFFERED = 3;

/** A sentence with the real names that are nearest: those spelt alike, or else those with a word more or less. */
export function suggestionFor(name: string, valid: readonly string[]): string {
  const alike = nearestNames(name, valid);
  const holds = (whole: string, part: string): boolean =>
    part.length >= SHORTEST_PART && whole.toLowerCase().includes(part.toLowerCase());
  const related = valid
    .filter((other) => holds(name, other) || holds(other, name))
    .sort((a, b) => Math.abs(a.length - name.length) - Math.abs(b.length - name.length));
  const nearest = [...new Set([...alike, ...related])].slice(0, MOST_OFFERED);
  return nearest.length > 0 || valid.length === 0 ? offer(nearest).trim() : suggest(name, valid);
}
