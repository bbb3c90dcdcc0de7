import { createGuide } from "guiderail";
import { chunksOf, median } from "./support.js";

const SHAPES = {
  python: {
    header: (name: string) => `def ${name}(rows, totals, name, parse, logger):`,
    body: [
      "    items = [parse(row, strict=True) for row in rows if row]",
      "    if not items:",
      "        return None",
      "    for index, item in enumerate(items):",
      '        totals[item.key] = totals.get(item.key, 0) + index  # "count"',
      '    message = f"{len(items)} items in {name!r}"',
      "    logger.info(message)",
    ],
    footer: ["    return totals", ""],
  },
  typescript: {
    header: (name: string) => `export function ${name}(rows: Row[], totals: Totals): Totals {`,
    body: [
      "  items = rows.filter(Boolean).map((row) => parse(row, { strict: true }));",
      "  if (items.length === 0) return totals;",
      "  for (const [index, item] of items.entries()) {",
      '    totals[item.key] = (totals[item.key] ?? 0) + index; // "count"',
      "  }",
      '  message = items.length + " items";',
      "  logger.info(message);",
    ],
    footer: ["  return totals;", "}"],
  },
};

/** An answer of about `lines` lines, in functions of `size` lines. */
export function syntheticAnswer(lines: number, size = 10, language: keyof typeof SHAPES = "python"): string {
  const { header, body, footer } = SHAPES[language];
  const bodies = Array.from({ length: Math.round((size - 3) / body.length) }, () => body).flat();
  const code = Array.from({ length: lines / size }, (_, number) => [header(`step_${number}`), ...bodies, ...footer]);
  return `Here it is:\n\n\`\`\`${language}\n${code.flat().join("\n")}\n\`\`\`\n`;
}

/** Promise 5: the cost of a token does not grow with the answer, or with the function. */
export async function flatCost(language: keyof typeof SHAPES): Promise<void> {
  const guide = await createGuide({ schema: "recommended" });
  const cases = [
    { name: "100-line answer", chunks: chunksOf(syntheticAnswer(100, 10, language), 4), repeats: 100 },
    { name: "10,000-line answer", chunks: chunksOf(syntheticAnswer(10_000, 10, language), 4), repeats: 1 },
    { name: "2,000-line function", chunks: chunksOf(syntheticAnswer(2000, 2000, language), 4), repeats: 5 },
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
    `Cost of a 4-character token of ${language} through watch(), with scores and advice (target: 1.5x or less)`,
  );
  for (const { name, costs } of cases)
    console.log(`  ${name.padEnd(22)} ${median(costs).toFixed(2)} µs  ${(median(costs) / base).toFixed(2)}x`);
}
