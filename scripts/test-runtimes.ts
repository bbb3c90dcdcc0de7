// Runs test/runtimes/smoke.js in Node, Bun, Deno and workerd, on the packed package, against a scripted provider.
import { execFile, execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { scriptedProvider } from "../adapters/testing/index.js";
import { installPacked } from "../bench/app-bundle.js";
import { messageOf } from "../src/errors.js";

const CACHE = resolve(".cache/runtimes");
const VERSIONS = { bun: "1.5.0", deno: "2.9.6", workerd: "1.20261211.1" };
const REPLIES = [
  "```python\ndef parse(text):\n    return eval(text)\n```\n",
  "```python\nimport json\n\n\ndef parse(text):\n    return json.loads(text)\n```\n",
];

/** The date is from before Node's modules came by default, and the worker can reach this machine's loopback alone. */
const workerdConfig = (baseURL: string): string => `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [
  (name = "smoke", worker = (
    modules = [(name = "worker.js", esModule = embed "worker.js")],
    compatibilityDate = "2025-01-01",
    bindings = [(name = "BASE_URL", text = "${baseURL}")],
  )),
  (name = "internet", network = (allow = ["127.0.0.1/32"])),
]);`;
const WORKER = `
import { smoke } from "./smoke.js";
export default {
  async test(_, { BASE_URL }) {
    if (globalThis.process || globalThis.Buffer) throw new Error("Node compatibility is on.");
    await smoke(BASE_URL);
    console.log("passed");
  },
};`;
const MAIN = 'import { smoke } from "./smoke.js";\nawait smoke(process.argv[2], ".");\nconsole.log("passed");\n';

mkdirSync(CACHE, { recursive: true });
writeFileSync(join(CACHE, "package.json"), JSON.stringify({ private: true, dependencies: VERSIONS }));
execFileSync("npm", ["install", "--no-audit", "--no-fund"], { cwd: CACHE, stdio: "inherit" });

const cwd = mkdtempSync(join(tmpdir(), "guiderail-runtimes-"));
const bin = (name: string): string => join(CACHE, "node_modules/.bin", name);
const commands: Record<string, (baseURL: string) => string[]> = {
  node: (baseURL) => [process.execPath, "main.js", baseURL],
  bun: (baseURL) => [bin("bun"), "--no-install", "main.js", baseURL],
  deno: (baseURL) => [bin("deno"), "run", "--allow-all", "--cached-only", "main.js", baseURL],
  workerd(baseURL) {
    writeFileSync(join(cwd, "config.capnp"), workerdConfig(baseURL));
    return [bin("workerd"), "test", "config.capnp"];
  },
};
/** No runtime looks for an update, reports on itself or keeps a cache elsewhere. */
const env = {
  PATH: process.env.PATH,
  HOME: cwd,
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DENO_DIR: join(cwd, ".deno"),
  NO_COLOR: "1",
};

try {
  installPacked(cwd);
  copyFileSync("test/runtimes/smoke.js", join(cwd, "smoke.js"));
  writeFileSync(join(cwd, "package.json"), '{ "type": "module", "dependencies": { "guiderail": "*" } }');
  writeFileSync(join(cwd, "main.js"), MAIN);
  writeFileSync(join(cwd, "always.mjs"), "export const check = () => [{ line: 1 }];");
  const stdin = { contents: WORKER, resolveDir: cwd };
  await build({ stdin, outfile: join(cwd, "worker.js"), bundle: true, platform: "browser", format: "esm" });
  for (const [name, commandOf] of Object.entries(commands)) {
    const provider = await scriptedProvider(REPLIES);
    const [command = "", ...args] = commandOf(provider.baseURL);
    try {
      // A runtime that does not exit by itself fails too.
      const { stdout, stderr } = await promisify(execFile)(command, args, { cwd, env, timeout: 90_000 });
      if (!/^passed$/m.test(stdout + stderr)) throw new Error(`It ended early.\n${stdout}${stderr}`);
      console.log(`${name}: passed`);
    } catch (error) {
      console.error(`${name}: failed. ${messageOf(error)}${Object(error).stdout ?? ""}`);
      process.exitCode = 1;
    } finally {
      await provider.close();
    }
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
