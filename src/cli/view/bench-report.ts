import { type ArmSummary, describe, MEASURES, type MeasureName, measuresIn } from "../bench/summary.js";
import { escapeHtml, page } from "./html.js";

const STYLE = `
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr)); gap: 0 2rem; }
svg { width: 100%; font-size: 11px; fill: currentColor; } rect { fill: #4c8fd6; } line { stroke: currentColor; }
th, td { padding: .2rem .6rem; text-align: right; font-size: .85rem; } th:first-child { text-align: left; }
.figures { overflow-x: auto; } td, th:first-child { white-space: nowrap; }
tr + tr { border-top: 1px solid #8884; }
`;
const [WIDTH, LABEL, BAR, ROW] = [340, 76, 215, 22];

export function benchReport(setting: string, summaries: readonly ArmSummary[]): string {
  const names = measuresIn(summaries);
  const head = names.map((name) => `<th>${MEASURES[name].title}</th>`).join("");
  const rows = summaries.map(
    (summary) =>
      `<tr><th>${summary.arm}</th>${names.map((name) => `<td>${describe(name, summary[name])}</td>`).join("")}</tr>`,
  );
  return page(
    "Guided against unguided generation",
    STYLE,
    `<p>${escapeHtml(setting)}</p><p class="dim">Means for one task. Lines and brackets are 95% intervals.</p>
<div class="charts">${names.map((name) => chart(name, summaries)).join("\n")}</div>
<h2>Figures</h2><div class="figures"><table><tr><th>Arm</th>${head}</tr>${rows.join("\n")}</table></div>`,
  );
}

function chart(name: MeasureName, summaries: readonly ArmSummary[]): string {
  const measure = MEASURES[name];
  const top = Math.max(1, ...summaries.map((summary) => summary[name]?.high ?? 0));
  const x = (value: number): number => Math.round(LABEL + (BAR * value) / top);
  const bars = summaries.map(({ arm, [name]: estimate }, index) => {
    const y = index * ROW + ROW / 2;
    const label = `<text y="${y + 4}">${arm}</text>`;
    if (!estimate) return label;
    return `${label}<rect x="${LABEL}" y="${y - 7}" width="${x(estimate.value) - LABEL}" height="14"/>
<line x1="${x(estimate.low)}" x2="${x(estimate.high)}" y1="${y}" y2="${y}"/>
<text x="${x(estimate.high) + 5}" y="${y + 4}">${measure.show(estimate.value)}</text>`;
  });
  const frame = `role="img" aria-label="${measure.title}" viewBox="0 0 ${WIDTH} ${summaries.length * ROW}"`;
  return `<section><h2>${measure.title}</h2><svg ${frame}>${bars.join("")}</svg></section>`;
}
