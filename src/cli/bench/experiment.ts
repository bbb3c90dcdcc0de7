import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../node/read.js";
import { writeAtomically } from "../../node/write.js";
import { connect, type EndpointFlags } from "../endpoint.js";
import { requestError } from "../show-answer.js";
import { ARMS, type Arm } from "./arms.js";
import { Meter } from "./meter.js";
import { Recorder } from "./recorder.js";
import type { Task } from "./tasks.js";
import { type Rig, runTrial, type Trial } from "./trial.js";

export interface Experiment extends Omit<Rig, "ask" | "recorder"> {
  endpoint: EndpointFlags;
  tasks: readonly Task[];
  seeds: readonly number[];
  arms: readonly string[];
  concurrency: number;
  folder: string;
  /** All else that a trial's result depends on. A stored trial is used again only if this is the same. */
  fingerprint: string;
  onProgress(done: number, total: number): void;
}

/** Every arm's trial of one task and seed, or the error that stopped them. */
export interface Round {
  task: string;
  seed: number;
  trials: Record<string, Trial>;
  error?: string;
}

export async function runExperiment(experiment: Experiment): Promise<Round[]> {
  const { tasks, seeds, arms, folder, fingerprint } = experiment;
  const work = seeds.flatMap((seed) =>
    tasks.map((task) => ({ task, round: { task: task.id, seed, trials: {} } as Round })),
  );
  const queue = work.values();
  let done = 0;
  let fatal: Error | undefined;

  async function worker(): Promise<void> {
    const recorder = new Recorder(join(folder, "replies"));
    const rig = { ...experiment, recorder, ask: await connect(experiment.endpoint, { fetch: recorder.fetch }) };
    for (const { task, round } of queue) {
      recorder.meter = new Meter();
      for (const arm of arms) {
        const key = JSON.stringify([fingerprint, task.prompt, task.program?.([]), round.seed, arm]);
        const path = join(folder, "trials", `${createHash("sha256").update(key).digest("hex").slice(0, 32)}.json`);
        try {
          if (fatal) return;
          if (!round.error)
            round.trials[arm] = await stored(path, () => runTrial(task, ARMS[arm] as Arm, round.seed, rig));
        } catch (error) {
          round.error = `${arm}: ${requestError(error).message}`;
          if (stopsEveryTask(error) && !work.some((one) => Object.keys(one.round.trials).length > 0))
            fatal = requestError(error);
        }
        experiment.onProgress(++done, work.length * arms.length);
      }
    }
  }

  await Promise.all(Array.from({ length: Math.min(experiment.concurrency, work.length) }, worker));
  if (fatal) throw fatal;
  return work.map(({ round }) => round);
}

async function stored(path: string, run: () => Promise<Trial>): Promise<Trial> {
  if (existsSync(path)) return JSON.parse(readText(path));
  const trial = await run();
  await writeAtomically(path, JSON.stringify(trial));
  return trial;
}

/** No connection, no key, or no such model. */
function stopsEveryTask(error: unknown): boolean {
  const { status, constructor: kind } = Object(error);
  return [401, 403, 404].includes(status) || /APIConnection/.test(kind.name);
}
