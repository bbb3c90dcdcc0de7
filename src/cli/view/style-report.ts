import type { Idiom } from "../../languages/language.js";
import { splitLines } from "../../languages/source.js";
import type { Score, Transition } from "../../style/score.js";
import { percent, plural, printable } from "../../terminal-text.js";
import { escapeHtml, page } from "./html.js";
import { describeTransition } from "./transition-words.js";

const STYLE = `
details { border-top: 1px solid #8884; }
summary { position: sticky; top: 0; z-index: 1; padding: .4rem 0; background: Canvas; cursor: pointer; overflow-wrap: anywhere; }
b { display: inline-block; min-width: 2.6em; padding: 0 .4em; margin-right: .6rem; border-radius: .3rem; text-align: center; color: #fff; }
.good { background: #2a7d46; } .warn { background: #a36a00; } .low { background: #c0392b; } .none { background: #6b6b6b; }
.key { padding: .1rem .4rem; white-space: nowrap; }
.code { overflow-x: auto; margin-bottom: 1rem; } .code table { width: 100%; font: 13px/1.45 ui-monospace, monospace; }
td { padding: 0 .6rem; white-space: pre; tab-size: 4; } td:first-child { width: 1%; text-align: right; opacity: .5; user-select: none; }
.hint td:last-child { font: italic 13px/1.8 system-ui, sans-serif; color: #1a62b3; }
@media (prefers-color-scheme: dark) { .hint td:last-child { color: #7db8ff; } }
${[1, 2, 3, 4].map((shade) => `.s${shade} { background: rgba(235, 90, 40, ${[0, 0.1, 0.22, 0.38, 0.55][shade]}); }`).join("\n")}
`;

/** The mean bits of a line's transitions at which each shade starts. */
const SHADES = [
  { least: 2.5, words: "less common" },
  { least: 3.5, words: "unusual" },
  { least: 4.5, words: "rare" },
  { least: 6, words: "very rare" },
];

interface ReportedFile {
  file: string;
  confidence: number;
  coverage: number;
  tooSmall: boolean;
  html?: string;
}

export function isBelow({ confidence, tooSmall }: ReportedFile, threshold: number): boolean {
  return !tooSmall && confidence < threshold;
}

/** Such as "12 files, 1 below 0.3, 2 with too little code to judge". */
export function tallyOf(files: readonly ReportedFile[], threshold: number): string {
  const below = files.filter((file) => isBelow(file, threshold)).length;
  const small = files.filter(({ tooSmall }) => tooSmall).length;
  return `${plural(files.length, "file")}, ${below} below ${threshold}${small > 0 ? `, ${small} with too little code to judge` : ""}`;
}

/** A file's source, each line shaded by how surprising it is. */
export function shadedSource(code: string, { transitions, hints }: Score, idioms: readonly Idiom[]): string {
  const byLine = new Map<number, Transition[]>();
  for (const transition of transitions)
    byLine.get(transition.line)?.push(transition) ?? byLine.set(transition.line, [transition]);
  const rows = splitLines(code).map((text, index) => {
    const own = (byLine.get(index + 1) ?? []).sort((a, b) => a.probability - b.probability);
    const bits = own.reduce((sum, { probability }) => sum - Math.log2(probability), 0) / own.length;
    const shade = SHADES.filter(({ least }) => bits >= least).length;
    const reasons = own.slice(0, 2).map((transition) => describeTransition(transition, idioms));
    const attributes = shade > 0 ? ` class="s${shade}" title="${escapeHtml([...new Set(reasons)].join("\n"))}"` : "";
    const notes = hints
      .filter(({ line }) => line === index + 1)
      .map(({ message }) => `<tr class="hint"><td><td>↑ ${escapeHtml(message)}`);
    return `<tr${attributes}><td>${index + 1}<td>${escapeHtml(printable(text))}${notes.join("")}`;
  });
  return `<div class="code"><table>${rows.join("")}</table></div>`;
}

export function styleReport(files: readonly ReportedFile[], threshold: number): string {
  const sections = files.map(({ file, confidence, coverage, tooSmall, html }) => {
    const grade = confidence < threshold ? "low" : confidence < 0.5 ? "warn" : "good";
    const badge = tooSmall ? '<b class="none">–</b>' : `<b class="${grade}">${confidence.toFixed(2)}</b>`;
    const remark = tooSmall ? "too little code to judge" : `coverage ${percent(coverage)}`;
    const summary = `${badge}${escapeHtml(printable(file))} <span class="dim">${remark}</span>`;
    // An open file would push the list of the others out of sight.
    return `<details${files.length === 1 ? " open" : ""}><summary>${summary}</summary>${html}</details>`;
  });
  const legend = SHADES.map(({ words }, index) => `<span class="key s${index + 1}">${words}</span>`).join(" ");
  const intro = `<p>${tallyOf(files, threshold)}. The least idiomatic come first.</p>
<p class="dim">A file's confidence, from 0 to 1, says how much it looks like the code that the model was trained on. Its coverage is the share of its choices that also occur in that code.</p>
<p>Inside each file, lines are shaded as ${legend}. Point at one to see why.</p>`;
  return page("Style report", STYLE, [intro, ...sections].join("\n"));
}
