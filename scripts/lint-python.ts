// Lints the repository's Python with Ruff and checks its format; --write formats it. Needs no Python.
import { readFileSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { findSources } from "../src/node/find.js";

// Or Node waits at exit for V8 to optimise the whole module.
setFlagsFromString("--liftoff-only");
const { PositionEncoding, Workspace } = await import("@astral-sh/ruff-wasm-nodejs");

const lint = { select: ["E", "F", "W", "B", "I", "UP", "ANN"] };
const ruff = new Workspace({ "line-length": 120, "target-version": "py39", lint }, PositionEncoding.Utf16);
for (const path of findSources(["."], ["test/fixtures"]).filter((file) => file.endsWith(".py"))) {
  const source = readFileSync(path, "utf8");
  const problems = ruff
    .check(source)
    .map(
      (found: { start_location: { row: number }; code: string; message: string }) =>
        `${path}:${found.start_location.row}: ${found.code} ${found.message}`,
    );
  const formatted = ruff.format(source);
  if (process.argv.includes("--write")) writeFileSync(path, formatted);
  else if (formatted !== source) problems.push(`${path}: not formatted. Run "npm run format".`);
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
}
