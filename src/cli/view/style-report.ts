import { splitLines } from "../../languages/source.js";
import type { Score, Transition } from "../../style/score.js";
import { percent, plural, printable } from "../../terminal-text.js";
import { escapeHtml, page } from "./html.js";

const STYLE = `
details { border-top: 1px solid #8884; } summary { cursor: pointer; padding: .4rem 0; }
b { display: inline-block; width: 2.6rem; margin-right: .6rem; border-radius: .3rem; text-align: center; color: #fff; }
.good { background: #2a7d46; } .warn { background: #a36a00; } .low { background: #c0392b; }
.code { overflow-x: auto; margin-bottom: 1rem; } .code table { width: 100%; font: 13px/1.45 ui-monospace, monospace; }
td { padding: 0 .6rem; white-space: pre; tab-size: 4; } td:first-child { width: 1%; text-align: right; opacity: .5; user-select: none; }
.hint td:last-child { font: italic 13px/1.8 system-ui, sans-serif; color: #2b7bd6; }
${[1, 2, 3, 4].map((shade) => `.s${shade} { background: rgba(235, 90, 40, ${[0, 0.1, 0.22, 0.38, 0.55][shade]}); }`).join("\n")}
`;

/** The mean bits of a line's transitions at which each shade starts. */
const SHADES = [2.5, 3.5, 4.5, 6];
const OPEN_FILES = 3;

export function describeTransition({ pattern, context, probability, expected: [likeliest] }: Transition): string {
  const instead =
    likeliest && likeliest.pattern !== pattern
      ? `; expected ${likeliest.pattern} (${percent(likeliest.probability)})`
      : "";
  return `${pattern} after ${context.join(", ")}: ${percent(probability)}${instead}`;
}

/** A file's source, each line shaded by how surprising it is. */
export function shadedSource(code: string, { transitions, hints }: Score): string {
  const byLine = new Map<number, Transition[]>();
  for (const transition of transitions)
    byLine.get(transition.line)?.push(transition) ?? byLine.set(transition.line, [transition]);
  const rows = splitLines(code).map((text, index) => {
    const own = (byLine.get(index + 1) ?? []).sort((a, b) => a.probability - b.probability);
    const bits = own.reduce((sum, { probability }) => sum - Math.log2(probability), 0) / own.length;
    const shade = SHADES.filter((least) => bits >= least).length;
    const attributes =
      shade > 0 ? ` class="s${shade}" title="${escapeHtml(own.slice(0, 2).map(describeTransition).join("\n"))}"` : "";
    const notes = hints
      .filter(({ line }) => line === index + 1)
      .map(({ message }) => `<tr class="hint"><td><td>↑ ${escapeHtml(message)}`);
    return `<tr${attributes}><td>${index + 1}<td>${escapeHtml(printable(text))}${notes.join("")}`;
  });
  return `<div class="code"><table>${rows.join("")}</table></div>`;
}

export function styleReport(
  files: readonly { file: string; confidence: number; coverage: number; html?: string }[],
  threshold: number,
): string {
  const sections = files.map(({ file, confidence, coverage, html }, index) => {
    const grade = confidence < threshold ? "low" : confidence < 0.5 ? "warn" : "good";
    const summary = `<b class="${grade}">${confidence.toFixed(2)}</b>${escapeHtml(file)} <span class="dim">coverage ${percent(coverage)}</span>`;
    return `<details${index < OPEN_FILES ? " open" : ""}><summary>${summary}</summary>${html}</details>`;
  });
  const legend = SHADES.map((bits, index) => `<span class="s${index + 1}">&nbsp;${bits}+ bits&nbsp;</span>`).join(" ");
  const below = files.filter(({ confidence }) => confidence < threshold).length;
  const intro = `<p>${plural(files.length, "file")}, least idiomatic first; ${below} below ${threshold}. Lines are shaded by their mean surprise: ${legend}. Point at one to see what was expected.</p>`;
  return page("Style report", STYLE, [intro, ...sections].join("\n"));
}
