import { existsSync } from "node:fs";
import { GuideError } from "../../errors.js";
import { Policy } from "../../gate/config/policy.js";
import type { Idiom } from "../../languages/language.js";
import { nodeHost } from "../../node/host.js";
import { writeAtomically } from "../../node/write.js";
import { DEFAULT_WEIGHTS, type Weights } from "../../style/calibration.js";
import { loadModel, modelPath } from "../../style/load-model.js";
import type { Score } from "../../style/score.js";
import { jsonLine, percent } from "../../terminal-text.js";
import { scoreFiles } from "../scored-files.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";
import { isBelow, shadedSource, styleReport, tallyOf } from "../view/style-report.js";
import { describeTransition } from "../view/transition-words.js";

interface Flags {
  threshold: number;
  weights?: Weights;
  verbose?: boolean;
  html?: string | true;
  format: "text" | "json";
}

type Row = Pick<Score, "confidence" | "levels" | "coverage" | "hints"> &
  Partial<Pick<Score, "transitions">> & { file: string; tooSmall: boolean; idioms: readonly Idiom[]; html?: string };

const SURPRISES_SHOWN = 5;

export async function run(
  model: string,
  paths: string[],
  { threshold, weights = DEFAULT_WEIGHTS, verbose, html, format }: Flags,
): Promise<ExitCode> {
  const report = html === true ? "style-report.html" : html;
  // Without this check, "--html a.py b.py" would write over a.py.
  if (report && !/\.html?$/i.test(report))
    throw new GuideError("input", `--html ${report}: the page's name must end in .html.`);
  if (!existsSync(modelPath(nodeHost, model)) && paths.at(-1)?.endsWith(".json"))
    throw new GuideError("input", `validate: ${model} holds no style model. Name the model first, then the code.`);
  const policy = await Policy.load(nodeHost, undefined, process.cwd());
  const rows: Row[] = [];
  for (const { file, code, language, score, tooSmall } of scoreFiles(
    paths,
    loadModel(nodeHost, model),
    weights,
    policy,
  )) {
    const { confidence, levels, coverage, hints, transitions } = score;
    const idioms = language.style?.idioms ?? [];
    rows.push({
      file,
      tooSmall,
      idioms,
      confidence,
      levels,
      coverage,
      hints,
      ...(verbose && { transitions }),
      ...(report && { html: shadedSource(code, score, idioms) }),
    });
  }
  rows.sort((a, b) => Number(a.tooSmall) - Number(b.tooSmall) || a.confidence - b.confidence);

  for (const row of rows) {
    const { html: _page, idioms: _idioms, ...fields } = row;
    if (format === "json") process.stdout.write(jsonLine({ ...fields, passed: !isBelow(row, threshold) }));
    else sayRow(row, Math.max(threshold, 0.5));
  }
  if (format === "text") say(tallyOf(rows, threshold));
  if (report) {
    await writeAtomically(report, styleReport(rows, threshold));
    note(`Wrote ${report}`);
  }
  return rows.some((row) => isBelow(row, threshold)) ? EXIT.blocked : EXIT.passed;
}

function sayRow(row: Row, explainBelow: number): void {
  const { file, confidence, coverage, hints, transitions, tooSmall, idioms } = row;
  if (tooSmall) say(`   -  ${file}  (too little code to judge)`);
  else say(`${confidence.toFixed(2)}  ${file}  (coverage ${percent(coverage)})`);
  if (transitions || confidence < explainBelow)
    for (const { line, message } of hints) say(`      line ${line}: ${message}`);
  for (const transition of transitions?.toSorted((a, b) => a.probability - b.probability).slice(0, SURPRISES_SHOWN) ??
    []) {
    say(`      line ${transition.line}:${transition.column}: ${describeTransition(transition, idioms)}`);
  }
}
