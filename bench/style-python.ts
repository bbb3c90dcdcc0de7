// Whether a style model tells a Python project's own functions from other projects', and from those of LLMs.
// npm run bench:style-python -- [--answers answers.jsonl] project...
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { findSources } from "../src/node/find.js";
import { pythonBlocks } from "./python-blocks.js";
import { compareProjects, FEWEST_STATEMENTS, splitProject } from "./style-ranking.js";
import { readAnswers, timed } from "./support.js";

const LISTER = fileURLToPath(new URL("list_functions.py", import.meta.url));
/** SymPy's `rubi` holds generated integration rules. */
const LEFT_OUT = ["test*", "rubi"];

function functionsIn(sources: readonly string[]): string[] {
  return JSON.parse(timed("python3", [LISTER, String(FEWEST_STATEMENTS)], { input: JSON.stringify(sources) }).stdout);
}

const { values, positionals } = parseArgs({ options: { answers: { type: "string" } }, allowPositionals: true });
if (positionals.length < 2) throw new Error("Name the folders of at least two projects.");
const projects = positionals.map((folder) => {
  const files = findSources([folder], LEFT_OUT).filter((path) => path.endsWith(".py"));
  return splitProject(folder, files, (paths) => functionsIn(paths.map((path) => readFileSync(path, "utf8"))));
});
const answers = values.answers ? readAnswers(values.answers) : [];
await compareProjects(projects, "python", functionsIn(answers.flatMap(({ answer }) => pythonBlocks(answer))));
