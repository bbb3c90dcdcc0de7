import { nearestNames, offer } from "../../../nearest.js";
import type { Scope } from "../syntax/scope.js";
import { BUILTIN_NAMES } from "./builtin-names.js";
import type { Fact } from "./fact.js";
import { observeHiddenNames } from "./hidden-names.js";

/** Nearest names are looked for only so often, so that the cost stays flat. */
const MOST_OFFERS = 20;

/** Reports each name that nothing binds, once. The order of binding and use is not looked at. */
export const undefinedNames: Fact = ({ report, names, knownNames, project }) => {
  const hidden = observeHiddenNames(names, project);
  const isMissing = (name: string, scope: Scope): boolean =>
    !scope.resolve(name) && !BUILTIN_NAMES.has(name) && !knownNames?.has(name) && !hidden.has(name);
  const givesUp = (): boolean => names.hasStarImport || knownNames?.has("*") === true || hidden.isAnyName();
  /** The first use in each scope of a name that was not bound yet, in the order of the code. */
  const waiting: { name: string; scope: Scope; start: number; statementStart: number }[] = [];
  let [cleared, scopesSeen] = [0, 1];
  return {
    statement(statement) {
      hidden.statement(statement);
      const scopes = [statement.scope, ...names.scopes.slice(scopesSeen)];
      scopesSeen = names.scopes.length;
      for (const { kind, value: name, start } of statement.nodes) {
        const scope = kind === "Name" ? scopes.find(({ used }) => used.get(name) === start) : undefined;
        if (scope && isMissing(name, scope)) waiting.push({ name, scope, start, statementStart: statement.start });
      }
    },
    pending() {
      for (let next = waiting[cleared]; next && !givesUp(); next = waiting[++cleared])
        if (isMissing(next.name, next.scope)) return next.statementStart;
      return Number.POSITIVE_INFINITY;
    },
    end() {
      if (givesUp()) return;
      const reported = new Set<string>();
      for (const { name, scope, start } of waiting.toSorted((a, b) => a.start - b.start)) {
        if (reported.has(name) || !isMissing(name, scope)) continue;
        reported.add(name);
        const near = reported.size > MOST_OFFERS ? [] : nearestNames(name, visibleIn(scope), BUILTIN_NAMES);
        report({ start, end: start + name.length, values: { name, nearest: offer(near) } });
      }
    },
  };
};

function* visibleIn(scope: Scope): Generator<string> {
  for (let around: Scope | undefined = scope; around; around = around.parent)
    if (around === scope || around.kind !== "class") yield* around.bound;
}
