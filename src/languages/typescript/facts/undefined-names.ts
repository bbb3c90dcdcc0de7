import type { File } from "@babel/types";
import { nearestNames, offer } from "../../../nearest.js";
import { ambientNames, isAmongPages } from "../scope/ambient.js";
import { type Analysis, analyse, type Reference } from "../scope/analysis.js";
import { COMMON_GLOBALS, isGlobal, isGlobalOfScripts } from "../scope/globals.js";
import { moduleStyleOf } from "../scope/module-style.js";
import { type Fact, type FactOptions, spanOf } from "./fact.js";

/** Code that uses one of these gets names from elsewhere: from another script, or by a framework's automatic imports. */
const BRINGS_NAMES = /^(?:importScripts|defineNuxt\w+|definePageMeta|define(?:Cached)?EventHandler|useNuxtApp)$/;
const BRINGS_DECLARATIONS = /^\/\s*<reference\s+(?:path|types)\b|^\s*@require\s/;
/** A script that uses one of these is a page's, and so sees other scripts' names and its elements' ids. */
const OF_A_PAGE = /^(?:document|window|\$|jQuery|localStorage|alert|createCanvas)$/;
/** Nearest names are looked for only so often, so that the cost stays flat. */
const MOST_OFFERS = 20;

/** Reports each name that nothing declares, once. The order of declaration and use is not looked at. */
export const undefinedNames: Fact = (report, _, options) => ({
  program(file) {
    const analysis = /\.d\.[cm]?ts$/i.test(options.filename ?? "") ? undefined : analyse(file);
    if (!analysis) return;
    for (const [index, reference] of findUndefined(file, analysis, options).entries()) {
      const nearest = offer(index < MOST_OFFERS ? nearestTo(reference) : []);
      report({ ...spanOf(reference), values: { name: reference.name, nearest } });
    }
  },
  // A declaration on the last line may be the one that the first line needs.
  pending: () => 0,
});

export const constAssignment: Fact = (report) => ({
  program(file) {
    for (const reference of analyse(file)?.references ?? []) {
      const binding = reference.use === "write" ? reference.scope.resolve(reference.name) : undefined;
      if (binding === "const" || binding === "import")
        report({ ...spanOf(reference), values: { name: reference.name, ...ASSIGNED[binding] } });
    }
  },
  pending: () => 0,
});

const ASSIGNED = {
  const: { kind: "a constant", cure: "Declare it with 'let', or put the new value in a variable of its own." },
  import: { kind: "an import", cure: "Put the new value in a variable of its own." },
};

function nearestTo({ name, scope }: Reference): string[] {
  return nearestNames(name, scope.visible(), COMMON_GLOBALS);
}

/** The first use of each undefined name. The cheap tests come first, so that sound code reads no file. */
function findUndefined(file: File, analysis: Analysis, { knownNames, filename, project }: FactOptions): Reference[] {
  const free = analysis.references.filter(({ name, scope }) => !scope.resolve(name));
  const unknown = free.filter(
    ({ name, use }) => !isGlobal(name, use === "type") && !analysis.presumed.has(name) && !knownNames?.has(name),
  );
  if (unknown.length === 0) return [];
  const comments = (file.comments ?? []).map(({ value }) => value);
  if (free.some(({ name }) => BRINGS_NAMES.test(name)) || comments.some((text) => BRINGS_DECLARATIONS.test(text)))
    return [];

  // A worker that is made from a blob runs the text of some of these functions among names of its own.
  if (["Worker", "Blob"].every((wanted) => free.some(({ name }) => name === wanted))) return [];

  const style = moduleStyleOf(analysis, filename);
  const declared = new Set(
    comments.flatMap((text) => /^[\s*]*globals?\s(.*)/s.exec(text)?.[1]?.split(/[^\w$]+/) ?? []),
  );
  const isStrict =
    style === "esm" ||
    /\.[cm]?tsx?$/i.test(filename ?? "") ||
    file.program.directives.some(({ value }) => value.value === "use strict");
  // Outside strict mode, an assignment makes a global.
  if (!isStrict) for (const { name, use } of unknown) if (use === "write") declared.add(name);

  const firstUses = new Map<string, Reference>();
  for (const reference of unknown.sort((a, b) => a.start - b.start))
    if (!declared.has(reference.name) && !firstUses.has(reference.name)) firstUses.set(reference.name, reference);
  let found = [...firstUses.values()];
  if (style === "script") {
    const isOfPage = free.some(({ name }) => OF_A_PAGE.test(name)) || (project !== undefined && isAmongPages(project));
    found = faultsOfScript(found, analysis, isOfPage);
  }
  if (found.length === 0 || !project) return found;
  const imported = file.program.body.flatMap((node) => (node.type === "ImportDeclaration" ? [node.source.value] : []));
  const isAmbient = ambientNames(project, imported);
  return found.filter(({ name, use }) => !isAmbient(name, use === "type"));
}

/**
 * Another script may define what a classic script uses: any name on a page, and elsewhere a library's, which starts
 * with a capital. Such a name is reported only if this script has it in another scope, or has one that it misspells.
 */
function faultsOfScript(found: readonly Reference[], { scopes }: Analysis, isOfPage: boolean): Reference[] {
  const own = new Set(scopes.flatMap(({ bindings }) => [...bindings.keys()]));
  return found.filter((reference, index) => {
    const { name } = reference;
    if (isGlobalOfScripts(name) || /^[A-Z]/.test(name)) return false;
    if (!isOfPage || own.has(name)) return true;
    return index < MOST_OFFERS && nearestTo(reference).some((near) => isSlipFor(name, near));
  });
}

/** Whether two names differ only in case, or by letters that are swapped, doubled or left out. */
function isSlipFor(name: string, meant: string): boolean {
  const letters = (text: string): string => [...new Set(text.toLowerCase())].sort().join("");
  return name.length >= 5 && letters(name) === letters(meant);
}
