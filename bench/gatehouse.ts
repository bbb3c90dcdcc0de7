// Compares verdicts and speed with Gatehouse, run as a black box.
// npm run bench:gatehouse -- PYTHON DJANGO ANSWERS.jsonl     PYTHON must have gatehouse==0.3.0 installed.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createGuide, type Verdict } from "guiderail";
import { CLI, medianSeconds, pythonFiles, readAnswers, seededRandom, standardLibrary, timed } from "./support.js";

const [python = "", django = "", answers] = process.argv.slice(2);
const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
const write = (name: string, text: string): string => {
  writeFileSync(join(work, name), text);
  return join(work, name);
};
const config = (schema: string): string => write(`${schema}.yaml`, `schema: ${schema}\n`);
const driver = fileURLToPath(new URL("run_gatehouse.py", import.meta.url));
const theirs = (schema: string, files: string[]): ReturnType<typeof timed> =>
  timed(python, [driver, config(schema), ...files]);
const ours = (schema: string, files: string[]): ReturnType<typeof timed> =>
  timed(process.execPath, [CLI, "check", "--no-scope", "--format", "json", "--schema", config(schema), ...files]);

const random = seededRandom(1);
const sample = (files: string[]): string[] =>
  files
    .map((file) => ({ file, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, 200)
    .map(({ file }) => file);

/** The documented difference that accounts for a violation that only one side reports, if any does. */
function explain(entry: string, side: "ours" | "theirs", text: string): string | undefined {
  const [rule, number] = entry.split(":");
  const line = text.split(/\r?\n/)[Number(number) - 1] ?? "";
  if (text === "") return "line 0 in an empty file";
  if (text.includes("\f") && (rule === "main-guard" || rule === "max-file-length"))
    return "a form feed counted as a line";
  if (side === "ours") return undefined;
  if (rule === "no-hardcoded-values" && /(?<![\w.])(?:0*\.0+|0\.|0[xob]0*[01])(?![\w.])/i.test(line))
    return "0.0, 0x0, 0x1 and 0b1 are safe";
  if (rule === "no-hardcoded-values" && /^\s*def .*: *["']/.test(line)) return "a docstring on the def's line";
  if (rule === "function-docstrings" && /: *["']/.test(line)) return "a docstring on the def's line";
  if (
    rule === "hyperparameter-block" &&
    /^(?:[A-Z]\w+ *:.*=|[\w(, ]*\b[A-Z][A-Z\d_]+ *[,)][\s\w,)]*=|\w+, *[A-Z][A-Z\d_]+ *=|\($)/m.test(text)
  )
    return "annotated and unpacked constants";
  return undefined;
}

function less(from: readonly string[], taken: readonly string[]): string[] {
  const rest = [...from];
  for (const entry of taken) if (rest.includes(entry)) rest.splice(rest.indexOf(entry), 1);
  return rest;
}

function compare(title: string, schema: string, files: string[]): void {
  const lines = (run: ReturnType<typeof timed>): unknown[] =>
    run.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  const [reference, verdicts] = [lines(theirs(schema, files)) as string[][], lines(ours(schema, files)) as Verdict[]];
  const tally = { equal: 0, documented: 0, unexplained: 0, violations: 0 };
  const causes = new Set<string | undefined>();
  for (const [index, file] of files.entries()) {
    const listed = verdicts[index]?.violations.map(({ rule, line }) => `${rule}:${line}`) ?? ["no verdict"];
    // For code that does not parse, Gatehouse raises and lists nothing.
    const [own, other] = [
      listed.some((entry) => entry.startsWith("valid-syntax")) ? ["valid-syntax"] : listed,
      reference[index] ?? [],
    ];
    const text = readFileSync(file, "utf8");
    const differences = [
      ...less(own, other).map((entry) => [entry, "ours"] as const),
      ...less(other, own).map((entry) => [entry, "theirs"] as const),
    ];
    const unexplained = differences.filter(([entry, side]) => !explain(entry, side, text));
    for (const [entry, side] of differences) causes.add(explain(entry, side, text));
    for (const [entry, side] of unexplained.slice(0, 5)) console.log(`  ${file}: only ${side}: ${entry}`);
    tally[unexplained.length > 0 ? "unexplained" : differences.length > 0 ? "documented" : "equal"]++;
    tally.violations += own.length;
  }
  console.log(`${title}, ${schema}: ${JSON.stringify(tally)} ${[...causes].filter(Boolean).join("; ")}`);
  if (tally.unexplained > 0) process.exitCode = 1;
}

function speed(): void {
  const files = pythonFiles(django);
  const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  const [slow, fast] = [theirs("production", files).seconds, medianSeconds(3, () => ours("production", [django]))];
  console.log(
    `Django, ${megabytes.toFixed(1)} MB: ${fast.toFixed(2)} s against ${slow.toFixed(1)} s, ${(slow / fast).toFixed(0)}x as fast (target: 50)`,
  );

  const functions = Array.from(
    { length: 58 },
    (_, n) =>
      `def step_${n}(value):\n    """Scale the value."""\n    scaled = value * RATE\n    return math.floor(scaled)\n`,
  );
  const header = '# ============\n# FILE: one.py\n# PURPOSE: Timing.\n"""Timing."""\nimport math\n\nRATE = 2\n\n';
  const script = write("one.py", `${header}${functions.join("\n")}\nif __name__ == "__main__":\n    step_0(1)\n`);
  const cold = medianSeconds(7, () =>
    timed(python, ["-m", "gatehouse.engine", "--file", script, "--schema", config("api"), "--no-scope"]),
  );
  const own = medianSeconds(7, () => ours("api", [script]));
  const firstEver = medianSeconds(7, () => {
    const dist = dirname(CLI);
    for (const name of readdirSync(dist)) if (/^check-.*\.cache$/.test(name)) rmSync(join(dist, name));
    return ours("api", [script]);
  });
  console.log(
    `One 300-line file: ${own.toFixed(2)} s against ${cold.toFixed(2)} s, ${(own / cold).toFixed(2)} of its time (target: 0.35)`,
  );
  console.log(`The same while the code cache is made: ${firstEver.toFixed(2)} s, ${(firstEver / cold).toFixed(2)}`);

  const env = {
    ...process.env,
    GATEHOUSE_MODE: "hard",
    GATEHOUSE_SCHEMA: config("api"),
    GUIDERAIL_PYTHON: python,
    GUIDERAIL_CACHE: join(work, "cache"),
  };
  const shim = fileURLToPath(new URL("../adapters/python/python_gate", import.meta.url));
  const added =
    medianSeconds(15, () => timed(shim, [script], { env })) - medianSeconds(15, () => timed(python, [script]));
  console.log(
    `python_gate on an unchanged script: adds ${added.toFixed(3)} s, ${(added / cold).toFixed(2)} of Gatehouse's check (target: 0.2)`,
  );
}

const guide = await createGuide({ schema: "recommended", mode: "soft" });
const blocks: string[] = [];
for (const { answer } of readAnswers(answers)) {
  for (const { language, code } of (await guide.watch(answer).result).blocks)
    if (language === "python") blocks.push(write(`block_${blocks.length}.py`, code));
}
const corpora = {
  "standard library": sample(pythonFiles(standardLibrary(python))),
  Django: sample(pythonFiles(django)),
  answers: blocks,
};
for (const [title, files] of Object.entries(corpora))
  for (const schema of ["production", "api"]) compare(title, schema, files);
speed();
rmSync(work, { recursive: true });
