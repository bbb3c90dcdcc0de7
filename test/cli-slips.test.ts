// The command line does what a user means, and a slip costs no file.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { decode } from "../src/files/decode.js";
import { LANGUAGES } from "../src/languages/index.js";
import { cli, jsonLines, project, ROOT } from "./support/project.js";

const MODEL = join(ROOT, "test/fixtures/v1/style.json");
const filesIn = ({ stdout }) => jsonLines(stdout).map(({ file }) => file);

test("a coding line is advised only for Python", () => {
  const bytes = Buffer.from("café\n", "latin1");
  for (const name of ["a.py", "a.pyi"]) expect(() => decode(bytes, name)).toThrow("# coding: latin-1");
  for (const name of ["a.ts", "tasks.jsonl", "tasks.txt", "a.py.json", "<stdin>"])
    expect(() => decode(bytes, name)).toThrow(/:1: not valid UTF-8\. Save the file as UTF-8\.$/);
});

test.each([
  ["export", "app.py"],
  ["style-guide", "STYLE.md"],
])("%s -o replaces its own file, and no other", async (command, name) => {
  const mine = "# Style guide\n\nBe kind.\n";
  const cwd = project({ [name]: mine });
  const write = () => cli([command, MODEL, "-o", name], { cwd });
  expect(await write()).toMatchObject({ code: 2, stderr: expect.stringContaining(`${name}: that file is there`) });
  expect(readFileSync(join(cwd, name), "utf8")).toBe(mine);
  writeFileSync(join(cwd, name), "");
  expect(await write(), "over an empty file").toMatchObject({ code: 0 });
  expect(await write(), "over its own file").toMatchObject({ code: 0 });
});

test("train writes no model into a second folder of code, but does into a folder around the code", async () => {
  const cwd = project({ "a/one.py": "one = 1\n", "b/two.py": "two = 2\n" });
  expect(await cli(["train", "a", "b"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("b is a folder of code"),
  });
  expect(existsSync(join(cwd, "b/style-model.json"))).toBe(false);
  expect(await cli(["train", "a", "."], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Wrote style-model.json"),
  });
});

test("status says what is off, and its JSON keeps the mode", async () => {
  const cwd = project({ ".gate_schema.yaml": "schema: recommended" });
  const { stdout } = await cli(["status"], { cwd });
  expect(stdout).toMatch(/^Python +not gated as it runs/m);
  expect(stdout).not.toContain("Mode");
  expect(jsonLines((await cli(["status", "--format", "json"], { cwd })).stdout)).toMatchObject([{ mode: "off" }]);
});

test("check with no path checks the working folder", async () => {
  const outcome = await cli(["check", "--format", "json"], { cwd: project({ "src/a.py": "eval('1')\n" }) });
  expect({ code: outcome.code, files: filesIn(outcome) }).toEqual({ code: 1, files: ["src/a.py"] });
});

test("the pre-commit hook checks every language's files and Python scripts, and nothing else", async () => {
  const [{ entry, files }] = parse(readFileSync(join(ROOT, ".pre-commit-hooks.yaml"), "utf8"));
  const sources = {
    ...Object.fromEntries(LANGUAGES.flatMap(({ extensions }) => extensions.map((end) => [`a${end}`, ""]))),
    "bin/tool": "#!/usr/bin/env python3\n",
  };
  const all = { ...sources, Makefile: "all:\n\tcc a.c\n", "bin/run": "#!/bin/sh\nls -l a b\n", "a.md": "" };
  const staged = Object.keys(all).filter((name) => new RegExp(files).test(name));
  const args = entry.split(" guiderail ")[1].split(" ");
  expect(filesIn(await cli([...args, "--format", "json", ...staged], { cwd: project(all) }))).toEqual(
    Object.keys(sources),
  );
});

test("SARIF doubles braces, and it and GitHub annotations name a file from the repository's root", async () => {
  const root = project({
    ".git": "",
    "app/a.py": "rows = {}\n",
    "app/schemas/own.yaml": "rules: [r]",
    "app/rules/r.yaml": stringify({
      check: { type: "pattern_exists", pattern: "{}" },
      error: { message: "No {value}" },
    }),
  });
  const check = async (path, format) =>
    (await cli(["check", path, "--schema", "own", "--format", format], { cwd: join(root, "app") })).stdout;
  expect(JSON.parse(await check("a.py", "sarif")).runs[0].results).toMatchObject([
    { message: { text: "No {{}}" }, locations: [{ physicalLocation: { artifactLocation: { uri: "app/a.py" } } }] },
  ]);
  expect(await check(join(root, "app/a.py"), "github")).toMatch(/^::error file=app\/a\.py,.*::No \{\}\n$/);
});
