import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { call, judge } from "./support/calls.js";
import { project } from "./support/project.js";

const BAD = "one = 1\neval(one)\n";
const REJECTED = "a.py rejected no-eval:2";

describe("shapes", () => {
  test.each([
    ["write_file", { path: "a.py", content: BAD }, [REJECTED]],
    ["Write", { content: BAD, file_path: "a.py" }, [REJECTED]],
    ["editor", { command: "create", path: "a.py", file_text: `\uFEFF${BAD.replaceAll("\n", "\r\n")}` }, [REJECTED]],
    [
      "save",
      {
        files: [
          { filePath: "a.py", code: BAD },
          { filePath: "b.py", code: "" },
        ],
      },
      [REJECTED, "b.py passed"],
    ],
    ["save", { path: "a.py", content: ["one = 1", "eval(one)"] }, [REJECTED]],
    ["runPython", { code: "!pip install x\neval(1)" }, ["- rejected no-eval:2"]],
    ["run", { code: BAD, language: "Python" }, ["- rejected no-eval:2"]],
    ["run", { code: BAD }, ["- rejected no-eval:2"]],
    ["run", { code: `\`\`\`python\n${BAD}\`\`\`` }, ["- rejected no-eval:2"]],
    ["run", { code: BAD, language: "Python 3" }, ["- rejected no-eval:2"]],
    ["python_repl", { query: BAD }, ["- rejected no-eval:2"]],
    ["run_python", { command: "python a.py" }, []],
    ["write_to_file", { TargetFile: "a.py", CodeContent: BAD }, [REJECTED]],
    ["create", { name: "a.py", content: BAD }, [REJECTED]],
    ["create", { files: { "a.py": BAD, "b.py": "Parses the input." } }, [REJECTED]],
    ["output", { file: "a.py", text: BAD }, [REJECTED]],
    ["write_file", { path: "bin/a", content: `#!/usr/bin/env python3\n${BAD}` }, ["bin/a rejected no-eval:3"]],
    ["write_file", { path: "BUILD", content: BAD }, ["BUILD unchecked"]],
    [
      "shell",
      { command: ["apply_patch", "*** Begin Patch\n*** Add File: a.py\n+one = 1\n+eval(one)\n*** End Patch"] },
      [REJECTED],
    ],
    ["create_review_comment", { path: "a.py", body: "This should use a context manager." }, []],
    ["create_note", { name: "Node.js", content: "A runtime for servers." }, []],
    ["output", { issues: [{ file: "a.py", text: "Unused import of os." }] }, []],
    ["search_in_file", { path: "a.py", text: "def f(" }, []],
    ["replace_lines", { path: "a.py", content: "    return 1\n" }, ["a.py unchecked"]],
    ["amend", { path: "a.py", start_line: 4, content: "    return eval(y)\n" }, ["a.py rejected no-eval:1"]],
    ["edit_file", { target_file: "a.py", code_edit: "# ... existing code ...\neval(y)" }, [REJECTED]],
    ["edit", { path: "a.py", old_string: "x", new_string: "    'r': eval(y)," }, ["a.py rejected no-eval:1"]],
    [
      "edit",
      { path: "a.ts", old_string: "x", new_string: '  apiKey: "q7Zp2Lx9Vb4Nw8Rt1Ky6",' },
      ["a.ts rejected no-secrets:1"],
    ],
    ["edit", { path: "a.ts", old_string: "x", new_string: "  } catch (e) {\n  }" }, ["a.ts rejected no-empty-catch:1"]],
    ["edit", { path: "a.ts", old_string: "x", new_string: " * Never uses eval(x)." }, ["a.ts unchecked"]],
    ["write_file", { path: "a.py", content: "!pip install x" }, ["a.py rejected valid-syntax:1"]],
    ["write_file", { path: "a.md", content: BAD }, ["a.md unchecked"]],
    ["append_file", { path: "a.py", content: "    return 1" }, ["a.py unchecked"]],
    ["editor", { command: "insert", path: "a.py", insert_text: "    eval(x)" }, ["a.py rejected no-eval:1"]],
    ["redeem", { code: "SAVE20" }, []],
    ["send", { to: "a.py", content: BAD }, ["a.py unchecked"]],
    ["ping", "", []],
    ["write_file", `{"path":"a.py","content":"one = 1","content":${JSON.stringify(BAD)}}`, [REJECTED]],
    ["write_file", `{"path":"a.md","content":${JSON.stringify(BAD)},"path":"a.py"}`, [REJECTED]],
    ["write_file", '{"p\\u0061th":"a.py","content":"s = \'\\ud83d\\ude00\'\\n\\u0065val(s)"}', [REJECTED]],
    ["write_file", '{"path":"a.py","content":"one = 1\n"}', ["- rejected valid-json:1"]],
    ["write_file", '{"path":"a.py","content":"one = 1"', ["- rejected valid-json:1"]],
    ["write_file", '{"path":"a.py","content":"one = 1"}{}', ["a.py passed", "- rejected valid-json:1"]],
  ])("%s %j", async (name, args, blocks) => {
    expect(await call(name, args, { chunkSize: 1 })).toEqual(blocks);
  });

  test("the caller can map a tool, or exempt it", async () => {
    const tools = {
      keep: { path: "where", code: "what" },
      cell: { code: "body", language: "python" },
      write_file: false,
    };
    expect(await call("keep", { what: BAD, where: "a.py" }, { tools })).toEqual([REJECTED]);
    expect(await call("cell", { body: BAD }, { tools })).toEqual(["- rejected no-eval:2"]);
    expect(await call("write_file", { path: "a.py", content: BAD }, { tools })).toEqual([]);
    await expect(createGuide({ tools: { keep: { cod: "what" } } })).rejects.toThrow('unknown option "cod"');
  });

  test("the path picks the schema", async () => {
    const cwd = project({
      ".gate_schema.yaml": "schema: recommended\noverrides: {'lib/': {schema: strict}, 'scratch/': {schema: null}}",
    });
    const using = await createGuide({ cwd });
    const content = "print(1)\n";
    const files = ["a.py", "lib/a.py", "scratch/a.py", "scratch/../lib/a.py"].map((path) => ({ path, content }));
    expect(await call("save", { files }, { using })).toEqual([
      "a.py passed",
      "lib/a.py rejected no-print:1",
      "scratch/a.py unchecked",
      "scratch/../lib/a.py rejected no-print:1",
    ]);
  });

  test("arguments that the token limit cuts off are unchecked, unless what came is blocked", async () => {
    const cut = async (text) =>
      (await judge({ cutOff: true, toolCalls: [{ name: "write_file", arguments: text }] })).blocks;
    expect(await cut('{"path":"a.py","content":"def f(\\u00')).toEqual(["a.py unchecked"]);
    expect(await cut('{"path":"a.py","content":"one = 1\\neval(one, ')).toEqual([REJECTED]);
    expect(await cut('{"pa')).toEqual(["- unchecked"]);
  });

  test.each(["block", "early"])(
    "under stop: %s the events do not depend on the chunks, and the request is closed",
    async (stop) => {
      const reply = {
        toolCalls: [{ name: "write_file", arguments: { path: "a.py", content: `${BAD}exec("é😀")\n` } }],
        fault: "stall",
      };
      const runs = [];
      for (const chunkSize of [1, 7, 1000])
        runs.push(await judge(reply, { mode: "hard", maxAttempts: 1, stop, chunkSize }));
      expect(runs[0].blocks).toEqual([stop === "early" ? REJECTED : `${REJECTED} no-eval:3`]);
      expect(runs.map(({ events }) => events)).toEqual(Array(3).fill(runs[0].events));
      expect(await runs[0].provider.requests[0].aborted).toBe(true);
    },
  );

  test("structured output is judged as a call is, fences in its strings included", async () => {
    const request = { response_format: { type: "json_object" } };
    const blocks = async (value) => (await judge(JSON.stringify(value), { request })).blocks;
    expect(await blocks({ files: [{ path: "a.py", content: BAD }] })).toEqual([REJECTED]);
    expect(await blocks({ reply: `Try:\n\`\`\`python\n${BAD}\`\`\`` })).toEqual(["- rejected no-eval:2"]);
    expect(await blocks({ language: "python", code: "```python\none = 1\n```" })).toEqual(["- passed"]);
  });
});

