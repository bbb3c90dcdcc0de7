import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, cli, execute, jsonLines, project } from "./support/project.js";

const BEFORE = "# café\ndef add(item, items=[]):\n    items.append(os.sep)\n";
const AFTER =
  "import os\n\n# café\ndef add(item, items=None):\n    if items is None:\n        items = []\n    items.append(os.sep)\n";
const read = (cwd, name) => readFileSync(join(cwd, name));

const SAVED_AS = {
  "plain.py": (text) => Buffer.from(text),
  "with space é.py": (text) => Buffer.from(text),
  "bom.py": (text) => Buffer.from(`\uFEFF${text}`),
  "crlf.py": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "cr.py": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "mixed.py": (text) => Buffer.from(text.replace(/(:|= \[\])\n/g, "$1\r\n")),
  "unended.py": (text) => Buffer.from(text.trimEnd()),
  "utf16le.py": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "utf16be.py": (text) => Buffer.from(text, "utf16le").swap16(),
  "latin1.py": (text) => Buffer.from(`# coding: latin-1\n\n${text}`, "latin1"),
  "sjis.py": (text) => Buffer.from(`# coding: shift_jis\n\n${text.replace("é", "\x95\x5c")}`, "latin1"),
};
const saved = (text) => Object.fromEntries(Object.entries(SAVED_AS).map(([name, save]) => [name, save(text)]));
const contents = (cwd) => Object.fromEntries(Object.keys(SAVED_AS).map((name) => [name, read(cwd, name)]));

