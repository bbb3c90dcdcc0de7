import type { SearchPath } from "./search-path.js";

/** The files that may say which Python a project runs on, and where in each a version or a range stands. */
const STATED_IN: readonly (readonly [file: RegExp, version: RegExp])[] = [
  [/^(?:pyproject\.toml|Pipfile)$/, /^[ \t]*(?:requires-python|python|python(?:_full)?_version)\s*=\s*["']([^"']*)/],
  [/^setup\.(?:cfg|py)$/, /\bpython_requires\s*=\s*["']?([^"'\n]*)/],
  [/^environment.*\.ya?ml$/, /^[ \t]*-[ \t]+["']?python[ \t]*([=<>][^"'#\n]*)/],
  [/^(?:\.python-version|runtime\.txt)$/, /^(?:python-)?(3\.\d+)/],
];

const asText = (text: string): string => text;

/**
 * The highest minor version of Python 3 that the project runs on: that of its virtualenv, or the highest that its files
 * allow. A range such as `>=3.8` has no highest.
 */
export function newestPython(search: SearchPath): number {
  const { project, environment } = search;
  const stated = project.folders.flatMap((folder) =>
    project.list(folder).flatMap((name) => {
      const pattern = STATED_IN.find(([file]) => file.test(name))?.[1];
      const text = pattern && project.parsed(project.path.join(folder, name), asText);
      // A checker's `python_version` is the oldest that the project supports.
      const lines = text?.split(/\r\n?|\n/).filter((line) => name === "Pipfile" || !/^\s*python_version/.test(line));
      const ranges = lines?.flatMap((line) => pattern?.exec(line)?.[1] ?? []) ?? [];
      return ranges.length > 0 ? ranges.join("|") : [];
    }),
  );
  const installed = environment.pythons.length > 0 ? [Math.max(...environment.pythons)] : [];
  return Math.min(...installed, ...stated.map(highestIn));
}

function highestIn(range: string): number {
  const limits = [...range.matchAll(/(?:^|,|\s)([<>=~!^]*)\s*3\.(\d+)(\.[\d*]+)?/g)].map(
    ([, sign = "", minor, patch]) => {
      if (sign === "<") return Number(minor) - (patch && patch !== ".0" ? 0 : 1);
      const isUpperLimit = /^(?:|=+|<=|~)$/.test(sign) || (sign === "~=" && patch);
      return isUpperLimit ? Number(minor) : Number.POSITIVE_INFINITY;
    },
  );
  return range.includes("|") ? Math.max(...range.split(/\|+/).map(highestIn)) : Math.min(...limits);
}