describe("edits", () => {
  const FILE = "def old(text):\n    return eval(text)\n\n\ndef new(text):\n    value = int(text)\n    return value\n";
  const [OLD, NEW] = ["    value = int(text)", "    value = exec(text)"];
  const FORMS = {
    "old and new strings": (to) => ({ file_path: "a.py", old_string: OLD.trim(), new_string: to.trim() }),
    "a list of edits": (to) => ({
      path: "a.py",
      edits: [
        { oldText: OLD, newText: "    ((" },
        { oldText: "    ((", newText: to },
      ],
    }),
    "search and replace": (to) => ({ path: "a.py", diff: `<<<<<<< SEARCH\n${OLD}\n=======\n${to}\n>>>>>>> REPLACE\n` }),
    "a unified diff": (to) => ({
      patch: `--- a/a.py\n+++ b/a.py\n@@ -90,9 +90,9 @@\n def new(text):\n-${OLD}\n+${to}\n`,
    }),
    "a patch envelope": (to) => ({
      input: `*** Begin Patch\n*** Update File: a.py\n@@ def new(text):\n-${OLD}\n+${to}\n*** End Patch`,
    }),
  };
  const readFile = async () => FILE.replaceAll("\n", "\r\n");

  test.each(Object.entries(FORMS))("%s: only what the edit brings is blamed", async (_, form) => {
    expect(await call("edit", form(NEW), { readFile })).toEqual(["a.py rejected no-eval:6"]);
    expect(await call("edit", form("    value = float(text)"), { readFile })).toEqual(["a.py passed"]);
    expect(await call("edit", form("    return 1"), { readFile })).toEqual(["a.py rejected no-unreachable-code:7"]);
    expect(await call("edit", form("    value = (1"), { readFile })).toEqual([expect.stringContaining("valid-syntax")]);
    expect(await call("edit", form(NEW))).toEqual([expect.stringContaining("a.py rejected no-eval")]);
    expect(await call("edit", form("    value = (1"))).toEqual(["a.py unchecked"]);
  });

  test.each([
    ["else:\n        return 1\n    await go()", "unchecked"],
    ["x)\n    return 1\nexcept KeyError:\n    eval(x)", "rejected no-eval:4"],
    ["    run(first,\n        eval(x),", "rejected no-eval:2"],
    ["1, eval(x))", "rejected no-eval:1"],
    ["except:\n    log()", "rejected no-bare-except:1"],
    ["    # ... rest of the code unchanged", "rejected no-elided-code:1"],
    ["kept = eval(old)\nother = 1", "unchecked"],
    ["kept = eval(old)\nkept = eval(old)", "rejected no-eval:2"],
  ])("the fragment %j is %s", async (text, verdict) => {
    expect(await call("edit", { path: "a.py", old_str: "kept = eval(old)", new_str: text })).toEqual([
      `a.py ${verdict}`,
    ]);
  });

  test("rules about a whole file neither apply to a fragment nor blame an edit for an old fault", async () => {
    const options = { using: await createGuide({ schema: "production" }) };
    const edit = { path: "src/a.py", old_string: "int(text)", new_string: "float(text)" };
    expect([await call("edit", edit, options), await call("edit", edit, { ...options, readFile })]).toEqual([
      ["src/a.py unchecked"],
      ["src/a.py passed"],
    ]);
  });

  test("an edit sees what the calls before it wrote", async () => {
    const toolCalls = [
      { name: "write", arguments: { path: "a.py", content: "def f():\n    one = 1\n    return 2\n" } },
      { name: "edit", arguments: { path: "./a.py", old_string: "one = 1", new_string: "return 1" } },
    ];
    expect((await judge({ toolCalls })).blocks).toEqual(["a.py passed", "./a.py rejected no-unreachable-code:3"]);
  });

  test("a diff that makes a file is the whole file", async () => {
    expect(await call("patch", { diff: "--- /dev/null\n+++ b/a.py\n@@ -0,0 +1 @@\n+def f(:\n" })).toEqual([
      "a.py rejected valid-syntax:1",
    ]);
  });

  test("a path that leaves the project is never read, and a missing file is no error", async () => {
    const [outside, cwd] = [project({ "a.py": FILE }), project()];
    symlinkSync(outside, join(cwd, "link"));
    const asked = [];
    const options = {
      using: await createGuide({ cwd }),
      readFile: (path) => readFileSync(join(cwd, asked[asked.push(path) - 1])),
    };
    for (const path of [join(outside, "a.py"), "../a.py", "link/a.py", "link/../a.py", "new.py"]) {
      expect(await call("edit", { path, old_string: OLD, new_string: NEW }, options)).toEqual([
        `${path} rejected no-eval:1`,
      ]);
    }
    expect(asked).toEqual(["new.py"]);
  });

  test("search and replace in a fence is an edit too", async () => {
    const fence = (to) => `\`\`\`python\n${FORMS["search and replace"](to).diff}\`\`\``;
    expect([(await judge(fence(NEW))).blocks, (await judge(fence(OLD))).blocks]).toEqual([
      ["- rejected no-eval:1"],
      ["- unchecked"],
    ]);
  });
});

test("a mistake in the tools option does not turn the gate off", async () => {
  const tools = { save: { path: "where", code: "wat" } };
  expect(await call("save", { where: "a.py", content: BAD }, { tools })).toEqual([REJECTED]);
  await expect(createGuide({ tools: { run: { language: "pyhton" } } })).rejects.toThrow('Did you mean "python"?');
  await expect(createGuide({ tools: { run: { content: "what" } } })).rejects.toThrow("Use one of: path, code");
});
