// Installs other people's programs at pinned versions, and runs them where they can reach no network and no settings.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const CACHE = resolve(process.env.GUIDERAIL_CLIENTS || fileURLToPath(new URL("../.cache/clients", import.meta.url)));
const UV = "uv==0.13.15";

/** Each has a folder of its own, since they ask for different versions of the same packages. */
const INSTALLS = {
  sdks: { pypi: ["openai==3.74.1", "anthropic==2.23.0"] },
  "frameworks-python": { pypi: ["langchain-openai==1.7.4", "openai-agents==0.24.0"] },
  "frameworks-js": { npm: ["@langchain/openai@1.8.5", "@langchain/core@1.5.0", "@openai/agents@0.20.0"] },
  aider: { pypi: ["aider-chat==0.86.2"] },
  opencode: { npm: ["opencode-ai@1.19.5"] },
  codex: { npm: ["@openai/codex@0.177.3"] },
  litellm: { pypi: ["litellm[proxy]==1.108.22"] },
} satisfies Record<string, { pypi: string[] } | { npm: string[] }>;

export type Install = keyof typeof INSTALLS;

export function folderOf(name: Install): string {
  return join(CACHE, name);
}

/** The folder that holds an install's commands. */
export function commandsOf(name: Install): string {
  return join(folderOf(name), "npm" in INSTALLS[name] ? "node_modules/.bin" : "bin");
}

export function install(name: Install): void {
  const [folder, wanted] = [folderOf(name), INSTALLS[name]];
  if ("npm" in wanted) {
    installOnce(folder, wanted.npm, () => {
      // opencode's install script puts its binary in place.
      const manifest = { private: true, allowScripts: { "opencode-ai": true } };
      writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
      runNicely("npm", "install", "--prefix", folder, "--no-audit", "--no-fund", "--save-exact", ...wanted.npm);
    });
    return;
  }
  installOnce(folder, wanted.pypi, () => {
    const home = join(CACHE, "uv");
    installOnce(home, [UV], () => runNicely("python3", "-m", "pip", "install", "--quiet", "--target", home, UV));
    const uv = [join(home, "bin/uv"), "--quiet", "--no-python-downloads", "--cache-dir", join(home, "cache")];
    runNicely(...uv, "venv", "--no-project", "--python", "python3", folder);
    runNicely(...uv, "pip", "install", "--python", folder, ...wanted.pypi);
  });
}

/** The list is written last, so an install that was cut short is made again. */
function installOnce(folder: string, packages: readonly string[], fill: () => void): void {
  const [list, text] = [join(folder, "installed.txt"), packages.join(" ")];
  if (existsSync(list) && readFileSync(list, "utf8") === text) return;
  console.error(`Installing ${text} into ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  fill();
  writeFileSync(list, text);
}

function runNicely(...command: string[]): void {
  execFileSync("nice", command, { stdio: "inherit" });
}

export function hasOnlyLoopback(): boolean {
  return Object.keys(networkInterfaces()).join() === "lo";
}

/** Runs Node in a new network namespace that has only loopback, and gives its exit code. This needs Linux. */
export function runWithoutNetwork(nodeArguments: readonly string[]): number {
  const namespaces = process.getuid?.() === 0 ? ["--net"] : ["--net", "--map-root-user"];
  const script = 'ip link set lo up && exec "$@"';
  const command = [...namespaces, "sh", "-c", script, "sh", process.execPath, ...nodeArguments];
  const { status, error } = spawnSync("unshare", command, { stdio: "inherit" });
  if (error) throw new Error("This needs Linux, with the commands unshare and ip.", { cause: error });
  return status ?? 1;
}

/** The arguments for `env` that clear the environment, and leave a program only these variables and an empty home. */
export function clearedEnvironment(home: string, commands: string, variables: Record<string, string>): string[] {
  if (!hasOnlyLoopback()) throw new Error("A third-party program is run only where there is no network but loopback.");
  const PATH = [commands, dirname(process.execPath), "/usr/bin", "/bin"].join(":");
  const all = { HOME: home, PATH, LANG: "C.UTF-8", NO_COLOR: "1", DO_NOT_TRACK: "1", ...variables };
  return ["-i", ...Object.entries(all).map(([name, value]) => `${name}=${value}`)];
}
