import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv, execute, project, ROOT } from "./support/project.js";

const SHIM = join(ROOT, "adapters/python/python_gate");
const PYTHON = (await execute("python3", ["-c", "import sys; print(sys.executable)"])).stdout.trim();
const BAD = "open('effect', 'w').close()\neval('1')\n";

function setUp(files) {
  const cwd = project({
    ".gate_schema.yaml": "schema: recommended\n",
    "bad.py": BAD,
    // Counts the checkers that are started.
    node: `#!/bin/sh\necho >> "$(dirname "$0")/checkers"\nexec "${process.execPath}" "$@"\n`,
    checkers: "",
    ...files,
  });
  chmodSync(join(cwd, "node"), 0o755);
  const base = {
    GATEHOUSE_MODE: "hard",
    GUIDERAIL_PYTHON: PYTHON,
    GUIDERAIL_NODE: join(cwd, "node"),
    GUIDERAIL_CACHE: join(cwd, "cache"),
    PYTHONDONTWRITEBYTECODE: "1",
  };
  return {
    cwd,
    base,
    gate: (args, { env, input, command = SHIM } = {}) =>
      execute(command, args, { cwd, input, env: { ...base, ...env } }),
    hadEffect: () => existsSync(join(cwd, "effect")),
    checkers: () => readFileSync(join(cwd, "checkers"), "utf8").length,
  };
}

test.each([
  [["bad.py"]],
  [["-X", "dev", "-W", "ignore", "-u", "bad.py", "good.py"]],
  [["-m", "bad"]],
  [["-c", BAD]],
  [["-"], BAD],
  [[], BAD],
  [["tool"]],
  [["-I", "bad.py"]],
  [["-BEm", "bad"]],
  [["-Sc", BAD]],
  [["-c", "import bad"]],
  [["-c", "import runpy; runpy.run_path('bad.py')"]],
  [
    [
      "-c",
      "import importlib.util as u; s = u.spec_from_file_location('m', 'bad.py'); s.loader.exec_module(u.module_from_spec(s))",
    ],
  ],
  [["-c", "import subprocess, sys; sys.exit(subprocess.call([sys.executable, 'bad.py']))"]],
  [["-c", "import multiprocessing as m; m.get_context('spawn').Pool(1).apply(__import__, ('bad',))"]],
  [["-c", "import multiprocessing as m; m.get_context('fork').Pool(1).apply(__import__, ('bad',))"]],
])("python_gate %j is blocked, and has no side effect", async (args, input = "") => {
  const { gate, hadEffect } = setUp({ tool: BAD });
  const { code, stderr } = await gate(args, { input });
  expect(stderr).toMatch(
    /^GUIDERAIL ACTIVE \| Mode: HARD \| Schema: recommended\n[\s\S]*no-eval[\s\S]*Execution: BLOCKED/,
  );
  expect({ code, hadEffect: hadEffect() }).toEqual({ code: 1, hadEffect: false });
});

test.each([[[]], [["-I"]]])("arguments, stdin and the exit code pass through, with flags %j", async (flags) => {
  const { gate } = setUp({ "echo.py": "import sys\nprint(__name__, sys.argv, sys.stdin.read())\nsys.exit(7)\n" });
  expect(await gate([...flags, "echo.py", "a b", "-S", "$x"], { input: "in" })).toMatchObject({
    code: 7,
    stdout: "__main__ ['echo.py', 'a b', '-S', '$x'] in\n",
  });
  expect((await gate([...flags, "-", "x"], { input: "import sys; print(sys.argv)" })).stdout).toBe("['-', 'x']\n");
});

test("a signal reaches the program itself", async () => {
  const { cwd, base } = setUp({ "wait.py": "import time\nprint(flush=True)\ntime.sleep(60)\n" });
  const child = spawn(SHIM, ["wait.py"], { cwd, env: { ...cleanEnv, ...base } });
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  expect(await once(child, "close")).toEqual([null, "SIGTERM"]);
});

