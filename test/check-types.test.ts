import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { fenced } from "./support/answers.js";
import { project } from "./support/project.js";
import { blocksOf, chunksOf, collect, placesOf } from "./support/streams.js";

function guideWith(check, message = "m", files = {}) {
  const rule =
    typeof check === "string" ? `check: ${check}\nerror: { message: m }` : stringify({ check, error: { message } });
  return createGuide({
    schema: "own",
    cwd: project({ "schemas/own.yaml": "rules: [r]", "rules/r.yaml": rule, ...files }),
  });
}

const pattern = (params) => ({ type: "pattern_exists", ...params });
const PRINTS = '(call function: (identifier) @name (#eq? @name "print")) @match';

test.each([
  [pattern({ pattern: "foo(" }), "foo(1)\nx\nfoo(2)", [1, 3]],
  [pattern({ pattern: "(?i)^(?P<w>\\w+) = (?P=w)\\Z" }), "a = b\nAb = aB", [2]],
  [pattern({ pattern: "a.b", regex: false }), "axb\na.b", [2]],
  [pattern({ pattern: "foo", expect: "present" }), "x\ny", [1]],
  [pattern({ pattern: "any", value: "f.o" }), "x\nfoo", []],
  [pattern({ pattern: "foo", location: "first_non_empty_line" }), "\nfoo", []],
  [pattern({ pattern: "foo", location: "first_non_empty_line" }), "x\nfoo", [1]],
  [pattern({ pattern: "foo", location: "end_of_file" }), "foo\nx", [2]],
  [pattern({ pattern: "log =", location: "after_imports" }), "import a\nimport b\n\nlog = 1", []],
  [pattern({ pattern: "log =", location: "after_imports" }), "import a\n\nx = 1\nlog = 1", [3]],
  [pattern({ pattern: "if_name_main" }), "x = 1\n\fy = 2", [2]],
  [{ type: "ast_node_exists", node: "class_definition" }, "def f(): ...", [1]],
  [{ type: "ast_node_exists", node: "function_definition", required_substrings: ["main"] }, "def main(): ...", []],
  [{ type: "ast_node_exists", node: "function_definition", required_substrings: ["main"] }, "def other(): ...", [1]],
  [{ type: "ast_node_exists", node: "module_docstring", required_substrings: ["A", "B"] }, '"A"', [1]],
  [{ type: "docstring_contains", value: "Usage" }, '"""Usage: x"""', []],
  [{ type: "docstring_contains", value: "Usage" }, 'def f():\n  "Usage"', [1]],
  [
    { type: "token_scan", scan: "log_calls_containing", forbidden_strings: ["password"] },
    "logger.info(PASSWORD)\nsave(password)",
    [1],
  ],
  [
    "{ type: token_scan, scan: hardcoded_literals, safe_values: [1, 2.0] }",
    "def f():\n a = 1\n b = 1.0\n c = True\n d = 2.0\n e = 2\n g = 3j",
    [3, 4, 6],
  ],
  [
    { type: "token_scan", scan: "hardcoded_literals", safe_contexts: ["dict_value"] },
    "def f():\n a = {x: -5}\n b = {x: 5 for x in y}",
    [3],
  ],
  [
    { type: "token_scan", scan: "hardcoded_literals" },
    'def f():\n class A:\n  "doc"\n if A:\n  "note"\n  "value"',
    [6],
  ],
  [{ type: "uppercase_assignments_exist", min_count: 2 }, "AA = 1\nif AA:\n  BB = 2", [1]],
  [{ type: "file_metric", metric: "function_count", max: 1 }, "def f(): ...\ndef g(): ...\nx", [3]],
  [{ type: "file_metric", metric: "import_count", max_lines: 1 }, "import a\nimport b", [2]],
  [{ type: "file_metric", metric: "class_count", max: 1 }, "class A: ...", []],
  [{ type: "query", query: PRINTS }, "x = '😀'\nprint(1)\na.print(2)", [2]],
  [{ type: "query", query: PRINTS, expect: "present" }, "x\ny", [1]],
  [{ type: "ruff", select: ["F401"] }, "# ruff: noqa\nimport os  # noqa\nimport re  # NOQA: F401", [2, 3]],
])("%j on %j, as a file and as a stream", async (check, code, lines) => {
  const guide = await guideWith(check);
  const verdict = await guide.check(code);
  expect(placesOf(verdict)).toEqual(lines.map((line) => `r:${line}`));
  expect((await blocksOf(chunksOf(fenced(code), 3), {}, guide))[0].verdict).toEqual(verdict);
});

