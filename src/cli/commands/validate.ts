import { existsSync } from "node:fs";
import { GuideError } from "../../errors.js";
import { Policy } from "../../gate/config/policy.js";
import { nodeHost } from "../../node/host.js";
import { writeAtomically } from "../../node/write.js";
import { DEFAULT_WEIGHTS, type Weights } from "../../style/calibration.js";
import { loadModel, modelPath } from "../../style/load-model.js";
import type { Score } from "../../style/score.js";
import { jsonLine, percent, plural } from "../../terminal-text.js";
import { scoreFiles } from "../scored-files.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";
import { describeTransition, shadedSource, styleReport } from "../view/style-report.js";

interface Flags {
  threshold: number;
  weights?: Weights;
  verbose?: boolean;
  html?: string | true;
  format: "text" | "json";
}

type Row = Pick<Score, "confidence" | "levels" | "coverage" | "hints"> &
  Partial<Pick<Score, "transitions">> & { file: string; html?: string };

const SURPRISES_SHOWN = 5;

export async function run(
  model: string,
  paths: string[],
  { threshold, weights = DEFAULT_WEIGHTS, verbose, html, format }: Flags,
): Promise<ExitCode> {
  const report = html === true ? "style-report.html" : html;
  // Or "--html a.py b.py" would write over a.py.
  if (report && !/\.html?$/i.test(report))
    throw new GuideError("input", `--html ${report}: the page's name must end in .html.`);
  if (!existsSync(modelPath(nodeHost, model)) && paths.at(-1)?.endsWith(".json"))
    throw new GuideError("input", `validate: ${model} holds no style model. Name the model first, then the code.`);
  const policy = await Policy.load(nodeHost, undefined, process.cwd());
  const rows: Row[] = [];
  for (const { file, code, score } of scoreFiles(paths, loadModel(nodeHost, model), weights, policy)) {
    const { confidence, levels, coverage, hints, transitions } = score;
    rows.push({
      file,
      confidence,
      levels,
      coverage,
      hints,
      ...(verbose && { transitions }),
      ...(report && { html: shadedSource(code, score) }),
    });
  }
  rows.sort((a, b) => a.confidence - b.confidence);

  for (const { html: _page, ...row } of rows) {
    if (format === "json") process.stdout.write(jsonLine({ ...row, passed: row.confidence >= threshold }));
    else sayRow(row, Math.max(threshold, 0.5));
  }
  const below = rows.filter(({ confidence }) => confidence < threshold).length;
  if (format === "text") say(`${plural(rows.length, "file")}, ${below} below ${threshold}`);
  if (report) {
    await writeAtomically(report, styleReport(rows, threshold));
    note(`Wrote ${report}`);
  }
  return below > 0 ? EXIT.blocked : EXIT.passed;
}

function sayRow({ file, confidence, coverage, hints, transitions }: Row, explainBelow: number): void {
  say(`${confidence.toFixed(2)}  ${file}  (coverage ${percent(coverage)})`);
  if (transitions || confidence < explainBelow)
    for (const { line, message } of hints) say(`      line ${line}: ${message}`);
  for (const transition of transitions?.toSorted((a, b) => a.probability - b.probability).slice(0, SURPRISES_SHOWN) ??
    []) {
    say(`      line ${transition.line}:${transition.column}: ${describeTransition(transition)}`);
  }
}
