import { closest, distance } from "fastest-levenshtein";

const MOST_LISTED = 12;
/** A shorter word is a part of too many names to tell which was meant. */
const SHORTEST_PART = 4;

/** The cure for a name that is not one of `valid`. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return "Remove it.";
  const plain = name.normalize("NFKC").toLowerCase();
  const nearest = closest(plain, valid);
  if (distance(plain, nearest.toLowerCase()) <= Math.max(2, name.length / 3)) return `Did you mean "${nearest}"?`;
  if (valid.length <= MOST_LISTED) return `Use one of: ${valid.join(", ")}.`;
  const [related] = relatedNames(name, valid);
  return related ? `Did you mean "${related}"?` : `The nearest is "${nearest}".`;
}

/** The names that are a part of this one, or that it is a part of, such as `join` for `joinpath`. The nearest is first. */
export function relatedNames(name: string, valid: readonly string[]): string[] {
  const holds = (whole: string, part: string): boolean =>
    part.length >= SHORTEST_PART && whole.toLowerCase().includes(part.toLowerCase());
  return valid
    .filter((other) => holds(name, other) || holds(other, name))
    .sort((a, b) => Math.abs(a.length - name.length) - Math.abs(b.length - name.length));
}

const MOST_OFFERED = 3;
/** No more of a list is searched, so that one suggestion costs little however many names there are. */
const MOST_SEARCHED = 2000;

/** The names that could have been meant, nearest first. Among equals, those of an earlier list come first. */
export function nearestNames(name: string, ...lists: Iterable<string>[]): string[] {
  const plain = name.toLowerCase();
  // Every short name is close to every other, so a name of two letters may differ only in case.
  const allowed = name.length < 3 ? 0 : name.length < 5 ? 1 : Math.max(2, Math.floor(name.length / 3));
  const distances = new Map<string, number>();
  for (const list of lists) {
    let searched = 0;
    for (const other of list) {
      if (++searched > MOST_SEARCHED) break;
      if (other === name || Math.abs(other.length - name.length) > allowed) continue;
      const apart = distance(plain, other.toLowerCase());
      const isSwap = apart === 2 && name.length > 2 && [...name].sort().join() === [...other].sort().join();
      if (apart <= allowed || isSwap) distances.set(other, apart);
    }
  }
  return [...distances]
    .sort((a, b) => a[1] - b[1])
    .slice(0, MOST_OFFERED)
    .map(([other]) => other);
}

/** A sentence that offers the names, with a space before it, or nothing if there are none. */
export function offer(names: readonly string[]): string {
  return names.length === 0 ? "" : ` Did you mean ${names.map((name) => `'${name}'`).join(" or ")}?`;
}