test("soft mode reports and runs; off and unset only run; a typo runs nothing", async () => {
  const { gate, hadEffect, checkers } = setUp();
  expect({ code: (await gate(["bad.py"], { env: { GATEHOUSE_MODE: "hrad" } })).code, hadEffect: hadEffect() }).toEqual({
    code: 2,
    hadEffect: false,
  });
  for (const mode of ["off", ""])
    expect(await gate(["bad.py"], { env: { GATEHOUSE_MODE: mode } })).toMatchObject({ code: 0, stderr: "" });
  expect({ hadEffect: hadEffect(), checkers: checkers() }).toEqual({ hadEffect: true, checkers: 0 });
  expect(await gate(["bad.py"], { env: { GATEHOUSE_MODE: "soft" } })).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/no-eval[\s\S]*ALLOWED/),
  });
});

test.each([
  ["a broken config", { ".gate_schema.yaml": "schema: nope" }, {}, 'unknown schema "nope"'],
  ["no Node", {}, { GUIDERAIL_NODE: "/nowhere/node" }, "set GUIDERAIL_NODE"],
])("with %s, nothing runs", async (_, files, env, message) => {
  const { gate, hadEffect } = setUp({ "ok.py": "open('effect', 'w').close()\n", ...files });
  expect(await gate(["ok.py"], { env })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(hadEffect()).toBe(false);
});

test("a module with no source cannot be checked, so it is not imported", async () => {
  const { gate, hadEffect, cwd } = setUp();
  await execute(PYTHON, ["-c", "import py_compile; py_compile.compile('bad.py', 'bad.pyc')"], { cwd });
  rmSync(join(cwd, "bad.py"));
  expect({ stderr: (await gate(["-c", "import bad"])).stderr, hadEffect: hadEffect() }).toEqual({
    stderr: expect.stringContaining("could not be checked"),
    hadEffect: false,
  });
});

test("one checker serves a run, none an unchanged one, and any change is seen", async () => {
  const { gate, checkers, cwd } = setUp({ "main.py": "import json, a, b\n", "a.py": "x = 1\n", "b.py": "import a\n" });
  const run = async () => [(await gate(["main.py"])).code, checkers()];
  expect([await run(), await run()]).toEqual([
    [0, 1],
    [0, 1],
  ]);
  writeFileSync(join(cwd, "a.py"), "x = eval('1')\n");
  expect([await run(), await run()]).toEqual([
    [1, 2],
    [1, 2],
  ]);
  mkdirSync(join(cwd, "rules"));
  writeFileSync(
    join(cwd, "rules/no-eval.yaml"),
    "check: { type: pattern_exists, pattern: zzz }\nerror: { message: m }",
  );
  expect(await run()).toEqual([0, 3]);
});

test("the hook works without the shim, honours GATEHOUSE_SCHEMA, and keeps another sitecustomize", async () => {
  const { gate, cwd } = setUp({
    "ok.py": "x = 1\n",
    "other.yaml": "schema: api",
    "lib/site-packages/sitecustomize.py": "print('theirs')",
  });
  const PYTHONPATH = `${join(ROOT, "adapters/python/site")}:${join(cwd, "lib/site-packages")}`;
  expect(await gate(["ok.py"], { command: PYTHON, env: { PYTHONPATH } })).toMatchObject({
    code: 0,
    stdout: "theirs\n",
    stderr: "",
  });
  const { code, stderr } = await gate(["ok.py"], {
    command: PYTHON,
    env: { PYTHONPATH, GATEHOUSE_SCHEMA: "other.yaml" },
  });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("file-header") });
});

test("as a link named python it finds the real one, and prefers the active virtualenv", async () => {
  const { gate, cwd } = setUp();
  await execute(PYTHON, ["-m", "venv", "--without-pip", "env"], { cwd });
  mkdirSync(join(cwd, "bin"));
  for (const name of ["python", "python3"]) symlinkSync(SHIM, join(cwd, "bin", name));
  const env = { GUIDERAIL_PYTHON: "", PATH: `${join(cwd, "bin")}:${process.env.PATH}` };
  const prefix = async (more) =>
    (
      await gate(["-c", "import sys; print(sys.prefix)"], { command: "python", env: { ...env, ...more } })
    ).stdout.trim();
  expect(await prefix({ VIRTUAL_ENV: join(cwd, "env") })).toBe(join(cwd, "env"));
  expect(await prefix()).toMatch(/^\//);
});
