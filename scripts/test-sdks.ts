// Installs the built package beside other versions of the SDKs, as a user would, and runs the adapters' tests there.
// Usage: tsx scripts/test-sdks.ts [SET...] [-- ARGUMENTS FOR VITEST]
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import manifest from "../package.json" with { type: "json" };

interface SdkSet {
  /** What is installed. Other development tools are found in the repository's own node_modules, above the folder. */
  packages: Readonly<Record<string, string>>;
  tests: readonly string[];
}

const ADAPTER_TESTS = [
  "conformance",
  "sdk-conformance",
  "sdk-corners",
  "sdk-versions",
  "wire-shapes",
  "tool-calls",
  "resume",
  "keep-alive",
  "providers",
  "requests",
  "scripted-handlers",
  "quick-events",
].map((name) => `test/${name}.test.ts`);

const SETS: Readonly<Record<string, SdkSet>> = {
  "too-old": {
    packages: { openai: "4.104.0", "@anthropic-ai/sdk": "0.41.0", ai: "4.3.19", "@ai-sdk/openai": "1.3.24" },
    tests: ["test/too-old-sdks.ts"],
  },
  oldest: {
    packages: {
      openai: "5.0.0",
      "@anthropic-ai/sdk": "0.50.1",
      ai: "5.0.0",
      "@ai-sdk/openai": "2.0.0",
      "@ai-sdk/anthropic": "2.0.0",
    },
    tests: ADAPTER_TESTS,
  },
  latest: {
    packages: {
      node: "22",
      openai: "7",
      "@anthropic-ai/sdk": "1",
      ai: "7",
      "@ai-sdk/openai": "4",
      "@ai-sdk/anthropic": "4",
      msw: "3",
    },
    tests: ADAPTER_TESTS,
  },
};

const PUBLISHED = manifest.files.filter((name) => !name.startsWith("!"));

function copyInto(folder: string, parts: readonly string[]): void {
  for (const part of parts) {
    rmSync(join(folder, part), { recursive: true, force: true });
    cpSync(part, join(folder, part), { recursive: true });
  }
}

/** npm is not forced, so it fails if the package's peers do not allow the set. */
function install(folder: string, packages: SdkSet["packages"]): void {
  const published = join(folder, "published");
  mkdirSync(published, { recursive: true });
  copyInto(published, PUBLISHED);
  // Without its scripts, npm does not build the package again.
  writeFileSync(join(published, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const dependencies = { ...packages, guiderail: "file:published" };
  // The tests read the list of exports. With no name here, they still import the copy that npm installs.
  const project = { private: true, type: "module", exports: manifest.exports, dependencies };
  writeFileSync(join(folder, "package.json"), JSON.stringify(project));
  for (const stale of ["node_modules/guiderail", "node_modules/.package-lock.json"])
    rmSync(join(folder, stale), { recursive: true, force: true });
  const flags = ["--install-links", "--no-package-lock", "--no-audit", "--no-fund"];
  execFileSync("npm", ["install", ...flags], { cwd: folder, stdio: "inherit" });
}

function runTests(folder: string, { packages, tests }: SdkSet, extra: readonly string[]): void {
  copyInto(folder, [...PUBLISHED, "src", "adapters", "examples", "bench/support.ts", "test"]);
  const config = { test: { include: tests, testTimeout: 60_000 } };
  writeFileSync(join(folder, "vitest.config.js"), `export default ${JSON.stringify(config)};`);
  const node = packages.node ? join(folder, "node_modules/node/bin/node") : process.execPath;
  execFileSync(node, [resolve("node_modules/vitest/vitest.mjs"), "run", ...extra], { cwd: folder, stdio: "inherit" });
}

const args = process.argv.slice(2);
const names = args.splice(0, args.includes("--") ? args.indexOf("--") : args.length);
for (const name of names.length > 0 ? names : Object.keys(SETS)) {
  const set = SETS[name];
  if (!set) throw new Error(`There is no set "${name}". Choose from: ${Object.keys(SETS).join(", ")}.`);
  console.log(`\n${name}: ${JSON.stringify(set.packages)}`);
  const folder = resolve(".cache/sdks", name);
  install(folder, set.packages);
  runTests(folder, set, args.slice(1));
}