test("an empty file is reported at line 1", async () => {
  expect(placesOf(await (await guideWith(pattern({ pattern: "if_name_main" }))).check(""))).toEqual(["r:1"]);
});

test("placeholders are filled once", async () => {
  const guide = await guideWith(
    pattern({ pattern: "{line}" }),
    "{filename} {directory} {module_name} {line} {source} {function_names} {location} {nope}",
  );
  const { violations } = await guide.check('def f(): ...\nx = "{line}"', { filename: "pkg/mod.py" });
  expect(violations[0].message).toBe('mod.py pkg mod 2 x = "{line}" f anywhere {nope}');
});

test("a regex that backtracks without end is an error, and the guide still works", async () => {
  const guide = await guideWith(pattern({ pattern: "(a+)+$" }));
  await expect(collect(guide.watch(fenced(`${"a".repeat(60)}_`)))).rejects.toMatchObject({
    kind: "rule",
    message: expect.stringMatching(/r\.yaml:3: this pattern ran for over/),
  });
  expect((await guide.check("x = 1")).status).toBe("passed");
});

describe.each([
  [
    "p.py",
    "def check(analyzer):\n    BODY\n",
    {
      finds:
        'print("noise"); return [{"line": i + 1, "value": analyzer.filepath} for i, s in enumerate(analyzer.source_lines) if "bad" in s]',
      raises: 'raise KeyError("oops")',
      hangs: "while True: pass",
      dies: "import os; os._exit(3)",
      "returns nothing": "pass",
    },
  ],
  [
    "p.mjs",
    "export async function check(analyzer) {\n  BODY\n}",
    {
      finds:
        'console.log("noise"); return analyzer.source_lines.flatMap((s, i) => s.includes("bad") ? [{ line: i + 1, value: analyzer.filepath }] : []);',
      raises: 'throw new Error("oops");',
      hangs: "for (;;);",
      dies: "process.exit(3);",
      "returns nothing": "",
    },
  ],
])("the plugin %s", (plugin, template, bodies) => {
  const guideFor = (body, timeout = 30) =>
    guideWith({ type: "custom", plugin, timeout }, "in {value}", {
      [`plugins/${plugin}`]: template.replace("BODY", bodies[body]),
    });

  test("gates files and concurrent streams", async () => {
    const guide = await guideFor("finds");
    expect((await guide.check("x\nbad", { filename: "a.py" })).violations).toMatchObject([
      { line: 2, message: "in a.py" },
    ]);
    const runs = [1, 2, 3].map(
      (n) => guide.generate(({ number }) => `A\n${fenced(number === 1 ? "bad" : `ok${n}`)}B`).result,
    );
    expect((await Promise.all(runs)).map(({ text }) => text)).toEqual([1, 2, 3].map((n) => `A\n${fenced(`ok${n}`)}B`));
  });

  test.each([
    ["raises", /line 2: .*oops/],
    ["hangs", /no answer in 0.3 s/],
    ["dies", /exit code 3/],
    ["returns nothing", /must return a list/],
  ])("that %s is an error, never a pass", async (body, message) => {
    const guide = await guideFor(body, body === "hangs" ? 0.3 : 30);
    await expect(guide.check("x")).rejects.toThrow(message);
    await expect(guide.watch(fenced("x")).result).rejects.toMatchObject({ kind: "rule" });
  });
});
