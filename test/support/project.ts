import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import manifest from "../../package.json" with { type: "json" };

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");
export const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json")
  .map((path) => `guiderail${path.slice(1)}`);

/** A temporary folder that holds these files. */
export function project(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "guiderail-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** No key, endpoint or setting of the machine reaches a child. */
const OUTSIDE = /^(?:OPENAI|ANTHROPIC|GATE|GUIDERAIL|PYTHON|VIRTUAL_ENV|CONDA|FORCE_COLOR)/;
export const cleanEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTSIDE.test(name)));

export async function execute(command, args, { cwd = ROOT, input = "", env = {} } = {}) {
  const child = spawn(command, args, { cwd, env: { ...cleanEnv, ...env } });
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [code, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { stdout, stderr, code, signal };
}

export const cli = (args, options) => execute(process.execPath, [CLI, ...args], options);
export const jsonLines = (output) =>
  output
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
