// fixtures/v1/programs holds the examples and the README's program of the first release, which must never be edited.
// surface.test.ts opens that release's stored files.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { BAD, fenced, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { cli, execute, project, ROOT } from "./support/project.js";
import { serve } from "./support/streams.js";
import { programOf } from "./support/typescript.js";

const FOLDER = join(ROOT, "test/fixtures/v1/programs");
const read = (name) => readFileSync(join(FOLDER, name), "utf8");

/** A user's project that has the built package and the SDKs installed, and the program as `main.mjs`. */
function projectWith(name, files = {}) {
  const cwd = project({ ...files, "main.mjs": transformSync(read(name), { loader: "ts" }).code });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/guiderail"));
  for (const sdk of ["openai", "@anthropic-ai"])
    symlinkSync(join(ROOT, "node_modules", sdk), join(cwd, "node_modules", sdk));
  return cwd;
}

test("the programs compile against today's types", () => {
  const { program, files } = programOf(Object.fromEntries(readdirSync(FOLDER).map((name) => [name, read(name)])));
  const errors = files.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
  expect(files).toHaveLength(5);
});

test.each([
  ["openai.ts", SPLICED],
  ["anthropic.ts", SPLICED],
  ["retry-loop.ts", `${GOOD_CODE}\n\n`],
  ["agent.ts", `write_file parse.py: rejected\nwrite_file parse.py: passed\nI wrote parse.py.\n${GOOD_CODE}\n\n`],
])("%s prints what it did then", async (name, stdout) => {
  const { baseURL } = await serve([BAD, GOOD]);
  const env = {
    OPENAI_BASE_URL: baseURL,
    OPENAI_API_KEY: "none",
    ANTHROPIC_BASE_URL: baseURL,
    ANTHROPIC_API_KEY: "none",
  };
  expect(await execute(process.execPath, ["main.mjs"], { cwd: projectWith(name), env })).toMatchObject({
    code: 0,
    stdout,
  });
});

test("the README's commands, and then its program, do what it said", async () => {
  const cwd = projectWith("readme.ts", { "src/a.py": `${GOOD_CODE}\n` });
  const rule = ["--pattern", "# TODO", "--fix", "Write the code instead.", "--fail-example", "x = 1  # TODO"];
  for (const args of [
    ["init", "--schema", "recommended"],
    ["new-rule", "no-todo", ...rule],
    ["enable-rule", "no-todo"],
    ["check", "src"],
    ["train", "src", "style.json"],
  ])
    expect(await cli(args, { cwd }), args[0]).toMatchObject({ code: 0 });
  expect(await execute(process.execPath, ["main.mjs"], { cwd })).toMatchObject({
    code: 0,
    stderr: "no-todo\n",
    stdout: fenced("def double(n):\n    return 2 * n").trimEnd(),
  });
});
