import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { createGuide } from "guiderail";
import { describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { BAD, fenced, GOOD } from "./support/answers.js";
import { cli, jsonLines, project, ROOT } from "./support/project.js";
import { blocksOf, placesOf, rulesOf } from "./support/streams.js";

const CONFIG = ".gate_schema.yaml";
const guideIn = (files) => createGuide({ cwd: project(files) });
const TRAIN =
  'import torch\n\ndef train():\n    rate = 0.001\n    for epoch in range(10):\n        print(f"Epoch {epoch}")\n';
const TODO_RULE =
  'name: No TODO\ncheck: { type: pattern_exists, pattern: "# TODO", location: anywhere }\nerror: { message: "found on line {line}" }\n';

test("production finds each fault on its line", async () => {
  const guide = await guideIn({ [CONFIG]: "schema: production" });
  expect(placesOf(await guide.check(TRAIN, { filename: "src/train.py" })).sort()).toEqual([
    "file-header:1",
    "function-docstrings:3",
    "hyperparameter-block:1",
    "main-guard:6",
    "module-docstring:1",
    "no-hardcoded-values:4",
    "no-hardcoded-values:5",
    "rich-progress:5",
  ]);
});

describe("scope and overrides", () => {
  const files = {
    [CONFIG]:
      'schema: production\noverrides:\n  "src/legacy/": { schema: null }\n  "tools/": { schema: exploration }\n  "*_pb2.py": { schema: null }\n',
  };

  test.each([
    ["src/a.py", "rejected production"],
    ["pipeline/deep/a.py", "rejected production"],
    ["a.py", "unchecked production"],
    ["lib/src/a.py", "unchecked production"],
    ["src/tests/a.py", "unchecked production"],
    ["src/__init__.py", "unchecked production"],
    ["src/legacy/a.py", "unchecked production"],
    ["src/legacy_new/a.py", "rejected production"],
    ["src/legacy/../a.py", "rejected production"],
    ["src/x/api_pb2.py", "unchecked production"],
    ["tools/a.py", "passed exploration"],
  ])("%s is %s", async (filename, expected) => {
    const { status, schema } = await (await guideIn(files)).check(TRAIN, { filename });
    expect(`${status} ${schema}`).toBe(expected);
  });

  test("a project under a folder named src is not gated throughout", async () => {
    const guide = await createGuide({ cwd: join(project({ [`src/app/${CONFIG}`]: "schema: production" }), "src/app") });
    expect((await guide.check(TRAIN, { filename: "a.py" })).reason).toBe("scope");
    expect((await guide.check(TRAIN, { filename: "a.py", scope: false })).status).toBe("rejected");
  });

  test("rules about a whole file spare the usage snippet, but not a block that names a file", async () => {
    const guide = await guideIn(files);
    const answer = fenced("import a") + fenced("a.run()") + fenced("import b", "python b.py");
    const statuses = async (options) =>
      (await blocksOf(answer, options, guide)).map(({ verdict }) => verdict.status).join();
    expect(await statuses()).toBe("rejected,passed,rejected");
    expect(await statuses({ wholeFile: "all" })).toBe("rejected,rejected,rejected");
    expect(await statuses({ wholeFile: "none" })).toBe("passed,passed,passed");
  });
});

test("rule overrides change severity and parameters, with or without quotes", async () => {
  const overrides =
    "main-guard: { severity: off }\n  file-header: { enabled: no }\n  module-docstring: { severity: warn }\n  max-file-length: { params: { max_lines: 1 } }";
  const { violations } = await (await guideIn({ [CONFIG]: `schema: api\nrule_overrides:\n  ${overrides}` })).check(
    "import a\nAB = 1\n",
  );
  expect(violations.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    "warn StructureError: the module has no docstring",
    "block StructureError: the file has 2 lines, and the limit is 1",
  ]);
});

test("a schema inherits, a later entry wins, and the project's files come before GATE_HOME's", async () => {
  vi.stubEnv("GATE_HOME", project({ "rules/no-todo.yaml": TODO_RULE, "schemas/team.yaml": "rules: []" }));
  const guide = await guideIn({
    [CONFIG]: "schema: team",
    "schemas/team.yaml": "extends: recommended\nadditional_rules: [no-todo, { id: no-eval, severity: warn }]",
  }).finally(() => vi.unstubAllEnvs());
  const { violations } = await guide.check("eval('1')\n# TODO a\n# TODO b\n");
  expect(violations.map(({ severity, line }) => [severity, line])).toEqual([
    ["warn", 1],
    ["block", 2],
    ["block", 3],
  ]);
  expect(violations[1].message).toBe("found on line 2");
});

const withRule = (rule) => ({
  [CONFIG]: "schema: own",
  "schemas/own.yaml": "rules: [r]",
  "rules/r.yaml": `error: { message: m }\n${rule}`,
});

