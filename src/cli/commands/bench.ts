import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { GuideError } from "../../errors.js";
import { settingsOf } from "../../guide/guide.js";
import { suggest } from "../../nearest.js";
import { createGuide } from "../../node/create-guide.js";
import { packagePath } from "../../node/package.js";
import { writeAtomically } from "../../node/write.js";
import { jsonLine, plural } from "../../terminal-text.js";
import { ARMS, DEFAULT_ARMS } from "../bench/arms.js";
import { type Round, runExperiment } from "../bench/experiment.js";
import { checkSandbox } from "../bench/sandbox.js";
import { type ArmSummary, describe, MEASURES, measuresIn, summarize } from "../bench/summary.js";
import { readTasks } from "../bench/tasks.js";
import type { Trial } from "../bench/trial.js";
import type { EndpointFlags } from "../endpoint.js";
import type { GuideFlags } from "../flags.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode, note, progressBar, say } from "../terminal.js";
import { benchReport } from "../view/bench-report.js";

interface Flags extends EndpointFlags, Pick<GuideFlags, "schema" | "styleModel" | "format"> {
  tasks?: string;
  every: number;
  limit?: number;
  arms?: string;
  seed: number;
  samples: number;
  maxAttempts: number;
  maxResumes?: number;
  continuation: boolean;
  concurrency: number;
  runTests?: boolean;
  testTimeout: number;
  python: string;
  out: string;
}

export async function run(flags: Flags): Promise<ExitCode> {
  const { model, baseUrl, api, system, maxTokens, temperature, provider, schema, styleModel, maxAttempts, maxResumes } =
    flags;
  const arms = armsOf(flags.arms);
  const tasks = readTasks(flags.tasks ?? packagePath("bench", "tasks.jsonl"))
    .filter((_, index) => index % flags.every === 0)
    .slice(0, flags.limit);
  const options = { schema, styleModel, maxAttempts, maxResumes };
  const guide = await createGuide(options);
  const { policy, style } = settingsOf("bench", guide, {});
  const conforms = arms.some((arm) => ARMS[arm]?.conforms);
  if (conforms && !style.file)
    throw new GuideError(
      "config",
      'The conform arm needs a project\'s conventions. Pass --style-model, or run "guiderail learn".',
    );
  const conformingGuide = conforms ? await createGuide({ ...options, styleEnforcement: "conform" }) : undefined;
  const sandbox = flags.runTests ? { python: flags.python, seconds: flags.testTimeout } : undefined;
  if (sandbox) await checkSandbox(sandbox);
  else if (tasks.some(({ program }) => program))
    note("The tasks' tests run the model's code, so they need --run-tests.");

  const endpoint = { model, baseUrl, api, system, maxTokens, temperature, provider };
  const rules = policy.schema.listed.map(({ definition, params, severity, enabled }) => [
    definition,
    params,
    severity,
    enabled,
  ]);
  const inputs = [manifest.version, endpoint, rules, style.file, maxAttempts, maxResumes, sandbox, flags.continuation];
  const rounds = await runExperiment({
    endpoint,
    tasks,
    seeds: Array.from({ length: flags.samples }, (_, index) => flags.seed + index),
    arms,
    guide,
    conformingGuide,
    maxAttempts,
    continuation: flags.continuation,
    sandbox,
    concurrency: flags.concurrency,
    folder: flags.out,
    fingerprint: JSON.stringify(inputs, (_, value) => (typeof value === "bigint" ? `${value}n` : value)),
    onProgress: showProgress(),
  });

  // The arms are compared on the same tasks, so a round counts for all of them or for none.
  const whole = rounds.filter(({ error }) => !error);
  const summaries = arms.map((arm) =>
    summarize(
      arm,
      whole.map(({ trials }) => comparedWith(trials.unguided, trials[arm] as Trial)),
    ),
  );
  const setting = { model, schema: policy.schema.name, temperature, maxTokens, maxAttempts, seed: flags.seed };
  const caption = `${model} under ${setting.schema}: ${plural(tasks.length, "task")}, ${plural(flags.samples, "seed")}, ${plural(rounds.length - whole.length, "error")}.`;
  await writeAtomically(
    join(flags.out, "results.json"),
    `${JSON.stringify({ ...setting, arms: summaries, rounds }, null, 2)}\n`,
  );
  await writeAtomically(join(flags.out, "report.html"), benchReport(caption, summaries));
  if (flags.format === "json") for (const summary of summaries) process.stdout.write(jsonLine(summary));
  else showTable(caption, summaries);
  for (const line of caveats(rounds)) note(line);
  note(`Wrote results.json and report.html to ${flags.out}.`);
  return whole.length > 0 ? EXIT.passed : EXIT.error;
}

/** Only an answer that was right unguided can be broken, so the rate is a share of those. */
function comparedWith(unguided: Trial | undefined, trial: Trial): Trial {
  return unguided?.tests ? { ...trial, brokeRightAnswer: !trial.tests } : trial;
}

function armsOf(list: string | undefined): string[] {
  const known = Object.keys(ARMS);
  const names = list?.split(",").map((name) => name.trim()) ?? DEFAULT_ARMS;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new GuideError("config", `--arms: unknown arm "${unknown}". ${suggest(unknown, known)}`);
  return known.filter((name) => names.includes(name));
}

/** A run can take hours, so a log gets a line at each twentieth of it. */
function showProgress(): (done: number, total: number) => void {
  if (process.stderr.isTTY) return progressBar("Trials");
  return (done, total) => {
    if (done % Math.ceil(total / 20) === 0 || done === total) note(`${done}/${total} trials`);
  };
}

function showTable(caption: string, summaries: readonly ArmSummary[]): void {
  say(`${caption} Means for one task, with 95% intervals.`);
  sayTable([
    ["", ...summaries.map(({ arm }) => arm)],
    ...measuresIn(summaries).map((name) => [
      MEASURES[name].title,
      ...summaries.map((summary) => describe(name, summary[name])),
    ]),
  ]);
}

function caveats(rounds: readonly Round[]): string[] {
  const failed = rounds.flatMap(({ task, error }) => (error ? [`${task} is left out. ${error}`] : []));
  const resumes = rounds.flatMap(({ trials }) => trials.resume ?? []);
  const cannotResume = resumes.some(({ requests }) => requests > 1) && !resumes.some(({ resumes }) => resumes > 0);
  const unbiased = rounds.every(
    ({ trials }) => trials["style-bias"] && trials["style-bias"].text === trials.unguided?.text,
  );
  return [
    ...failed,
    ...(unbiased
      ? ["The style-bias arm changed no answer. It needs --style-model, and a --provider that takes a bias."]
      : []),
    ...(failed.length > 0 ? ["Run the same command again to repeat only what failed."] : []),
    ...(cannotResume
      ? ["The resume arm used feedback only. If the provider can continue an answer, name it with --provider."]
      : []),
  ];
}
