// Bundles the entry points into dist/, as ES modules and as CommonJS, with their types and the licences of what was bundled.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import assets from "../src/files/load-assets.cjs";
import { hasTypedIntegers, YamlFile } from "../src/gate/config/yaml-file.js";
import { LANGUAGES } from "../src/languages/index.js";
import { packModel } from "../src/style/packed-model.js";
import { buildCachedCommands } from "./build-cached.js";
import { nodeNames } from "./node-names.js";
import { pythonIndex, TYPESHED } from "./python-index.js";
import { tokenIds } from "./token-ids.js";

const ENTRIES: Readonly<Record<string, string>> = {
  index: "src/index.ts",
  ...Object.fromEntries(
    ["openai", "anthropic", "ai-sdk", "fetch", "sse", "testing"].map((name) => [name, `adapters/${name}/index.ts`]),
  ),
};
const GRAMMARS = [
  "bash/tree-sitter-bash",
  "python/tree-sitter-python",
  "typescript/tree-sitter-typescript",
  "typescript/tree-sitter-tsx",
].map((name) => `node_modules/tree-sitter-${name}.wasm`);

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  // The SDKs are optional peers, which the library never imports. The CLI must run without them, so it carries its own.
  external: Object.keys(manifest.dependencies),
  // yaml's build for Node is CommonJS that requires built-ins, which an app bundled as ESM cannot run.
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  metafile: true,
  plugins: [
    {
      name: "keep CommonJS loaders as files",
      setup: ({ onResolve }) =>
        onResolve({ filter: /\/load-\w+\.cjs$/ }, ({ path }) => ({ path: `./${basename(path)}`, external: true })),
    },
  ],
} satisfies BuildOptions;

const missing = [...GRAMMARS, TYPESHED].find((path) => !existsSync(path));
if (missing) throw new Error(`${missing} is missing. Run "npm install --ignore-scripts", and build again.`);

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  ...shared,
  entryPoints: {
    ...ENTRIES,
    portable: "src/portable/index.ts",
    cli: "src/cli/main.ts",
    "count-worker": "src/training/count-worker.ts",
    "check-helper": "src/node/node-helper.ts",
  },
  outdir: "dist",
  chunkNames: "chunk-[name]-[hash]",
  splitting: true,
  format: "esm",
});
chmodSync("dist/cli.js", 0o755);

// CommonJS cannot be split, and the entries must share their error classes, so each re-exports a part of one file.
await build({
  ...shared,
  stdin: {
    contents: Object.values(ENTRIES)
      .map((path) => `export * from "./${path}";`)
      .join("\n"),
    resolveDir: ".",
  },
  outfile: "dist/all.cjs",
  format: "cjs",
  define: { "import.meta.url": "fileUrl" },
  banner: { js: '"use strict";\nconst fileUrl = require("node:url").pathToFileURL(__filename).href;' },
});
for (const entry of Object.keys(ENTRIES)) {
  const lines = metafile.outputs[`dist/${entry}.js`]?.exports.map((name) => `exports.${name} = all.${name};\n`);
  writeFileSync(`dist/${entry}.cjs`, `"use strict";\nconst all = require("./all.cjs");\n${lines?.join("")}`);
}

copyFileSync("src/languages/typescript/syntax/load-parser.cjs", "dist/load-parser.cjs");
copyFileSync("src/gate/checks/load-regexpp.cjs", "dist/load-regexpp.cjs");
// Parsing the built-in rules' YAML would be much of a short command's time, so each file's text is followed by its
// value. Side by side, the two compress to little more than one.
const builtIn = (["rules", "schemas"] as const).flatMap((folder) =>
  Object.entries(assets.shelf(folder)).map(([name, whole]) => {
    // A rule's examples are half of its weight, and only the commands that try them need them.
    const text = whole.replace(/^examples:\n(?:(?: .*)?\n)*/m, "");
    const json = hasTypedIntegers(text) ? [] : [JSON.stringify(new YamlFile(name, text).document.toJS())];
    return [folder, name, text, ...json];
  }),
);
writeFileSync(
  "dist/load-assets.cjs",
  `const shelves = { rules: {}, schemas: {} };
const parsed = {};
for (const [folder, name, text, json] of ${JSON.stringify(builtIn, null, 1)}) {
  shelves[folder][name] = text;
  parsed[folder + "/" + name] = json;
}
const models = { ${LANGUAGES.filter(({ style }) => style)
    .map(({ name }) => `${name}: () => require("./models/${name}.json")`)
    .join(", ")} };
module.exports = {
  shelf: (folder) => shelves[folder],
  asJson: (path) => parsed[path],
  model: (language) => models[language](),
  tokenIds: () => require("./token-ids.json"),
  pythonIndex: () => require("./python-index.json"),
  nodeNames: () => require("./node-names.json"),
  runningBuiltin: ${assets.runningBuiltin},
};
`,
);
mkdirSync("dist/models");
for (const { name } of LANGUAGES.filter(({ style }) => style)) {
  const model = JSON.parse(readFileSync(`models/${name}.json`, "utf8"));
  writeFileSync(`dist/models/${name}.json`, JSON.stringify(packModel(model)));
}
writeFileSync("dist/token-ids.json", JSON.stringify(await tokenIds()));
writeFileSync("dist/node-names.json", JSON.stringify(nodeNames()));
writeFileSync("dist/python-index.json", JSON.stringify(pythonIndex()));
const inCommands = await buildCachedCommands(shared);

// A grammar's package also holds a native build step, so only its .wasm is shipped.
mkdirSync("dist/grammars");
for (const path of GRAMMARS) copyFileSync(path, join("dist/grammars", basename(path)));

const bundled = new Set(
  [...Object.keys(metafile.inputs), ...inCommands, ...GRAMMARS].flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  ),
);
const licences = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
});
const typeshedLicence = readFileSync(join(TYPESHED, "LICENSE"), "utf8");
licences.push(`typeshed (Apache-2.0), from whose stubs python-index.json is made\n\n${typeshedLicence}`);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join(`\n${"-".repeat(80)}\n`));

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
cpSync("dist/types", "dist/types-cjs", { recursive: true });
writeFileSync("dist/types-cjs/package.json", '{ "type": "commonjs" }\n');
