// Builds dist/hook.cjs, dist/check.cjs and the bundle that each runs. src/cli/cached-bundle.ts says why they have their own.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

interface CachedCommand {
  name: string;
  /** The module that loads the bundle, and the bundle's own entry. */
  start: string;
  entry: string;
}

const COMMANDS: readonly CachedCommand[] = [
  { name: "hook", start: "src/cli/hook/start.ts", entry: "src/cli/hook/run.ts" },
  { name: "check", start: "src/cli/start-check.ts", entry: "src/cli/run-program.ts" },
];

/** Few calls need these modules of Node's, and each takes milliseconds to load. */
const SLOW_BUILT_INS = /^node:(?:child_process|crypto|readline|stream|stream\/consumers)$/;

const lazyBuiltIns: Plugin = {
  name: "load slow built-in modules at their first use",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: SLOW_BUILT_INS }, ({ path, namespace }) =>
      namespace === "lazy" ? { path, external: true } : { path, namespace: "lazy" },
    );
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => {
      const names = Object.keys(createRequire(import.meta.url)(path));
      const getters = names.map((name) => `get ${name}() { return require("${path}").${name}; }`);
      return { contents: `module.exports = { ${getters.join(", ")} };` };
    });
  },
};

const builtAssets: Plugin = {
  name: "take the assets as the build leaves them",
  setup({ onResolve }) {
    onResolve({ filter: /\/load-assets\.cjs$/ }, () => ({ path: resolve("dist/load-assets.cjs") }));
    // They are read only when a rule asks for them.
    onResolve({ filter: /\.json$/ }, ({ path, importer }) =>
      importer.endsWith("load-assets.cjs") ? { path, external: true } : undefined,
    );
  },
};

const onlyCheck: Plugin = {
  name: "leave out the program's other commands, which are never loaded",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
      path.endsWith("/check.js") ? undefined : { path, external: true },
    );
  },
};

/** It needs dist/load-assets.cjs, and gives the files that it has bundled. */
export async function buildCachedCommands(shared: BuildOptions): Promise<string[]> {
  return (await Promise.all(COMMANDS.map((command) => buildCommand(command, shared)))).flat();
}

async function buildCommand({ name, start, entry }: CachedCommand, shared: BuildOptions): Promise<string[]> {
  const bundle = `dist/${name}-bundle.cjs`;
  const { metafile } = await build({
    ...shared,
    entryPoints: [entry],
    outfile: bundle,
    format: "cjs",
    metafile: true,
    minify: true,
    external: ["web-tree-sitter"],
    plugins: [lazyBuiltIns, builtAssets, onlyCheck],
    // A script that `vm` runs has no `import()`, and the raw text of a template could not be escaped below.
    supported: { "dynamic-import": false, "template-literal": false },
    // Node loads `performance` at its first use, and the log keeps only whole milliseconds.
    define: { "import.meta.url": "fileUrl", "performance.now": "Date.now" },
    banner: {
      js: '(function (module, require, __filename) {"use strict";const fileUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: "})" },
  });
  // ASCII needs no decoding. esbuild escapes all but regular expressions and comments.
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = readFileSync(bundle, "utf8").replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(bundle, code);
  const hash = createHash("sha256").update(code).digest("hex").slice(0, 12);
  await build({
    ...shared,
    entryPoints: [start],
    outfile: `dist/${name}.cjs`,
    format: "cjs",
    define: { BUNDLE_NAME: JSON.stringify(name), BUNDLE_HASH: JSON.stringify(hash) },
  });
  return Object.keys(metafile.inputs);
}
