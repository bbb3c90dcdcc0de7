// Draws coloured terminal output as SVG, for the README:
// FORCE_COLOR=1 guiderail demo 2>&1 >/dev/null | tsx scripts/picture.ts "guiderail demo" > docs/live-view.svg
import { text } from "node:stream/consumers";
import { escapeHtml } from "../src/cli/view/html.js";

const PLAIN = "#d5dae3";
const COLOURS: Readonly<Record<string, string>> = {
  1: "#ffffff",
  2: "#8a93a3",
  31: "#ff7b72",
  32: "#7ee787",
  33: "#e3b341",
  36: "#79c0ff",
};
const [COLUMN, ROW, MARGIN] = [7.8, 17, 16];

const lines = `\x1b[2m$ ${process.argv[2]}\x1b[22m\n${await text(process.stdin)}`.trimEnd().split("\n");
let [colour, widest] = [PLAIN, 0];
const rows = lines.map((line, index) => {
  let column = 0;
  const spans = line.split("\x1b").map((part, at) => {
    const [, code = "", words = part] = (at > 0 && /^\[(\d+)m(.*)/.exec(part)) || [];
    if (at > 0) colour = COLOURS[code] ?? PLAIN;
    const x = (MARGIN + column * COLUMN).toFixed(1);
    column += words.length;
    return words.trim() && `<tspan x="${x}" fill="${colour}">${escapeHtml(words)}</tspan>`;
  });
  widest = Math.max(widest, column);
  return `<text y="${MARGIN + (index + 0.8) * ROW}" xml:space="preserve">${spans.join("")}</text>`;
});
const size = `width="${Math.ceil(widest * COLUMN + 2 * MARGIN)}" height="${lines.length * ROW + 2 * MARGIN}"`;
console.log(`<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Menlo, 'DejaVu Sans Mono', monospace" font-size="13">
<rect ${size} rx="8" fill="#14181f"/>
${rows.join("\n")}
</svg>`);
