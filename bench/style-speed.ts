import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { python as language } from "../src/languages/python/index.js";
import { nodeHost } from "../src/node/host.js";
import { loadModel } from "../src/style/load-model.js";
import { readRow } from "../src/style/table.js";
import { CLI, median, pythonFiles, standardLibrary, timed } from "./support.js";

const PARSE_AND_WALK = `
import ast, sys
for path in sys.argv[1:]:
    try:
        for _ in ast.walk(ast.parse(open(path, "rb").read())): pass
    except SyntaxError: pass`;

/** In a new process, once the package and its background are up: from the path to a first score. */
const LOAD = `
import { createGuide } from "guiderail";
await (await createGuide({ schema: "minimal" })).score("x = 1");
const start = performance.now();
await (await createGuide({ schema: "minimal", styleModel: process.argv[1] })).score("x = 1");
console.log(performance.now() - start);`;

/** Training against bare CPython on its standard library; then the model's size, and its load and lookup times. */
export async function styleSpeed(python: string): Promise<void> {
  const files = pythonFiles(standardLibrary(python));
  const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
  const path = join(work, "model.json");
  const rounds = Array.from({ length: 5 }, () => ({
    ours: timed(process.execPath, [CLI, "train", ...files, path]).seconds,
    theirs: timed(python, ["-c", PARSE_AND_WALK, ...files]).seconds,
  }));
  const [ours, theirs] = [median(rounds.map((round) => round.ours)), median(rounds.map((round) => round.theirs))];
  const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  console.log(`Training on the standard library (${files.length} files, ${megabytes.toFixed(1)} MB)`);
  console.log(
    `  ${ours.toFixed(2)} s against ${theirs.toFixed(2)} s for ast.parse and ast.walk: ${(ours / theirs).toFixed(2)}x (target: 1 or less)`,
  );

  const milliseconds = (work: () => unknown): number => {
    const start = performance.now();
    work();
    return performance.now() - start;
  };
  const load = median(
    Array.from({ length: 7 }, () => Number(timed(process.execPath, ["--input-type=module", "-e", LOAD, path]).stdout)),
  );
  const { syntax, counts } = loadModel(nodeHost, path).of(language);
  const probes = Object.entries(counts.syntax ?? {}).flatMap(([context, row]) =>
    Object.keys(readRow(row)).map((state) => [state, ...context.split(" ")]),
  );
  const lookUp = (): void => {
    for (const probe of probes) syntax?.probability(probe[0] as string, probe[1] as string, probe[2] ?? "", "");
  };
  const lookup = median(Array.from({ length: 21 }, () => (1000 * milliseconds(lookUp)) / probes.length));
  console.log(
    `  model: ${(statSync(path).size / 1e6).toFixed(2)} MB (target: under 1); load ${load.toFixed(0)} ms (50); lookup ${lookup.toFixed(2)} µs (1)`,
  );
  rmSync(work, { recursive: true });
}
