import { type ChildProcess, fork, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CLI } from "../support.js";
import { clearedEnvironment } from "../third-party.js";

export interface Pace {
  chunkSize: number;
  delayMs: number;
}

export interface Server {
  name: string;
  url: string;
  pid: number;
}

/** LiteLLM starts only with a key of its own. The other servers are sent it too, and ignore it. */
export const KEY = `sk-${randomBytes(32).toString("hex")}`;

const START_SECONDS = 120;
const root = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
const children: ChildProcess[] = [];
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(root, { recursive: true, force: true, maxRetries: 3 });
});

/** `setPace` tells how answers are streamed from then on, and gives the number of requests so far. */
export async function startUpstream(): Promise<Server & { setPace(pace: Pace): Promise<number> }> {
  const child = fork(new URL("upstream.ts", import.meta.url));
  children.push(child);
  const [url] = await once(child, "message");
  async function setPace(pace: Pace): Promise<number> {
    child.send(pace);
    return (await once(child, "message"))[0];
  }
  return { name: "direct", url, pid: child.pid as number, setPace };
}

export function startGuiderail(upstream: string): Promise<Server> {
  const port = 8484;
  return start("Guiderail", port, process.execPath, [CLI, "serve", "--upstream", upstream, "--port", String(port)]);
}

export function startLiteLLM(upstream: string, program: string): Promise<Server> {
  const [port, config] = [8787, join(root, "litellm.yaml")];
  const params = { model: "openai/scripted", api_base: `${upstream}/v1`, api_key: "dummy" };
  writeFileSync(config, JSON.stringify({ model_list: [{ model_name: "scripted", litellm_params: params }] }));
  const flags = ["--config", config, "--host", "127.0.0.1", "--port", String(port), "--telemetry", "False"];
  return start("LiteLLM", port, program, flags, { LITELLM_LOCAL_MODEL_COST_MAP: "True", LITELLM_MASTER_KEY: KEY });
}

async function start(
  name: string,
  port: number,
  program: string,
  args: readonly string[],
  variables: Record<string, string> = {},
): Promise<Server> {
  const [cwd, home, log] = [join(root, name), join(root, `${name}-home`), join(root, `${name}.log`)];
  for (const folder of [cwd, home]) mkdirSync(folder);
  const output = openSync(log, "w");
  const cleared = clearedEnvironment(home, dirname(program), variables);
  const child = spawn("env", [...cleared, program, ...args], { cwd, stdio: ["ignore", output, output] });
  children.push(child);
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 4 * START_SECONDS && child.exitCode === null; tries++) {
    if (await fetch(`${url}/health/liveliness`).catch(() => undefined)) return { name, url, pid: child.pid as number };
    await sleep(250);
  }
  throw new Error(`${name} did not start:\n${readFileSync(log, "utf8").slice(-2000)}`);
}

/** The CPU time that a server has used. Linux counts it in hundredths of a second. */
export function cpuMilliseconds({ pid }: Server): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, "").split(" ");
  return 10 * (Number(fields[11]) + Number(fields[12]));
}

export function residentMegabytes({ pid }: Server): number {
  return (1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1])) / 1e6;
}
