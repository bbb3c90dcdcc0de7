// Learns each package's conventions from four files in five. It then conforms the package's other files, which should
// hardly change, and real answers, which Biome judges.
// npm run bench:conform-ts -- ANSWERS.jsonl... [--show]     Each line of a file is {id, answer}.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { diffLines } from "diff";
import { createGuide, type Guide } from "guiderail";
import { findSources } from "../src/node/find.js";
import { canJudge, judge, type Piece, type Ways } from "./biome-judge.js";
import { NOT_WRITTEN_BY_HAND, npmPackages, UNSEEN_PACKAGES } from "./npm-packages.js";
import { CLI, chunksOf, readAnswers } from "./support.js";

const MOST_HELD_OUT = 40;
const EXTENSIONS: Readonly<Record<string, string>> = { typescript: "tsx", javascript: "jsx" };

const files = process.argv.slice(2).filter((argument) => argument !== "--show");
const show = process.argv.includes("--show") ? console.error : (): void => {};
const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}%`;
const row = (...cells: unknown[]): string => `| ${cells.join(" | ")} |`;

/** The TypeScript and JavaScript that a consumer gets from an answer. */
async function scriptsOf(answer: string, guide: Guide): Promise<Piece[]> {
  const options = { repairs: ["fix"], maxAttempts: 1, onExhausted: "best" } as const;
  const { blocks } = await guide.generate(() => chunksOf(answer, 40), options).result;
  return blocks.flatMap(({ code, language }) => {
    const extension = EXTENSIONS[language];
    return extension ? [{ code, extension }] : [];
  });
}

/** Trains on a copy of a package, with no rule in force but the conventions. */
function learn(folder: string, copy: string): { model: string; ways: Ways; heldOut: string[] } {
  const sources = findSources([folder], [...NOT_WRITTEN_BY_HAND, "test*"])
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => relative(folder, path));
  for (const path of ["package.json", ...sources]) cpSync(join(folder, path), join(copy, path));
  mkdirSync(join(copy, "schemas"), { recursive: true });
  writeFileSync(join(copy, "schemas/bare.yaml"), 'schema: { name: bare, version: "1.0.0" }\nrules: []\n');
  writeFileSync(join(copy, ".gate_schema.yaml"), "schema: bare\n");
  const hashOf = (path: string): Buffer => createHash("md5").update(path).digest();
  const isHeldOut = (path: string): boolean => hashOf(path).readUInt8() % 5 === 0;
  const training = sources.filter((path) => !isHeldOut(path));
  const model = join(copy, "model.json");
  const output = execFileSync(process.execPath, [CLI, "learn", ...training, "--out", model, "--format", "json"], {
    cwd: copy,
    encoding: "utf8",
    stdio: "pipe",
  });
  const findings = output.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  const required = findings.filter(({ choice, convention }) => convention && choice.startsWith("typescript/"));
  return {
    model,
    ways: Object.fromEntries(required.map(({ choice, convention }) => [choice.replace(/.*\//, ""), convention])),
    heldOut: sources
      .filter(isHeldOut)
      .sort((a, b) => Buffer.compare(hashOf(a).subarray(1), hashOf(b).subarray(1)))
      .slice(0, MOST_HELD_OUT),
  };
}

function conformFiles(paths: readonly string[], folder: string, copy: string): { lines: number; changed: number } {
  const { status, stderr } = spawnSync(process.execPath, [CLI, "check", "--fix", ...paths], { cwd: copy });
  if (status !== 0) throw new Error(`check --fix failed in ${copy}: ${stderr}`);
  let [lines, changed] = [0, 0];
  for (const path of paths) {
    const [before = "", after = ""] = [folder, copy].map((root) => readFileSync(join(root, path), "utf8"));
    const parts = diffLines(before, after);
    const count = (side: "added" | "removed"): number =>
      parts.reduce((sum, one) => sum + (one[side] ? one.count : 0), 0);
    lines += before.split("\n").length - 1;
    changed += Math.max(count("added"), count("removed"));
    for (const { added, removed, value } of parts) if (added || removed) show(`${path} ${added ? "+" : "-"} ${value}`);
  }
  return { lines, changed };
}

/** For each answer, Biome's verdict on each of its blocks. */
function judgeEach(answers: readonly Piece[][], ways: Ways): (string[] | undefined)[][] {
  const verdicts = judge(answers.flat(), ways);
  return answers.map(({ length }) => verdicts.splice(0, length));
}

const plain = await createGuide({ schema: "recommended", mode: "soft" });
const answers: { text: string; scripts: Piece[] }[] = [];
for (const { answer } of (files.length > 0 ? files : [undefined]).flatMap(readAnswers)) {
  const scripts = await scriptsOf(answer, plain);
  if (scripts.length > 0) answers.push({ text: answer, scripts });
}

const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
const ownFiles = [row("Package", "Held-out files", "Lines", "Changed"), row("---", "---", "---", "---")];
const realAnswers = [
  row("Package", "Answers", "Unguided", "Conformed", "Broken", "Departures left", "Judged", "Not judged"),
  row(...Array(8).fill("---")),
];
for (const folder of npmPackages(UNSEEN_PACKAGES)) {
  const name = basename(folder);
  const { model, ways, heldOut } = learn(folder, join(work, name));
  const { lines, changed } = conformFiles(heldOut, folder, join(work, name));
  ownFiles.push(row(name, heldOut.length, lines, `${changed} (${percent(changed, lines)})`));

  const guide = await createGuide({ schema: "recommended", styleModel: model, styleEnforcement: "conform" });
  const conformed: Piece[][] = [];
  for (const { text } of answers) conformed.push(await scriptsOf(text, guide));
  const after = judgeEach(conformed, ways);
  // A block that Biome cannot parse as the model wrote it is left out. One that parsed, and no longer does, is broken.
  const judged = judgeEach(
    answers.map(({ scripts }) => scripts),
    ways,
  ).flatMap((blocks, index) => {
    const left = blocks.flatMap((before, block) => (before ? (after[index]?.[block] ?? ["broken"]) : []));
    if (left.length > 0) show(`=== ${name}: ${left}\n${conformed[index]?.map(({ code }) => code).join("---\n")}`);
    return blocks.some(Boolean) ? [{ before: blocks.flatMap((one) => one ?? []), left }] : [];
  });
  const share = (side: "before" | "left"): string =>
    percent(judged.filter((one) => one[side].length === 0).length, judged.length);
  const leftIn = (choice: string): number => judged.filter(({ left }) => left.includes(choice)).length;
  const listed = (isJudged: boolean): string =>
    Object.entries(ways)
      .flatMap(([choice, way]) => (canJudge(choice, way) === isJudged ? `${choice}: ${way}` : []))
      .join(", ");
  const left = Object.keys(ways).flatMap((choice) => (leftIn(choice) > 0 ? `${choice} ${leftIn(choice)}` : []));
  realAnswers.push(
    row(
      name,
      judged.length,
      share("before"),
      share("left"),
      leftIn("broken"),
      left.join(", "),
      listed(true),
      listed(false),
    ),
  );
}
rmSync(work, { recursive: true });
console.log(
  [...ownFiles, "", `${answers.length} answers hold TypeScript or JavaScript.`, "", ...realAnswers].join("\n"),
);
