// Lists the names that JavaScript and TypeScript code can use without defining them, from the `globals` package and
// from TypeScript's own declarations. Run it again when either is upgraded.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import globals from "globals";

const ENVIRONMENTS = `builtin browser worker serviceworker sharedWorker audioWorklet paintWorklet webextensions node
  denoBuiltin bunBuiltin react-native amd webpack jest vitest mocha jasmine chai qunit vue svelte astro greasemonkey`;
const LIBRARIES = "node_modules/typescript/lib";

const declarations = readdirSync(LIBRARIES)
  .filter((name) => /^lib\..*\.d\.ts$/.test(name))
  .map((name) => readFileSync(join(LIBRARIES, name), "utf8"))
  .join("\n");
const declared = (pattern: RegExp): string[] => [...declarations.matchAll(pattern)].map(([, name]) => name as string);

const values = new Set([
  ...ENVIRONMENTS.split(/\s+/).flatMap((name) => Object.keys(globals[name as keyof typeof globals])),
  ...declared(/^declare (?:var|const|function|class|namespace) ([\w$]+)/gm),
]);
const types = new Set(declared(/^(?:declare )?(?:interface|type) ([\w$]+)/gm).filter((name) => !values.has(name)));

const listed = (names: Set<string>): string => [...names].sort().join(" ");
writeFileSync(
  "src/languages/typescript/scope/global-names.json",
  `${JSON.stringify({ values: listed(values), types: listed(types) }, null, 2)}\n`,
);
