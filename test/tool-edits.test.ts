import { applyDiff } from "@openai/agents-core";
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { call, judge } from "./support/calls.js";
import { cases } from "./support/fuzz.js";

const FILE = "a = 1\nb = 2\nc = 3\n";
const BAD = "one = 1\neval(one)\n";
const path = "a.py";
const UNUSED = {
  file_text: "",
  old_str: "",
  new_str: "",
  insert_text: "",
  insert_line: 0,
  view_range: [],
  end_line: null,
};

async function verdictsOn(toolCalls, files) {
  const { events } = await judge({ toolCalls }, { chunkSize: 1000, readFile: (name) => files[name] });
  return events.filter(({ type }) => type === "verdict");
}

const block = (old, added, [open, close] = ["SEARCH", "REPLACE"]) =>
  `<<<<<<< ${open}\n${old}=======\n${added}>>>>>>> ${close}\n`;

test.each([
  ["editor", { ...UNUSED, command: "create", file_text: "x = 0\n" }, "x = 0\n"],
  ["editor", { ...UNUSED, command: "create" }, ""],
  ["write_file", { content: "" }, ""],
  ["editor", { ...UNUSED, command: "str_replace", old_str: "b = 2\n" }, "a = 1\nc = 3\n"],
  ["editor", { ...UNUSED, command: "insert", new_str: "x = 0" }, `x = 0\n${FILE}`],
  ["file_editor", { command: "insert", insert_line: 1, new_str: "x = 0" }, "a = 1\nx = 0\nb = 2\nc = 3\n"],
  ["editor", { insert_line: 1, old_text: null, new_text: "x = 0" }, `x = 0\n${FILE}`],
  ["editor", { path: "new.py", new_text: "x = 0\n" }, "x = 0\n"],
  ["Edit", { path: "", file_path: "new.py", old_string: "", new_string: "x = 0\n" }, "x = 0\n"],
  ["insert_content", { line: 0, content: "x = 0" }, `${FILE}x = 0\n`],
  ["write_file", { mode: "append", content: "x = 0\n" }, `${FILE}x = 0\n`],
  ["write_file", { append: false, start_line: 0, end_line: 0, content: "x = 0\n" }, "x = 0\n"],
  ["edit", { start_line: "2", end_line: "3", new_content: "x = 0" }, "a = 1\nx = 0\n"],
  ["edit", { startLine: 2, endLine: 2, content: "" }, "a = 1\nc = 3\n"],
  ["delete_lines", { start_line: 1, end_line: 2 }, "c = 3\n"],
  ["edit", { oldString: " = ", newString: "=", replaceAll: true }, "a=1\nb=2\nc=3\n"],
  ["edit", { old_content: "2", new_content: "0" }, "a = 1\nb = 0\nc = 3\n"],
  ["multi_edit", { content: "", edits: '[{"old_string":"2","new_string":"0"}]' }, "a = 1\nb = 0\nc = 3\n"],
  ["apply", { diff: block("b = 2\n", "", ["ORIGINAL", "UPDATED"]) }, "a = 1\nc = 3\n"],
  ["apply", { path: "", diff: `**a.py**\n\`\`\`python\n${block("b = 2\n", "")}\`\`\`` }, "a = 1\nc = 3\n"],
  ["apply", { path: "twice.py", diff: block(":start_line:3\n-------\nx = 1\n", "") }, "x = 1\ny = 2\n"],
  ["apply", { input: "  *** Begin Patch\n  *** Update File: a.py\n  @@\n  -b = 2\n  *** End Patch" }, "a = 1\nc = 3\n"],
])("%s %j is applied to the file", async (name, args, code) => {
  const files = { [path]: FILE, "twice.py": "x = 1\ny = 2\nx = 1" };
  expect(await verdictsOn([{ name, arguments: { path, ...args } }], files)).toMatchObject([
    { code, verdict: { status: "passed" } },
  ]);
});

test.each([
  ["editor", { ...UNUSED, command: "view", path }],
  ["read_file", { path, start_line: 1, end_line: 9, content: "" }],
  ["search_files", { path, search: "eval(x)" }],
  ["grep", { path, pattern: "def f(x):" }],
  ["run_tests", { files: [path, "b.py"], options: "-k slow", description: "run the tests" }],
  ["weather", { city: "Paris (France)", code: "FR" }],
  ["NotebookEdit", { notebook_path: "n.ipynb", cell_type: "markdown", new_source: BAD }],
  ["NotebookEdit", { notebook_path: "n.ipynb", edit_mode: "delete", new_source: "" }],
  ["apply", { diff: "--- a/a.py\n+++ /dev/null\n@@ -1 +0,0 @@\n-a = 1\n" }],
])("%s %j holds no code", async (name, args) => {
  expect(await call(name, args)).toEqual([]);
});

test.each([
  ["frobnicate", { target: path, payload: "return 1" }],
  ["submit", { answer: "import os\nos.getcwd()" }],
  ["execute", { code: "x = 1" }],
  ["edit", { path, edits: '[{"old_string":"2","new_string":"0"}' }],
  ["edit", { path, old_string: "absent", new_string: "0" }],
  ["insert", { path, line_number: 2, content: "    x = (" }],
  ["replace_function", { path: "new.py", function: "f", new_text: "return 1" }],
  ["edit_file", { target_file: "a.ts", code_edit: "try {\n  go();\n} catch (e) {\n  // ... existing code ...\n}" }],
  [
    "edit_existing_file",
    { filepath: path, changes: "def f():\n    return 1\n    # ... rest of code here ...\n    go()" },
  ],
  ["write_file", { path: "n.ipynb", content: "{" }],
])("%s %j is delivered as unchecked", async (name, args) => {
  const readFile = (file) => (file === path ? FILE : undefined);
  const { events } = await judge({ toolCalls: [{ name, arguments: args }] }, { readFile });
  expect(events.at(-1).verdict).toMatchObject({ status: "unchecked", reason: "partial" });
});

