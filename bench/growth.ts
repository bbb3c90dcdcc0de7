import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { syntheticAnswer } from "./flat-cost.js";
import { CLI, median, timed } from "./support.js";

// `maxRSS` would start from this process's own peak, so a child reads the one that Linux resets on exec.
const PEAK = `data:text/javascript,${encodeURIComponent(`
import { existsSync, readFileSync } from "node:fs";
const status = "/proc/self/status";
const peak = () => existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status))[1] : process.resourceUsage().maxRSS;
process.on("exit", () => console.log("peak", peak()));`)}`;
const LINES = 10_000;

/** Whole processes on an input and on ten times as much, less what an all but empty one takes. */
export function growth(): void {
  const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
  const code = (lines: number): string => syntheticAnswer(lines).split("\n").slice(3, -2).join("\n");
  const files = (lines: number): string[] =>
    Array.from({ length: Math.ceil(lines / 100) }, (_, index) => {
      writeFileSync(join(work, `${index}.py`), code(Math.min(lines, 300)));
      return `${index}.py`;
    });
  const jobs: Record<string, (lines: number) => { args: string[]; input?: string }> = {
    "a stream of 10,000 lines": (lines) => ({ args: ["watch", "--format", "json"], input: syntheticAnswer(lines) }),
    "checking a file of 10,000 lines": (lines) => ({ args: ["check", "--stdin"], input: code(lines) }),
    "checking 100 files": (lines) => ({ args: ["check", ...files(lines)] }),
    "training on 100 files": (lines) => ({ args: ["train", "--workers", "1", ...files(lines), "model.json"] }),
  };
  console.log("At ten times the size (linear: 10x or less)");
  for (const [name, job] of Object.entries(jobs)) {
    const [empty, small, large] = [10, LINES, 10 * LINES].map((lines) => {
      const { args, input } = job(lines);
      const runs = [0, 1, 2].map(() => timed(process.execPath, ["--import", PEAK, CLI, ...args], { cwd: work, input }));
      return [
        median(runs.map(({ seconds }) => seconds)),
        median(runs.map(({ stdout }) => Number(/peak (\d+)\s*$/.exec(stdout.slice(-40))?.[1]))),
      ];
    });
    const ratio = (index: number): string => {
      const [none, one, ten] = [empty, small, large].map((figures) => figures?.[index]) as [number, number, number];
      return one > none ? `${((ten - none) / (one - none)).toFixed(1)}x` : "too small to measure";
    };
    console.log(`  ${name.padEnd(32)} time ${ratio(0)}  peak memory ${ratio(1)}`);
  }
  rmSync(work, { recursive: true });
}
