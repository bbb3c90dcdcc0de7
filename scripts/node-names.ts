// The names in Node's built-in modules, which the build writes to dist/node-names.json.
// To take in newer versions of Node, unpack their @types/node, and run: tsx scripts/node-names.ts FOLDER...
import { readFileSync, writeFileSync } from "node:fs";
import { builtinModules, createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";

type Index = Map<string, Set<string>>;

/** What later versions of Node have added to the oldest that is supported. */
const ADDITIONS = "scripts/node-additions.json";
/** Loading one of these prints a warning. */
const DEPRECATED = /^(?:_|(?:node:)?(?:sys|punycode|wasi|sqlite)$)/;

function add(index: Index, module: string, names: Iterable<string>): void {
  index.set(module, new Set([...(index.get(module) ?? []), ...names]));
}

function declaredNames(folder: string): Index {
  const program = ts.createProgram([join(folder, "index.d.ts")], { types: [], lib: ["lib.es5.d.ts"] });
  const checker = program.getTypeChecker();
  const modules = new Map(checker.getAmbientModules().map((symbol) => [symbol.name.slice(1, -1), symbol]));
  const index: Index = new Map();
  for (const [name, symbol] of modules) {
    const exported = checker.getExportsOfModule(symbol);
    // A module such as `events` or `cluster` is a class or an object, whose members are its names.
    const values = ["export=", "default"].flatMap((key) => symbol.exports?.get(key as ts.__String) ?? []);
    const members = values.flatMap((value) => checker.getTypeOfSymbol(value).getProperties());
    const names = [...exported, ...members].map((one) => one.name).filter((one) => /^(?!__@)[\w$]+$/.test(one));
    const plain = name.replace(/^node:/, "");
    add(index, modules.has(plain) ? plain : name, names);
  }
  return index;
}

function namesOnChain(value: object | null): string[] {
  if (value === null || value === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(value), ...namesOnChain(Object.getPrototypeOf(value))];
}

function installedNames(): Index {
  const index = declaredNames("node_modules/@types/node");
  const require = createRequire(import.meta.url);
  for (const name of builtinModules) add(index, name, DEPRECATED.test(name) ? [] : namesOnChain(require(name)));
  add(index, "sys", index.get("util") ?? []);
  // Yarn adds this when it resolves packages without node_modules.
  add(index, "module", ["findPnpApi"]);
  return index;
}

function joined(index: Index): Record<string, string> {
  return Object.fromEntries([...index].map(([module, names]) => [module, [...names].sort().join(" ")]));
}

export function nodeNames(): Record<string, string> {
  const index = installedNames();
  const additions: Record<string, string> = JSON.parse(readFileSync(ADDITIONS, "utf8"));
  for (const [module, names] of Object.entries(additions)) add(index, module, names.split(" "));
  return joined(index);
}

if (process.argv[1]?.endsWith("node-names.ts")) {
  const known = declaredNames("node_modules/@types/node");
  const additions: Index = new Map();
  for (const [module, names] of process.argv.slice(2).flatMap((folder) => [...declaredNames(folder)])) {
    const added = [...names].filter((name) => !known.get(module)?.has(name));
    if (added.length > 0) add(additions, module, added);
  }
  writeFileSync(ADDITIONS, `${JSON.stringify(joined(additions), null, 2)}\n`);
}
