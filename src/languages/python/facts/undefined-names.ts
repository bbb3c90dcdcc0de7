import { BUILTIN_NAMES } from "./builtin-names.js";
import type { Fact } from "./fact.js";

/** Reports each name that nothing binds, once. The order of binding and use is not looked at. */
export const undefinedNames: Fact = ({ report, names, knownNames }) => ({
  end() {
    if (names.hasStarImport || knownNames?.has("*")) return;
    const missing = new Map<string, number>();
    for (const scope of names.scopes) {
      for (const [name, start] of scope.used) {
        if (scope.resolve(name) || BUILTIN_NAMES.has(name) || knownNames?.has(name)) continue;
        missing.set(name, Math.min(start, missing.get(name) ?? start));
      }
    }
    for (const [name, start] of [...missing].sort((a, b) => a[1] - b[1])) {
      report({ start, end: start + name.length, values: { name } });
    }
  },
});
