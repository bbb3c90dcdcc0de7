import { createGuide } from "guiderail";
import { chunksOf, median } from "./support.js";

const BODY = [
  "    items = [parse(row, strict=True) for row in rows if row]",
  "    if not items:",
  "        return None",
  "    for index, item in enumerate(items):",
  '        totals[item.key] = totals.get(item.key, 0) + index  # "count"',
  '    message = f"{len(items)} items in {name!r}"',
  "    logger.info(message)",
];

function definition(number: number, lines: number): string[] {
  const body = Array.from({ length: Math.round((lines - 3) / BODY.length) }, () => BODY).flat();
  return [`def step_${number}(rows, totals, name, parse, logger):`, ...body, "    return totals", ""];
}

/** An answer of about `lines` lines, in functions of `size` lines. */
export function syntheticAnswer(lines: number, size = 10): string {
  const code = Array.from({ length: lines / size }, (_, number) => definition(number, size)).flat();
  return `Here it is:\n\n\`\`\`python\n${code.join("\n")}\`\`\`\n`;
}

/** Promise 5: the cost of a token does not grow with the answer, or with the function. */
export async function flatCost(): Promise<void> {
  const guide = await createGuide({ schema: "recommended" });
  const cases = [
    { name: "100-line answer", chunks: chunksOf(syntheticAnswer(100), 4), repeats: 100 },
    { name: "10,000-line answer", chunks: chunksOf(syntheticAnswer(10_000), 4), repeats: 1 },
    { name: "2,000-line function", chunks: chunksOf(syntheticAnswer(2000, 2000), 4), repeats: 5 },
  ].map((one) => ({ ...one, costs: [] as number[] }));

  for (let round = 0; round < 8; round++) {
    for (const { chunks, repeats, costs } of cases) {
      const start = performance.now();
      for (let repeat = 0; repeat < repeats; repeat++) {
        for await (const event of guide.watch(chunks)) {
          if (event.type === "done" && event.verdict.status !== "passed") throw new Error("the answer should pass");
        }
      }
      // The first round only warms the JIT.
      if (round > 0) costs.push((1000 * (performance.now() - start)) / (chunks.length * repeats));
    }
  }
  const base = median(cases[0]?.costs ?? []);
  console.log(
    "Cost of a 4-character token through watch(), with scores, advice and `recommended` (target: 1.5x or less)",
  );
  for (const { name, costs } of cases)
    console.log(`  ${name.padEnd(22)} ${median(costs).toFixed(2)} µs  ${(median(costs) / base).toFixed(2)}x`);
}
