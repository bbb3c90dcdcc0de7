import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide } from "guiderail";
import { expect, test } from "vitest";
import { CLI, cli, execute, jsonLines, project } from "./support/project.js";

const CONFIG = ".gate_schema.yaml";

test("from init to a rule of one's own that blocks", async () => {
  const cwd = project({ "a.py": "x = 1  # TODO\n" });
  const run = (...args) => cli(args, { cwd });
  expect((await run("init")).code).toBe(0);
  expect(await run("init", "--schema", "api")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("already here"),
  });
  expect(
    (
      await run(
        "new-rule",
        "no-todo",
        "--pattern",
        "# TODO",
        "--fix",
        "Do it: now",
        "--fail-example",
        "# TODO x",
        "--pass-example",
        "x = 1",
      )
    ).code,
  ).toBe(0);
  expect(await run("test-rule", "no-todo")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok .*should fail\nok .*should pass\n$/),
  });
  expect({
    testRuleCode: (await run("test-rule", "no-todo", "a.py")).code,
    checkCode: (await run("check", "a.py")).code,
  }).toEqual({ testRuleCode: 1, checkCode: 0 });
  await run("enable-rule", "no-todo");
  expect(await run("check", "--file", "a.py")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Fix: Do it: now"),
  });
  expect((await run("status", "--verbose")).stdout).toMatch(/Schema +recommended[\s\S]*no-todo +block +statement/);
  await run("disable-rule", "no-todo");
  expect({ checkCode: (await run("check", "a.py")).code, lintRulesCode: (await run("lint-rules")).code }).toEqual({
    checkCode: 0,
    lintRulesCode: 0,
  });
  expect((await run("log")).stdout).toMatch(/3 scans, 1 rejected[\s\S]*no-todo +1 +1/);
});

