import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createGuide, type Guide } from "guiderail";
import { chunksOf, cpuMillisecondsOf, median } from "./support.js";

const ROUNDS = 11;

/** The first has no repeat to bound, and the last can backtrack without end. */
const PATTERNS = [
  String.raw`\bbreakpoint\b`,
  String.raw`\bpdb\.set_trace\s*\(`,
  String.raw`(?i)(password|secret|token)\w*\s*=\s*["'].+["']`,
  String.raw`requests\.(get|post)\((?!.*timeout=).*\)`,
  String.raw`(?:\w+\.)+execute\(f"(?:\\.|[^"\\])*"`,
  String.raw`TODO(\w+\s?)+$`,
];

/** `recommended`, with one more rule that warns of the pattern if there is one. */
async function guideWith(pattern: string | undefined): Promise<Guide> {
  const cwd = mkdtempSync(join(tmpdir(), "guiderail-regex-"));
  const write = (folder: string, content: object): void => {
    mkdirSync(join(cwd, folder));
    writeFileSync(join(cwd, folder, "own.yaml"), JSON.stringify(content));
  };
  try {
    write("schemas", { extends: "recommended", rules: pattern ? [{ id: "own", severity: "warn" }] : [] });
    if (pattern) write("rules", { check: { type: "pattern_exists", pattern }, error: { message: "found" } });
    return await createGuide({ cwd, schema: "own" });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** What one regex rule adds to the gate on a stream. Nothing listens for events, so nothing is scored. */
export async function regexCost(answers: readonly string[]): Promise<void> {
  const streams = answers.map((answer) => chunksOf(answer, 4));
  const plain = await guideWith(undefined);
  const costOf = (guide: Guide): Promise<number> =>
    cpuMillisecondsOf(async () => {
      for (const chunks of streams) await guide.watch(chunks).result;
    });
  console.log(
    `The gate's CPU with one regex rule over that without, on ${answers.length} streams (target: 1.1 or less)`,
  );
  // The row with no rule shows the noise.
  for (const pattern of [undefined, ...PATTERNS]) {
    const guide = await guideWith(pattern);
    const ratios: number[] = [];
    for (let round = 0; round <= ROUNDS; round++) {
      const costs = new Map<Guide, number>();
      for (const side of round % 2 ? [plain, guide] : [guide, plain]) costs.set(side, await costOf(side));
      // The first round only warms the JIT.
      if (round > 0) ratios.push((costs.get(guide) as number) / (costs.get(plain) as number));
    }
    console.log(`  ${median(ratios).toFixed(2)}x  ${pattern ?? "(no rule)"}`);
  }
}
