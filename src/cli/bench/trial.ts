import { GuideBlockedError } from "../../guide/blocked-error.js";
import type { GuideEvent, GuideResult } from "../../guide/events.js";
import type { Guide } from "../../guide/guide.js";
import type { Ask } from "../endpoint.js";
import type { Arm } from "./arms.js";
import type { Cost } from "./meter.js";
import type { Recorder } from "./recorder.js";
import { runsToEnd, type Sandbox } from "./sandbox.js";
import type { Task } from "./tasks.js";

/** One arm's answer to one task. */
export interface Trial extends Cost {
  /** The answer has code, and all of it that the gate can check has passed. */
  gate: boolean;
  /** `null` if no tests were run. */
  tests: boolean | null;
  /** The unguided answer passed the tests, and this one does not. It is missing unless both were tested. */
  brokeRightAnswer?: boolean;
  /** The style model's confidence in the answer's first checked block. */
  confidence: number | null;
  /** The time from the request to the first text that the consumer could be given. */
  firstByteMs: number;
  totalMs: number;
  /** The blocking rules of the last attempt. */
  broken: string[];
  resumes: number;
  /** If the gate blocked it for good: the last attempt, which no consumer would get. */
  text: string;
}

export interface Rig {
  guide: Guide;
  /** The guide of the arms that conform. It is missing if none of them runs. */
  conformingGuide: Guide | undefined;
  ask: Ask;
  recorder: Recorder;
  maxAttempts: number;
  /** Whether an arm may send a prefill. */
  continuation: boolean;
  sandbox: Sandbox | undefined;
}

type Outcome = Pick<GuideResult, "text" | "verdict" | "blocks" | "attempts">;

/** Resamples take seeds this far apart, so that no resample of one seed is the first attempt of the next. */
const RESAMPLE_STRIDE = 100_000;

export async function runTrial(task: Task, arm: Arm, seed: number, rig: Rig): Promise<Trial> {
  const { guide, recorder, sandbox } = rig;
  const start = recorder.now();
  let firstByte: number | undefined;
  let outcome: Outcome;
  let sample = 0;
  do {
    outcome = await answer(task, arm, seed + RESAMPLE_STRIDE * sample++, rig, () => {
      // A resampler cannot show an answer until it has passed.
      if (!arm.resamples) firstByte ??= recorder.now();
    });
  } while (arm.resamples && !passes(outcome) && sample < rig.maxAttempts);
  const end = recorder.now();
  const { text, verdict, blocks, attempts } = outcome;
  const checked = blocks.find((block) => block.verdict.reason !== "language");
  return {
    gate: passes(outcome),
    tests: sandbox && task.program ? await runsToEnd(task.program(blocks), sandbox) : null,
    confidence: checked ? (await guide.score(checked.code, { language: checked.language })).confidence : null,
    ...recorder.meter.take(),
    firstByteMs: Math.round((firstByte ?? end) - start),
    totalMs: Math.round(end - start),
    broken: [...new Set(verdict.violations.filter(({ severity }) => severity === "block").map(({ rule }) => rule))],
    resumes: attempts.filter(({ resumed }) => resumed).length,
    text,
  };
}

function passes({ blocks }: Outcome): boolean {
  const verdicts = blocks.map(({ verdict }) => verdict).filter(({ reason }) => reason !== "language");
  return verdicts.length > 0 && verdicts.every(({ status }) => status === "passed");
}

async function answer(task: Task, arm: Arm, seed: number, rig: Rig, onText: () => void): Promise<Outcome> {
  let result: GuideResult | undefined;
  const onEvent = (event: GuideEvent): void => {
    if (event.type === "text") onText();
    if (event.type === "done") result = event;
  };
  const capabilities = { ...arm.options.capabilities, ...(!rig.continuation && { continuation: false as const }) };
  const guide = (arm.conforms && rig.conformingGuide) || rig.guide;
  rig.recorder.seed = seed;
  try {
    await rig.ask(task.prompt, guide, { ...arm.options, capabilities, onEvent }, seed);
    return result as GuideResult;
  } catch (error) {
    if (!(error instanceof GuideBlockedError)) throw error;
    return { ...(error.attempts.at(-1) as GuideResult["attempts"][number]), attempts: [...error.attempts] };
  }
}