describe("check --fix", () => {
  test("keeps each file's encoding and line endings", async () => {
    const cwd = project(saved(BEFORE));
    const { code, stderr } = await cli(["check", "--fix", "."], { cwd });
    expect(contents(cwd)).toEqual(saved(AFTER));
    expect(stderr).toContain("Fixed 2 violations in plain.py: 1 no-mutable-default, 1 no-undefined-names.");
    expect(code).toBe(0);
  });

  test("keeps modes and links, leaves other files untouched, and reports what is left", async () => {
    const broken = "def f(a=[]):\n    return (\n";
    const cwd = project({ "real/a.py": `${BEFORE}eval(os.sep)\n`, "clean.py": "size = 1\n", "broken.py": broken });
    chmodSync(join(cwd, "real/a.py"), 0o750);
    symlinkSync("real/a.py", join(cwd, "link.py"));
    const { ino, mtimeMs } = statSync(join(cwd, "clean.py"));
    const args = ["check", "--fix", "--format", "json", "link.py", "clean.py", "broken.py"];
    const { code, stdout } = await cli(args, { cwd });
    expect(String(read(cwd, "real/a.py"))).toBe(`${AFTER}eval(os.sep)\n`);
    expect(String(read(cwd, "broken.py"))).toBe(broken);
    expect(lstatSync(join(cwd, "link.py")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "real/a.py")).mode & 0o777).toBe(0o750);
    expect(statSync(join(cwd, "clean.py"))).toMatchObject({ ino, mtimeMs });
    const left = jsonLines(stdout).find(({ file }) => file === "link.py").violations;
    expect(left).toMatchObject([{ rule: "no-eval", line: 8 }]);
    expect(code).toBe(1);
  });

  test.each([BEFORE, AFTER])("prints the code from stdin, fixed or not", async (input) => {
    expect(await cli(["check", "--fix", "--stdin"], { cwd: project(), input })).toMatchObject({
      stdout: AFTER,
      code: 0,
    });
  });

  test.each([
    [["--fix", "--diff", "."], "cannot be used with"],
    [["--diff", "--format", "json", "."], "both write to stdout"],
    [["--fix", "--stdin", "--format", "sarif"], "both write to stdout"],
  ])("refuses %j", async (args, message) => {
    const { code, stderr } = await cli(["check", ...args], { cwd: project() });
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe("check --diff", () => {
  test("writes nothing, and git applies its patch", async () => {
    const cwd = project(saved(BEFORE));
    const toFile = `"$0" "$1" check --diff . > fixes.patch`;
    expect((await execute("sh", ["-c", toFile, process.execPath, CLI], { cwd })).code).toBe(1);
    expect(contents(cwd)).toEqual(saved(BEFORE));
    expect(await execute("git", ["apply", "--whitespace=nowarn", "fixes.patch"], { cwd })).toMatchObject({
      stderr: "",
    });
    expect(contents(cwd)).toEqual(saved(AFTER));
    expect(await cli(["check", "--diff", "."], { cwd })).toMatchObject({ stdout: "", code: 0 });
  });

  test("names the code on stdin by --filename", async () => {
    const args = ["check", "--diff", "--stdin", "--filename", "src/a.js"];
    expect(await cli(args, { cwd: project(), input: "debugger;\n" })).toMatchObject({
      stdout: "--- a/src/a.js\n+++ b/src/a.js\n@@ -1,1 +0,0 @@\n-debugger;\n",
      code: 1,
    });
  });
});

describe("replace_with", () => {
  const withRule = (rule, files = {}) =>
    project({
      "rules/mine.yaml": JSON.stringify({ error: { message: "No." }, ...rule }, undefined, 1),
      "schemas/one.yaml": "rules: [mine]",
      ".gate_schema.yaml": "schema: one",
      ...files,
    });
  const pattern = (text) => ({ type: "pattern_exists", pattern: text, expect: "absent" });

  test.each([
    [
      pattern(String.raw`old\((?P<first>\w+)(, \w+)?\)`),
      "new({first}{2})",
      "old(a) + old(b, c)\n",
      "new(a) + new(b, c)\n",
    ],
    [pattern("NAME"), 'f"{{size}} {module_name}:{line}"', "\nNAME\n", '\nf"{size} app:2"\n'],
    [
      pattern(String.raw`assert (\w+)`),
      "if not {1}:\n    fail()\n",
      "if a:\n  assert b\n",
      "if a:\n  if not b:\n      fail()\n",
    ],
    [
      { type: "query", query: '(comparison_operator (_) @left "==" (none)) @match' },
      "{left} is None",
      "f('é', a == None, 'a == None')\n",
      "f('é', a is None, 'a == None')\n",
    ],
    [pattern("old"), "older", "old()\n", "old()\n"],
    [pattern("old"), "(", "old()\n", "old()\n"],
  ])("%j with %j", async (check, replacement, before, after) => {
    const cwd = withRule({ check, replace_with: replacement }, { "app.py": before });
    const { code } = await cli(["check", "--fix", "app.py"], { cwd });
    expect({ code, text: String(read(cwd, "app.py")) }).toEqual({ code: before === after ? 1 : 0, text: after });
  });

  test.each([
    [{ type: "file_metric", metric: "line_count", max: 1 }, "x", "reports no exact text"],
    [{ ...pattern("a"), expect: "present" }, "x", "reports no exact text"],
    [pattern("(a)"), "{2}", "unknown placeholder {2}"],
  ])("refuses %j with %j", async (check, replacement, message) => {
    const cwd = withRule({ check, replace_with: replacement });
    const { code, stderr } = await cli(["check", "--stdin"], { cwd });
    expect(stderr).toMatch(/mine\.yaml:\d+/);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
  });

  test("a replacement that the file's encoding cannot hold is an error, and the file stays", async () => {
    const before = "# coding: latin-1\nold()\n";
    const cwd = withRule({ check: pattern("old"), replace_with: "λ" }, { "app.py": before });
    const { code, stderr } = await cli(["check", "--fix", "app.py"], { cwd });
    expect(stderr).toContain('app.py: "λ" cannot be written in latin1');
    expect({ code, text: String(read(cwd, "app.py")) }).toEqual({ code: 2, text: before });
  });

  test("test-rule compares the fix with each example's fixed code", async () => {
    const fail = ["new()", "newer()"].map((fixed) => ({ code: "old()", fixed }));
    const cwd = withRule({ check: pattern("old"), replace_with: "new", examples: { fail } });
    const { code, stdout } = await cli(["test-rule", "mine"], { cwd });
    expect(stdout).toMatch(/^ok .*\nWRONG .* should become its "fixed", but became "new\(\)"\n$/);
    expect(code).toBe(1);
  });
});
