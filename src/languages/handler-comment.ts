import { PLACE } from "./elision/place.js";
import { lowestPlaceOfElision } from "./elision/wording.js";

const DIRECTIVE =
  /^[\s*#/]*(?:(?:eslint|biome|oxlint|tslint|deno-lint|prettier|istanbul|[cv]8|@ts)[-: ]|(?:type|pylint|pyright|mypy|ruff|flake8|pragma|fmt|isort|ty):|noqa|nosec|noinspection|nosonar|nosemgrep)/i;
const UNFINISHED = /^[\s*#/@]*(?:TODO|FIXME|XXX|TBD|[Tt]odo(?::|\s*$)|fixme)(?![a-z])/;

/**
 * Whether a comment in an exception handler that does nothing says why, which makes the handler acceptable in every
 * language. A linter's directive, a note of unfinished work and an elision give no reason.
 */
export function givesReason(comment: string): boolean {
  if (!/\p{L}/u.test(comment) || DIRECTIVE.test(comment) || UNFINISHED.test(comment)) return false;
  return (lowestPlaceOfElision(comment) ?? PLACE.last) > PLACE.branch;
}
