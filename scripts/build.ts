// Bundles the entry points into dist/, then writes the type declarations and the licences of what was bundled.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { build } from "esbuild";
import manifest from "../package.json" with { type: "json" };

const ADAPTERS = ["openai", "anthropic", "ai-sdk", "sse", "testing"];
const GRAMMARS = ["node_modules/tree-sitter-python/tree-sitter-python.wasm"];

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    index: "src/index.ts",
    cli: "src/cli/main.ts",
    "count-worker": "src/style/count-worker.ts",
    "check-helper": "src/gate/helpers/node-helper.ts",
    ...Object.fromEntries(ADAPTERS.map((name) => [name, `adapters/${name}/index.ts`])),
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // The SDKs are optional peers, which the library never imports. The CLI must run without them, so it carries its own.
  external: Object.keys(manifest.dependencies),
  metafile: true,
});
chmodSync("dist/cli.js", 0o755);

// A grammar's package also holds a native build step, so only its .wasm is shipped.
mkdirSync("dist/grammars");
for (const path of GRAMMARS) copyFileSync(path, join("dist/grammars", basename(path)));

const bundled = new Set(
  [...Object.keys(metafile.inputs), ...GRAMMARS].flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  ),
);
const licences = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join(`\n${"-".repeat(80)}\n`));

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