test.each([
  [{ [CONFIG]: "schema: [a\nlogging: 1" }, `${CONFIG}:2: broken YAML`],
  [
    { [CONFIG]: "schema: api\nlogging:\n\tenabled: true" },
    `${CONFIG}:3: broken YAML: Tabs are not allowed as indentation. Indent with spaces.`,
  ],
  [{ [CONFIG]: "" }, `${CONFIG}:1: "schema" is missing`],
  [
    { [CONFIG]: "schema: api\nrule_overides: {}" },
    `${CONFIG}:2: unknown key "rule_overides". Did you mean "rule_overrides"?`,
  ],
  [{ [CONFIG]: "# c\nschema: prodution" }, `${CONFIG}:2: unknown schema "prodution". Did you mean "production"?`],
  [
    { [CONFIG]: "schema: api\nrule_overrides:\n  main-gaurd: {}" },
    `${CONFIG}:3: unknown rule "main-gaurd". Did you mean "main-guard"?`,
  ],
  [
    { [CONFIG]: "schema: api\nrule_overrides:\n  main-guard:\n    severity: blok" },
    ':4: "rule_overrides.main-guard.severity" cannot be "blok". Did you mean "block"?',
  ],
  [
    { [CONFIG]: "schema: api\nrule_overrides:\n  max-file-length:\n    params:\n      max_line: 5" },
    `${CONFIG}:5: unknown key "max_line". Did you mean "max_lines"?`,
  ],
  [{ [CONFIG]: "schema: api\nrule_overrides:\n  valid-syntax: { enabled: false }" }, "cannot be changed"],
  [
    { [CONFIG]: "schema: a", "schemas/a.yaml": "extends: b", "schemas/b.yaml": "\nextends: a" },
    'b.yaml:2: "extends" goes in a circle: a -> b -> a',
  ],
  [{ [CONFIG]: "schema: a", "schemas/a.yaml": "rules:\n  - no-eval\n  - no-evil" }, 'a.yaml:3: unknown rule "no-evil"'],
  [
    withRule("check:\n  type: patern_exists"),
    'r.yaml:3: unknown check type "patern_exists". Did you mean "pattern_exists"?',
  ],
  [withRule("check:\n  type: ast_check\n  check: bare_excep"), 'r.yaml:4: python has no check "bare_excep"'],
  [
    withRule("check:\n  type: custom\n  expression: len(x)"),
    "r.yaml:4: inline expressions are not run. Move it into a plugin",
  ],
  [withRule("check:\n  type: custom\n  plugin: gone.py"), 'r.yaml:4: there is no plugin "gone.py"'],
  [withRule("check:\n  type: query\n  query: (nonsense) @match"), "r.yaml:4: the query is not valid for python"],
  [withRule("check:\n  type: ruff\n  select: [ZZ9]"), "r.yaml:4: Ruff refuses this"],
])("a bad config is refused: %#", async (files, message) => {
  await expect(guideIn(files)).rejects.toThrow(message);
});

test.each([
  ["a BOM", (text) => `\uFEFF${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["a Latin-1 coding line", (text) => Buffer.from(`# coding: latin-1\n${text}`, "latin1")],
])("a config, a schema and a rule saved with %s work as clean ones do", async (_, save) => {
  const rule = "check:\n  type: pattern_exists\n  pattern: café\nerror:\n  message: |\n    no café\n    here\n";
  const guide = await guideIn({
    [CONFIG]: save("schema: own\n"),
    "schemas/own.yaml": save("rules:\n  - r\n"),
    "rules/r.yaml": save(rule),
  });
  expect((await guide.check("x = 'café'")).violations).toMatchObject([
    { rule: "r", column: 6, message: "no café\nhere" },
  ]);
});

describe("telemetry", () => {
  const files = {
    [CONFIG]: "schema: recommended\nlogging: { enabled: true, directory: ./logs }",
    "a.py": "eval('1')\n",
  };
  const records = (cwd) => jsonLines(readFileSync(join(cwd, "logs/violations.jsonl"), "utf8"));

  test("a stream logs each attempt, with no code, and the summary counts them", async () => {
    const cwd = project(files);
    await (await createGuide({ cwd })).generate(({ number }) => (number < 3 ? BAD : GOOD)).result;
    expect(records(cwd).map(({ iteration, status }) => `${iteration} ${status}`)).toEqual([
      "1 rejected",
      "2 rejected",
      "3 passed",
    ]);
    expect(records(cwd)[0]).toMatchObject({
      event: "scan",
      schema_version: "1.0.0",
      violations: [{ rule: "no-eval", severity: "block", line: 2 }],
      passed_rules: expect.arrayContaining(["no-secrets"]),
      code_length_lines: 2,
      code_hash: expect.stringMatching(/^sha256:[\da-f]{12}$/),
    });
    expect(JSON.stringify(records(cwd))).not.toContain("parse");
    const [summary] = jsonLines((await cli(["log", "--format", "json"], { cwd })).stdout);
    expect(summary).toMatchObject({
      scans: 3,
      rules: [{ rule: "no-eval", scans: 2 }],
      attemptsToPass: { 3: 1 },
      unresolved: 0,
    });
  });

  test("concurrent processes never mix their lines", async () => {
    const cwd = project({
      ...files,
      ...Object.fromEntries(Array.from({ length: 49 }, (_, n) => [`f${n}.py`, "eval('1')\n".repeat(300)])),
    });
    await Promise.all(Array.from({ length: 4 }, () => cli(["check", ".", "--format", "json"], { cwd })));
    expect(records(cwd).map((record) => rulesOf(record)[0])).toEqual(Array(200).fill("no-eval"));
  });
});

test("the JSON Schemas accept every built-in file, and refuse a typo", () => {
  const validator = (name) =>
    new Ajv({ strict: false }).compile(JSON.parse(readFileSync(join(ROOT, `schemas/json/${name}.json`), "utf8")));
  for (const [folder, validate] of [
    ["rules", validator("rule")],
    ["schemas", validator("schema")],
  ]) {
    for (const file of readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(".yaml"))) {
      expect(validate(parse(readFileSync(join(ROOT, folder, file), "utf8"))), file).toBe(true);
    }
  }
  expect(validator("rule")(parse(TODO_RULE.replace("location", "locaton")))).toBe(false);
  expect(
    ["warn", "wran"].map((severity) => validator("config")({ schema: "api", rule_overrides: { a: { severity } } })),
  ).toEqual([true, false]);
});