test("new-rule asks questions, and writes nothing that is wrong", async () => {
  const cwd = project();
  expect((await cli(["new-rule"], { cwd, input: "no-print\n\nprint(\n\nNo printing\nUse logging\nwarn\n" })).code).toBe(
    0,
  );
  expect(readFileSync(join(cwd, "rules/no-print.yaml"), "utf8")).toMatch(
    /pattern: print\(\n +expect: absent[\s\S]*severity: warn/,
  );
  expect((await cli(["new-rule", "q", "--query", "(oops"], { cwd })).code).toBe(2);
  expect((await cli(["new-rule", "../x", "--pattern", "a"], { cwd })).code).toBe(2);
  expect(existsSync(join(cwd, "rules/q.yaml"))).toBe(false);
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16 with CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
])("editing a %s config keeps its comments, order and form", async (_, save) => {
  const config = (guard, more) =>
    `# Ours\nlogging:\n    enabled: false # later\n\nrule_overrides:\n    # café\n    main-guard:\n        severity: ${guard} # scripts\n${more}schema: production\n`;
  const cwd = project({ [CONFIG]: save(config('"off"', "")) });
  await cli(["enable-rule", "main-guard"], { cwd });
  await cli(["disable-rule", "file-header"], { cwd });
  expect(readFileSync(join(cwd, CONFIG))).toEqual(
    save(config('"block"', "        enabled: true\n    file-header:\n        enabled: false\n")),
  );
});

test("lint-rules names every problem, and asks for expect", async () => {
  const rule = (check, more = "") => `error: { message: m }\ncheck: ${check}\n${more}`;
  const cwd = project({
    "rules/vague.yaml": rule("{ type: pattern_exists, pattern: a }"),
    "rules/broken.yaml": rule("{ type: nope }"),
    "rules/untrue.yaml": rule("{ type: pattern_exists, pattern: a, expect: absent }", "examples:\n  fail: [b]"),
  });
  const { stderr, code } = await cli(["lint-rules"], { cwd });
  expect(stderr).toMatch(
    /error: rules\/broken.yaml:2: unknown check[\s\S]*error: rules\/untrue.yaml:4: this example should fail[\s\S]*warning: rules\/vague.yaml:2: .*expect/,
  );
  expect(code).toBe(2);
});

test("list-rules tells what each rule needs", async () => {
  const rules = jsonLines((await cli(["list-rules", "--schema", "api", "--format", "json"])).stdout);
  expect(rules).toHaveLength(12);
  expect(rules).toContainEqual(expect.objectContaining({ id: "main-guard", needs: "file", severity: "block" }));
  expect(rules).toContainEqual(expect.objectContaining({ id: "load-confirmation", severity: "off" }));
});

test("each file is judged by the config nearest to it, and --schema takes a config's path", async () => {
  const cwd = project({ [`a/${CONFIG}`]: "schema: api", "a/x.py": "x = 1", "b/x.py": "x = 1" });
  const schemas = async (...flags) =>
    jsonLines((await cli(["check", ".", "--format", "json", ...flags], { cwd })).stdout).map(({ schema }) => schema);
  expect([await schemas(), await schemas("--schema", `a/${CONFIG}`)]).toEqual([
    ["api", "recommended"],
    ["api", "api"],
  ]);
});

test("SARIF and GitHub annotations carry the place, and keep a file's name as text", async () => {
  const cwd = project({ "a,b: 1%.py": "\neval('1')\n" });
  const [{ runs }] = jsonLines((await cli(["check", ".", "--format", "sarif"], { cwd })).stdout);
  expect(runs[0].results).toMatchObject([
    {
      ruleId: "no-eval",
      level: "error",
      locations: [
        {
          physicalLocation: { artifactLocation: { uri: "a%2Cb%3A%201%25.py" }, region: { startLine: 2, endColumn: 5 } },
        },
      ],
    },
  ]);
  expect((await cli(["check", ".", "--format", "github"], { cwd })).stdout).toMatch(
    /^::error file=a%2Cb%3A 1%25.py,line=2,col=1,endColumn=5,title=no-eval::Dynamic.*%0AFix: .*\n$/,
  );
});

test("activate gates python in bash, and deactivate undoes it", async () => {
  const cwd = project({ "bad.py": "print('ran')\neval('1')\n" });
  const guiderail = `"${process.execPath}" "${CLI}"`;
  const script = `shopt -s expand_aliases\neval "$(${guiderail} activate --shell bash)"\npython bad.py; echo "exit $?"\neval "$(${guiderail} deactivate --shell bash)"\npython3 bad.py; echo "$PYTHONPATH"`;
  const { stdout } = await execute("bash", ["-c", script], {
    cwd,
    env: { PYTHONPATH: "/it's $here", GUIDERAIL_CACHE: join(cwd, "cache") },
  });
  expect(stdout).toBe("exit 1\nran\n/it's $here\n");
  expect((await cli(["activate", "--mode", "soft"], { env: { SHELL: "/usr/bin/fish" } })).stdout).toMatch(
    /^set -gx GATEHOUSE_MODE soft;/,
  );
});

test.each([
  [["no-eval", "--pattern", "pd.eval"], "would take its place"],
  [["no-system", "--pattern", "os.system", "--fail-example", "x = 1"], "--fail-example does not fail"],
])("new-rule refuses %j", async (args, reason) => {
  const cwd = project();
  expect(await cli(["new-rule", ...args], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
  expect(existsSync(join(cwd, "rules"))).toBe(false);
});

test("a rule that the config adds holds under every schema, and an override that does nothing is named", async () => {
  const overrides = "rule_overrides:\n  no-eval: { enabled: true }\n  no-secrets: { severity: block }";
  const cwd = project({
    [CONFIG]: `schema: minimal\n${overrides}\noverrides: { "scripts/": { schema: exploration } }`,
    "scripts/a.py": "eval(x)",
  });
  expect((await cli(["check", "scripts"], { cwd })).code).toBe(1);
  expect((await cli(["lint-rules"], { cwd })).stderr).toMatch(/^warning: .gate_schema.yaml:4: .*"no-secrets".*\n$/);
});

test("a config that would not be found is an error", async () => {
  const cwd = project({ ".gate_schema.yml": "schema: strict" });
  await expect(createGuide({ cwd })).rejects.toThrow(`Rename it to ${CONFIG}`);
  await expect(createGuide({ cwd: join(cwd, "nope") })).rejects.toThrow("there is no folder");
});
