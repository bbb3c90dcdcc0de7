// Runs the adapters' tests on Node 22 with the newest major versions of the SDKs, which are installed apart.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import manifest from "../package.json" with { type: "json" };

const FOLDER = resolve(".cache/latest");
const NEWEST = {
  node: "22",
  openai: "7",
  ai: "7",
  "@ai-sdk/openai": "4",
  "@ai-sdk/anthropic": "4",
  "@anthropic-ai/sdk": "1",
};
const TESTS = ["conformance", "wire-shapes", "sdk-corners", "tool-calls", "resume", "providers"];

mkdirSync(FOLDER, { recursive: true });
const dependencies = { ...manifest.dependencies, ...NEWEST, vitest: manifest.devDependencies.vitest };
writeFileSync(
  join(FOLDER, "package.json"),
  JSON.stringify({ name: manifest.name, type: "module", exports: manifest.exports, dependencies }),
);
execFileSync("npm", ["install", "--no-audit", "--no-fund"], { cwd: FOLDER, stdio: "inherit" });
for (const part of [
  ...manifest.files.filter((name) => !name.startsWith("!")),
  "bench/support.ts",
  "test",
  "vitest.config.ts",
]) {
  rmSync(join(FOLDER, part), { recursive: true, force: true });
  cpSync(part, join(FOLDER, part), { recursive: true });
}
const node = join(FOLDER, "node_modules/node/bin/node");
execFileSync(node, ["node_modules/vitest/vitest.mjs", "run", ...TESTS], { cwd: FOLDER, stdio: "inherit" });
