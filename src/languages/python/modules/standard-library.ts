import assets from "../../../files/load-assets.cjs";

/** Stands in a module's list of names if the list is not complete. */
export const ANY_NAME = "*";
/** The names after this one in a list are real, but are not to be recommended. */
export const BEFORE_UNDOCUMENTED = "|";

let index: ReadonlyMap<string, string> | undefined;
const namesByModule = new Map<string, ReadonlySet<string>>();

/** The public names of each standard module, parted by spaces. scripts/python-index.ts makes it from typeshed. */
function loadIndex(): ReadonlyMap<string, string> {
  index ??= new Map(Object.entries(assets.pythonIndex()));
  return index;
}

export function isStandardModule(name: string): boolean {
  return loadIndex().has(name);
}

/** A standard module's names, without its submodules. */
export function standardNames(module: string): ReadonlySet<string> {
  const names = namesByModule.get(module) ?? new Set(loadIndex().get(module)?.match(/\S+/g));
  namesByModule.set(module, names);
  return names;
}

export function documentedNames(module: string): string[] {
  return loadIndex().get(module)?.split(BEFORE_UNDOCUMENTED)[0]?.match(/\S+/g) ?? [];
}

/** The modules directly inside a standard package, or with no package, those at the top. */
export function standardModules(parent?: string): string[] {
  const prefix = parent ? `${parent}.` : "";
  const below = [...loadIndex().keys()].filter((name) => name.startsWith(prefix));
  return below.map((name) => name.slice(prefix.length)).filter((name) => !name.includes("."));
}
