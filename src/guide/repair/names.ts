// A repair can pass the gate, and still change what a name means to the code around it.

import type { Editing } from "../../languages/editing.js";
import { splitLines } from "../../languages/source.js";

/** Matches a name, unless it is a part of a longer one, an attribute or the letter of an escape. */
function patternOf(name: string): string {
  return `(?<![\\w$.\\\\])${name.replaceAll("$", "\\$")}(?![\\w$])`;
}

export function mentions(text: string, name: string): boolean {
  return new RegExp(patternOf(name)).test(text);
}

/** A name that a new import binds, although the code has an import, a function, a parameter or a variable called so. */
export function reboundName(before: string, after: string, editing: Editing): string | undefined {
  const [old, kept] = [before, after].map((code) => splitLines(code).map((line) => line.trim())) as [
    string[],
    string[],
  ];
  const added = kept.filter((line) => editing.isImport(line) && !old.includes(line));
  if (added.length === 0) return undefined;
  const signatures = editing.signatures(before)?.join(" ") ?? "";
  // Both `import os` and `import os.path` bind the same module.
  const isPlain = (line: string): boolean => /^import [\w., ]+$/.test(line) && !/ as /.test(line);
  return added.flatMap((line) => {
    const others = old.filter((one) => kept.includes(one) && !(isPlain(one) && isPlain(line)));
    const isBound = (name: string): boolean =>
      mentions(signatures, name) ||
      others.some(
        (one) =>
          editing.importedNames(one).includes(name) ||
          new RegExp(`^(?:const |let |var )?${patternOf(name)} = `).test(one),
      );
    return editing.importedNames(line).filter(isBound);
  })[0];
}

/** A top-level variable that a repair has renamed, although later code uses it without setting it first. */
export function lostName(before: string, after: string, later: string): string | undefined {
  const targets = [...before.matchAll(/^([\w$, ]+?)\s*(?::.*)?=(?!=)/gm)].filter(([line]) => /^\S/.test(line));
  return targets
    .flatMap(([, names = ""]) => names.match(/[\w$]+/g) ?? [])
    .find((name) => {
      const use = new RegExp(`(\\b(?:for|as|lambda) )?${patternOf(name)}( *=(?!=))?`).exec(later);
      const isSetFirst = use?.[1] !== undefined || use?.[2] !== undefined;
      return use !== null && !isSetFirst && !new RegExp(`^(?=\\S)[\\w$, ]*${patternOf(name)}`, "m").test(after);
    });
}
