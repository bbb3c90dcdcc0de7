// How many of a model's answers follow all of a Python project's conventions, unguided and with `conform`.
// npm run bench:conform-python -- [--ruff ruff] [--out folder] project... -- <flags of guiderail bench>
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Round } from "../src/cli/bench/experiment.js";
import type { Trial } from "../src/cli/bench/trial.js";
import { pythonBlocks } from "./python-blocks.js";
import { CLI } from "./support.js";

const JUDGE = fileURLToPath(new URL("judge_conventions.py", import.meta.url));

const separator = process.argv.indexOf("--");
if (separator < 0) throw new Error('Name the projects, then "--", then the flags for "guiderail bench".');
const benchFlags = process.argv.slice(separator + 1);
const { values: flags, positionals: projects } = parseArgs({
  args: process.argv.slice(2, separator),
  options: { ruff: { type: "string", default: "ruff" }, out: { type: "string", default: "guiderail-bench" } },
  allowPositionals: true,
});

/** Learns a project into a folder, and returns the way of each Python convention. */
function learn(project: string, folder: string): Record<string, string> {
  mkdirSync(folder, { recursive: true });
  const args = [CLI, "learn", resolve(project), "--exclude", "test*", "--format", "json"];
  const lines = execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const findings: { choice: string; convention: string | null }[] = JSON.parse(`[${lines.trim().split("\n")}]`);
  return Object.fromEntries(
    findings.flatMap(({ choice, convention }) =>
      convention && choice.startsWith("python/") ? [[choice.replace("python/", ""), convention]] : [],
    ),
  );
}

/** All projects write to one folder, so that they share first attempts and equal mends. */
function runArms(folder: string): Round[] {
  // A stored trial would hide a change to Guiderail itself. The stored replies make a new one cheap.
  rmSync(join(flags.out, "trials"), { recursive: true, force: true });
  const model = ["--style-model", join(folder, "style-model.json")];
  const args = [CLI, "bench", "--arms", "unguided,conform", "--schema", "minimal", "--run-tests", ...model];
  execFileSync(process.execPath, [...args, "--out", flags.out, ...benchFlags], { stdio: "pipe" });
  for (const name of ["results.json", "report.html"]) renameSync(join(flags.out, name), join(folder, name));
  return JSON.parse(readFileSync(join(folder, "results.json"), "utf8")).rounds;
}

/** For each answer, the conventions that it departs from. One with no code follows none. */
function judge(trials: readonly Trial[], conventions: object): { judges: object; departures: string[][] } {
  const answers = trials.map(({ text }) => pythonBlocks(text));
  const input = JSON.stringify({ conventions, blocks: answers.flat() });
  const verdict: { judges: object; departures: string[][] } = JSON.parse(
    execFileSync("python3", [JUDGE, flags.ruff], { input, encoding: "utf8" }),
  );
  const departures = answers.map(({ length }) =>
    length === 0 ? ["no-code"] : [...new Set(verdict.departures.splice(0, length).flat())],
  );
  return { judges: verdict.judges, departures };
}

for (const project of projects) {
  const folder = resolve(flags.out, basename(project));
  const conventions = learn(project, folder);
  const all = runArms(folder);
  const rounds = all.filter(({ error }) => !error);
  console.log(`${basename(project)}: ${rounds.length} answers, ${all.length - rounds.length} left out for errors`);
  for (const arm of ["unguided", "conform"]) {
    const trials = rounds.map((round) => round.trials[arm] as Trial);
    const { judges, departures } = judge(trials, conventions);
    if (arm === "unguided")
      for (const [choice, by] of Object.entries(judges)) console.log(`  ${choice}: ${conventions[choice]} (${by})`);
    const following = departures.filter(({ length }) => length === 0).length;
    const passing = trials.filter(({ tests }) => tests).length;
    const broken = rounds.filter(({ trials }) => trials.unguided?.tests && !trials[arm]?.tests).length;
    const requests = trials.reduce((sum, trial) => sum + trial.requests, 0);
    // A task names its function, and its tests call that name, so conforming must leave it.
    const butForNames = departures.filter((choices) => choices.every((one) => one === "function-names")).length;
    const follow = `${following} follow all (${butForNames} but for function names)`;
    console.log(`  ${arm}: ${follow}, ${passing} pass tests, ${broken} broken, ${requests} requests`);
    if (arm === "conform")
      for (const [index, choices] of departures.entries())
        if (choices.length > 0) console.log(`    ${rounds[index]?.task}: ${choices.join(", ")}`);
  }
}
