// Makes the index of the standard library's names from typeshed's stubs, for all versions and platforms at once.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type ImportPath, type ModuleNames, readStubNames } from "../src/languages/python/modules/module-names.js";
import { ANY_NAME, BEFORE_UNDOCUMENTED } from "../src/languages/python/modules/standard-library.js";

export const TYPESHED = "node_modules/pyright/dist/typeshed-fallback";

/** Typeshed lacks these modules or covers them in part, or programs add names to them. */
const INCOMPLETE = `builtins distutils encodings ensurepip formatter idlelib lib2to3 msilib nt parser posix pydoc_data
  site sitecustomize symbol test turtledemo usercustomize ctypes.macholib ctypes.test tkinter.test unittest.test`.split(
  /\s+/,
);
/** Each line is a module, and the real names of it that typeshed leaves out. list_undocumented_names.py adds to it. */
const UNDOCUMENTED = "scripts/python-undocumented.txt";

export function pythonIndex(): Record<string, string> {
  const stubs = new Map<string, ModuleNames & { package: string[] }>();
  const folder = join(TYPESHED, "stdlib");
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    if (!file.endsWith(".pyi")) continue;
    const parts = file.slice(0, -".pyi".length).split(/[\\/]/);
    const name = parts.filter((part) => part !== "__init__").join(".");
    stubs.set(name, { ...readStubNames(readFileSync(join(folder, file), "utf8")), package: parts.slice(0, -1) });
  }
  const absolute = (from: string, { level, parts }: ImportPath): string => {
    const base = stubs.get(from)?.package ?? [];
    return [...(level ? base.slice(0, base.length - level + 1) : []), ...parts].join(".");
  };
  const namesOf = (module: string, onlyExported = false): string[] => {
    const stub = stubs.get(module);
    if (!stub || stub.bound.has("__getattr__")) return [ANY_NAME];
    if (onlyExported && stub.isListComplete) return [...stub.listed];
    const starred = stub.stars.flatMap((star) => namesOf(absolute(module, star), true));
    // A name that stands for a submodule is left out, so that a lookup goes on into the submodule.
    const isSubmodule = (name: string): boolean => {
      const path = stub.bound.get(name);
      const full = `${module}.${name}`;
      return !onlyExported && stubs.has(full) && (full === "os.path" || (!!path && absolute(module, path) === full));
    };
    return [...stub.bound.keys(), ...stub.listed, ...starred].filter((name) => !isSubmodule(name));
  };

  const index: Record<string, string> = Object.fromEntries(INCOMPLETE.map((module) => [module, ANY_NAME]));
  for (const module of stubs.keys()) {
    const isCovered = INCOMPLETE.some((name) => `${module}.`.startsWith(`${name}.`));
    if (isCovered || module === "typing_extensions" || /(?:^|\.)_(?!_future__)/.test(module)) continue;
    const names = new Set(namesOf(module));
    index[module] = [...names].filter((name) => !name.startsWith("_")).join(" ");
  }
  for (const line of readFileSync(UNDOCUMENTED, "utf8").trim().split(/\r?\n/)) {
    const [module = "", ...names] = line.split(" ");
    if (module in index) index[module] += ` ${BEFORE_UNDOCUMENTED} ${names.join(" ")}`;
  }
  return index;
}
