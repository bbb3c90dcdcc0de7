import { readFileSync } from "node:fs";
import { join } from "node:path";
import { train } from "guiderail";
import { expect, test } from "vitest";
import { corpus, writeFunction } from "./support/corpus.js";
import { cli, jsonLines, project, ROOT } from "./support/project.js";

async function trained(files, options = {}) {
  const cwd = project(files);
  await train(join(cwd, "flat"), join(cwd, "model.json"), options);
  return { cwd, run: (command, ...args) => cli([command, "model.json", ...args], { cwd }) };
}

const LEAVING = `def load(path):
    if path is None:
        return None
    with open(path) as file:
        for line in file:
            raise ValueError(path)
        assert file
`;

test.each([
  ["guard-clause", "context-manager"],
  ["raise", "assertion"],
  ["raise ValueError(path)", "assertion"],
])("query %s gives what follows the block that it ends", async (code, pattern) => {
  const { run } = await trained({ "flat/a.py": LEAVING.repeat(30) });
  const { stdout } = await run("query", code, "--top-k", "1");
  expect(stdout).toMatch(new RegExp(`^After a block that ends with [\\w-]+:\n +\\d+% +${pattern} +an? `));
});

test("query says so when nothing is known to follow", async () => {
  const { run } = await trained({ "flat/a.ts": "const size = list?.length;\nuse(size);\n" });
  expect(await run("query", "optional-chaining")).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining("has seen no statement follow optional-chaining"),
  });
});

const SMALL = {
  "small/empty.py": "",
  "small/comments.py": "#!/usr/bin/env python\n#COPYRIGHT:\n#ALL RIGHTS RESERVED:\n".repeat(9),
  "small/docstring.py": "'''\nTHE PACKAGE:\n\n'''\n",
  "small/version.py": "__version__ = '1.0'\n",
  "small/exports.py": `${"from .a import (B,\n  C)\n".repeat(9)}__all__ = ['B', 'C']\n`,
};

test.each(["both", "ast", "semantic"])("validate judges no file with too little code (%s)", async (modelType) => {
  const { run } = await trained({ ...corpus("flat"), ...SMALL, "b.py": writeFunction("nested") }, { modelType });
  expect(await run("validate", "small", "--threshold", "1")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("5 files, 0 below 1, 5 with too little code to judge"),
  });
  const { code, stdout } = await run("validate", "small/comments.py", "b.py", "--format", "json");
  expect(code).toBe(1);
  expect(jsonLines(stdout)).toMatchObject([
    { file: "b.py", passed: false, tooSmall: false },
    { passed: true, tooSmall: true },
  ]);
});

test("surprises are told in plain words, for real code in both languages", async () => {
  const documented = (summary) => `def run():\n    """${summary}"""\n    return 1\n`;
  const { cwd, run } = await trained({
    "flat/a.py": documented("Run it.").repeat(200),
    "flat/a.ts": "let a = 1;\n",
    "shouted.py": documented("RUNS it."),
  });
  await run("validate", join(ROOT, "bench"), "--html");
  const { stdout } = await run("validate", "shouted.py", "--verbose");
  const page = readFileSync(join(cwd, "style-report.html"), "utf8");
  const tooltips = [...page.matchAll(/ title="([^"]*)"/g)].flatMap(([, title]) => title.split("\n"));
  expect(stdout).toContain("First line of the docstring: starts in capitals, ends in a full stop (");
  expect(tooltips.length).toBeGreaterThan(100);
  expect(tooltips.filter((tooltip) => /[a-z][.:][a-z]|SHOUTED|\bts-/.test(tooltip))).toEqual([]);
});