test("a range that comes before the text keeps it from being streamed as a whole file", async () => {
  const args = { path, start_line: 2, end_line: 2, content: "    return (\n  1)\nelse:\n" };
  expect(await call("edit", args, { mode: "hard", stop: "early", maxAttempts: 1 })).toEqual(["a.py unchecked"]);
});

test("text that is moved into a source file is all new", async () => {
  const input = "*** Begin Patch\n*** Update File: a.txt\n*** Move to: a.py\n*** End Patch";
  expect(await call("apply_patch", { input }, { readFile: () => BAD })).toEqual(["a.py rejected no-eval:2"]);
  const renamed = { input: input.replace("a.txt", "b.py") };
  expect(await call("apply_patch", renamed, { readFile: () => BAD })).toEqual(["a.py passed"]);
});

test("a file that a command has changed is no longer known", async () => {
  const toolCalls = [
    { name: "bash", arguments: { command: "sed -i s/2/0/ a.py" } },
    { name: "edit", arguments: { path, old_string: "1", new_string: "(" } },
  ];
  const statuses = (await verdictsOn(toolCalls, { [path]: FILE })).map(({ verdict }) => verdict.status);
  expect(statuses).toEqual(["unchecked", "unchecked"]);
});

describe("notebooks", () => {
  const CELL = "%matplotlib inline\n!pip install x\ndata = await load()\n";

  test.each(["recommended", "strict"])("a cell may hold magics and await under %s", async (schema) => {
    const args = { notebook_path: "n.ipynb", cell_type: "code", new_source: CELL };
    expect(await call("NotebookEdit", args, { using: await createGuide({ schema }) })).toEqual(["- passed"]);
  });

  test("each code cell of a whole notebook is judged", async () => {
    const cells = [
      { cell_type: "markdown", source: BAD },
      { cell_type: "code", source: CELL },
      { cell_type: "code", source: BAD.split(/(?<=\n)/) },
    ];
    const args = { path: "n.ipynb", content: JSON.stringify({ cells }) };
    expect(await call("write_file", args)).toEqual(["- passed", "- rejected no-eval:2"]);
  });
});

test("a patch gives the file that OpenAI's applier gives", async () => {
  const LINES = ["a = 1", "a = 1 ", "  a = 1", "b = 2", "aa = 1", "def f():", "async def f():", ""];
  const [toolCalls, files, expected] = [[], {}, []];
  for (const { below, pick, some } of cases(400)) {
    const lines = [pick(LINES), ...some(10, () => pick(LINES))].map((line) => line && `#${line}`.replace("#  ", "  #"));
    let at = 0;
    const hunk = () => {
      at += below(3);
      const anchors = some(2, () => `@@ ${pick(lines)}`.trimEnd());
      const old = lines.slice(at, at + below(4)).map((line) => pick([" ", "-"]) + pick([line, line, line.trim()]));
      at += old.length;
      return [...(anchors.length > 0 ? anchors : ["@@"]), ...old.toSpliced(below(4), 0, `+# new ${below(99)}`)];
    };
    const diff = [...hunk(), ...some(2, hunk).flat(), ...(below(5) === 0 ? ["*** End of File"] : []), ""].join("\n");
    const name = `${toolCalls.length}.py`;
    files[name] = lines.join("\n") + pick(["\n", ""]);
    toolCalls.push({ name: "apply_patch", arguments: { type: "update_file", path: name, diff } });
    try {
      expected.push({ diff, file: files[name], result: applyDiff(files[name], diff) });
    } catch {
      expected.push({ diff, file: files[name], result: "does not fit" });
    }
  }
  const verdicts = await verdictsOn(toolCalls, files);
  expect(expected.filter(({ result }) => result !== "does not fit").length).toBeGreaterThan(100);
  for (const [index, wanted] of expected.entries()) {
    const { code, verdict } = verdicts[index];
    expect({ ...wanted, result: verdict.status === "passed" ? code : "does not fit" }).toEqual(wanted);
  }
});

test.each([{ append: true }, { start_line: 2, end_line: 2 }])(
  "an early stop waits for %j, which makes the text before it a part of a file",
  async (place) => {
    const options = { mode: "hard", stop: "early", maxAttempts: 1, readFile: () => "def run():\n    go()\n" };
    const write = (content) => call("write_file", { path: "a.py", content, ...place }, options);
    expect(await write("    stop()\n    return 1\n")).toEqual(["a.py passed"]);
    expect(await write("eval(raw)\nstop()\n")).toEqual(["a.py rejected no-eval:1"]);
  },
);

test("code that a tool runs may await at its top level, and a file may not", async () => {
  const code = "rows = await load()\nasync for row in rows:\n    show(row)\n";
  expect(await call("run_python", { code })).toEqual(["- passed"]);
  expect(await call("run_python", { code: `${code}return rows\n` })).toEqual(["- rejected valid-syntax:4"]);
  expect(await call("write_file", { path: "a.py", content: code })).toEqual(["a.py rejected valid-syntax:1"]);
});
