import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Numbers in [0, 1) that depend only on the seed. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export interface Answer {
  id: string;
  answer: string;
  source?: string;
  /** Whether it is right to reject the answer, if it has been labelled. */
  rejection?: "right" | "wrong";
}

export function readAnswers(file: string | undefined): Answer[] {
  if (!file) throw new Error("Name a JSONL file of {id, answer} objects. docs/benchmarks.md says where to get one.");
  return readFileSync(file, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))] as number;
}

export function chunksOf(text: string, size: number): string[] {
  return Array.from({ length: Math.ceil(text.length / size) }, (_, index) =>
    text.slice(index * size, (index + 1) * size),
  );
}

export const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));

/** Runs a whole process. Exit code 1 is a verdict, not a failure. */
export function timed(
  command: string,
  args: readonly string[],
  options: SpawnSyncOptions = {},
): { stdout: string; seconds: number } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { maxBuffer: 2 ** 30, ...options });
  if (status !== 0 && status !== 1) throw new Error(`${command} failed: ${String(stderr).slice(-500)}`);
  return { stdout: String(stdout), seconds: (performance.now() - start) / 1000 };
}

export function medianSeconds(runs: number, run: () => { seconds: number }): number {
  return median(Array.from({ length: runs }, () => run().seconds));
}

export function pythonFiles(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".py") && !/(?:^|\/)(?:test|idlelib|site-packages)\//.test(path))
    .sort()
    .map((path) => join(folder, path));
}

export function standardLibrary(python: string): string {
  return timed(python, ["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]).stdout.trim();
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The CPU time of all the threads of this process, which other work on the machine changes less than the clock's. */
export async function cpuMillisecondsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
