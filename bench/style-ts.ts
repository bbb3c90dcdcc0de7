// Whether a style model tells a TypeScript package's own functions from other packages'.
// npm run bench:style-ts -- [name@version...]
import { readFileSync } from "node:fs";
import ts from "typescript";
import { findSources } from "../src/node/find.js";
import { NOT_WRITTEN_BY_HAND, npmPackages, UNSEEN_PACKAGES } from "./npm-packages.js";
import { compareProjects, FEWEST_STATEMENTS, splitProject } from "./style-ranking.js";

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

const named = process.argv.slice(2);
const projects = npmPackages(named.length > 0 ? named : UNSEEN_PACKAGES).map((folder) => {
  const files = findSources([folder], [...NOT_WRITTEN_BY_HAND, "test*"]).filter((path) => /\.tsx?$/.test(path));
  return splitProject(folder, files, (paths) => paths.flatMap(functionsIn));
});
await compareProjects(projects, "typescript");
