// Whether a style model tells a TypeScript package's own functions from other packages'.
// npm run bench:style-ts -- [name@version...]
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { createGuide, train } from "guiderail";
import ts from "typescript";
import { findSources } from "../src/node/find.js";
import { NOT_WRITTEN_BY_HAND, npmPackages, UNSEEN_PACKAGES } from "./npm-packages.js";
import { seededRandom } from "./support.js";

const [FEWEST_STATEMENTS, OWN_SAMPLE, FOREIGN_SAMPLE] = [6, 400, 100];

function statementsIn(node: ts.Node): number {
  let count = Number(ts.isStatement(node) && !ts.isBlock(node));
  node.forEachChild((child) => {
    count += statementsIn(child);
  });
  return count;
}

/** Each top-level function and method, as a file of its own, without the comment above it. */
function functionsIn(path: string): string[] {
  const code = readFileSync(path, "utf8");
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest);
  const textOf = (node: ts.Node): string => code.slice(code.lastIndexOf("\n", node.getStart(file)) + 1, node.end);
  const isLong = (node: ts.Node): boolean => statementsIn(node) >= FEWEST_STATEMENTS;
  return file.statements.flatMap((top) => {
    if (ts.isClassDeclaration(top))
      return top.members
        .filter((one) => ts.isFunctionLike(one) && isLong(one))
        .map((one) => `class C {\n${textOf(one)}\n}\n`);
    return (ts.isFunctionDeclaration(top) || ts.isVariableStatement(top)) && isLong(top) ? [`${textOf(top)}\n`] : [];
  });
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

const random = seededRandom(1);
const named = process.argv.slice(2);
const projects = npmPackages(named.length > 0 ? named : UNSEEN_PACKAGES).map((folder) => {
  const files = findSources([folder], [...NOT_WRITTEN_BY_HAND, "test*"]).filter((path) => /\.tsx?$/.test(path));
  const isHeldOut = (path: string): boolean =>
    createHash("md5").update(relative(folder, path)).digest().readUInt8() % 5 === 0;
  const heldOut = files
    .filter(isHeldOut)
    .flatMap(functionsIn)
    .map((code) => ({ code, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ code }) => code);
  return {
    name: basename(folder),
    training: files.filter((path) => !isHeldOut(path)),
    heldOut: heldOut.slice(0, OWN_SAMPLE),
  };
});

const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
const rows: number[][] = [];
const show = (name: string, row: readonly number[]): void =>
  console.log(
    name.padEnd(36),
    ["AUC", "<0.3", "<0.5"].map((title, index) => `${title} ${row[index]?.toFixed(3)}`).join("  "),
  );
for (const project of projects) {
  const guide = await createGuide({ styleModel: (await train(project.training, join(work, "model.json"))).path });
  const confidences = (codes: readonly string[]): Promise<number[]> =>
    Promise.all(codes.map(async (code) => (await guide.score(code, { language: "typescript" })).confidence));
  const own = await confidences(project.heldOut);
  const foreign = await confidences(
    projects.flatMap((other) => (other === project ? [] : other.heldOut.slice(0, FOREIGN_SAMPLE))),
  );
  const auc = mean(own.flatMap((ours) => foreign.map((theirs) => (Math.sign(ours - theirs) + 1) / 2)));
  const row = [auc, ...[0.3, 0.5].map((line) => mean(own.map((confidence) => Number(confidence < line))))];
  rows.push(row);
  show(`${project.name} (${own.length})`, row);
}
show(
  "mean",
  [0, 1, 2].map((index) => mean(rows.map((row) => row[index] as number))),
);
rmSync(work, { recursive: true });
