import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BAD, CANARY, GOOD, SPLICED } from "./support/answers.js";
import { cli, jsonLines, project } from "./support/project.js";
import { serve } from "./support/streams.js";

describe("check", () => {
  test("it walks folders, honours .gitignore, and exits 1 on a block", async () => {
    const bad = "x = eval('1')\n";
    const cwd = project({
      "a.py": "x = 1\n",
      "pkg/b.py": bad,
      "gen/c.py": bad,
      ".gitignore": "gen/\n",
      "env/pyvenv.cfg": "",
      "env/d.py": bad,
      "notes.txt": bad,
    });
    const { stdout, code } = await cli(["check", ".", "--format", "json"], { cwd });
    expect(jsonLines(stdout).map(({ file, status }) => `${file} ${status}`)).toEqual([
      "a.py passed",
      "pkg/b.py rejected",
    ]);
    expect(code).toBe(1);
  });

  test("its text reads like a traceback, and a file cannot send escape codes", async () => {
    const { stdout, stderr, code } = await cli(["check", "--stdin", "--filename", "a.py"], {
      input: "if 1:\n    eval('\x1b[2J')\n",
    });
    expect({ stdout, code }).toEqual({ stdout: "", code: 1 });
    expect(stderr).toContain(
      `  File "a.py", line 2\n    eval('␛[2J')\n    ^^^^\nDynamicCodeError: 'eval' runs text as code [no-eval]\n  Fix: `,
    );
    expect(stderr).toMatch(/1 blocking, 0 warnings\nResult: BLOCKED\n$/);
  });

  test("files as people save them give the same verdict", async () => {
    const source = "# coding: latin-1\nif 1:\n\tnom = eval('é')\n";
    const cwd = project({
      "bom.py": `\uFEFF${source}`,
      "crlf.py": Buffer.from(source.replaceAll("\n", "\r\n"), "latin1"),
      "latin1.py": Buffer.from(source, "latin1"),
      "utf16be.py": Buffer.from(`\uFEFF${source}`, "utf16le").swap16(),
      "utf16le.py": Buffer.from(`\uFEFF${source}`, "utf16le"),
    });
    const verdicts = jsonLines((await cli(["check", ".", "--format", "json"], { cwd })).stdout);
    expect(verdicts).toHaveLength(5);
    for (const { violations } of verdicts)
      expect(violations).toMatchObject([{ line: 3, column: 8, source: "\tnom = eval('é')" }]);
  });

  test.each([
    [["check", "missing.py"], "missing.py: no such file"],
    [["check", "bytes.py"], "bytes.py:2: not valid UTF-8. Save the file as UTF-8"],
    [["check", "ok.py", "--schema", "nope"], 'unknown schema "nope"'],
    [["check", "ok.py", "--format", "xml"], "Allowed choices"],
    [["check", "ok.py", "--stdin"], "but not both"],
    [["check", "--filename", "a.py"], "Pass --stdin too"],
    [["chekc"], "Did you mean check?"],
  ])("%j exits 2", async (args, message) => {
    const cwd = project({ "ok.py": "", "bytes.py": Buffer.from("x = 1\ny = 'é'", "latin1") });
    expect(await cli(args, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe("generate", () => {
  test.each([
    ["openai", (url) => [["--base-url", `${url}/v1`], {}]],
    ["anthropic", (url) => [[], { ANTHROPIC_BASE_URL: url, ANTHROPIC_API_KEY: "none" }]],
  ])("through %s, only the accepted answer goes to stdout", async (api, connect) => {
    const provider = await serve([BAD, GOOD]);
    const [flags, env] = connect(provider.baseURL);
    const { stdout, stderr, code } = await cli(["generate", "A parser", "--model", "m", ...flags], { env });
    expect({ stdout, code }).toEqual({ stdout: `${SPLICED}\n`, code: 0 });
    expect(stderr).toMatch(
      /return eval.* return-computed +0\.\d\d\n +│ {12}\^\^\^\^\n[\s\S]*retrying[\s\S]*passed after 2 attempts/,
    );
    expect(provider.requests[0].path).toContain(api === "openai" ? "/chat/completions" : "/messages");
  });

  test("blocked for good prints nothing and exits 1", async () => {
    const { baseURL } = await serve([BAD]);
    expect(await cli(["generate", "x", "--model", "m", "--base-url", baseURL])).toMatchObject({ stdout: "", code: 1 });
  });

  test("a failed request exits 2, and the key is not shown", async () => {
    const { baseURL } = await serve([{ status: 401, text: "Bad key: secret-key-123" }]);
    const { stderr, code } = await cli(["generate", "x", "--model", "m", "--base-url", baseURL], {
      env: { OPENAI_API_KEY: "secret-key-123" },
    });
    expect({ stderr, code }).toEqual({ stderr: expect.stringContaining("401 Bad key: [key]"), code: 2 });
  });
});

test("demo says that it is scripted, and shows a fix, a mend and a convention", async () => {
  const { stdout, stderr, code } = await cli(["demo"]);
  expect(stderr).toMatch(
    /is scripted.*single quotes.*no-eval.*fixed by the rule.*mended by the model.*project's way.*passed after 1 attempt/s,
  );
  expect(stdout).toMatch(/partition\('='\).*ast\.literal_eval\(value\)/s);
  expect(code).toBe(0);
});

test("watch prints an answer's events", async () => {
  const { stdout, code } = await cli(["watch", "--format", "json"], { input: BAD });
  const events = jsonLines(stdout);
  expect(events.at(-1)).toMatchObject({ type: "done", verdict: { status: "rejected" } });
  expect(events.find(({ type }) => type === "statement").text).toBe(`def parse(${CANARY}):`);
  expect(code).toBe(1);
});

test("train writes a model that watch can use", async () => {
  const cwd = project({ "src/a.py": "def parse(x):\n    assert x\n    return x\n".repeat(30) });
  expect((await cli(["train", "src", "style.json"], { cwd })).code).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "style.json"), "utf8")).languages.python.idioms.assertion).toBe(30);
  const { stdout } = await cli(["watch", "--style-model", "style.json", "--format", "json"], { cwd, input: GOOD });
  const advice = jsonLines(stdout).find(({ type }) => type === "advice");
  expect({ next: advice.next[0].pattern, favoursAssert: advice.bias.assert > 0 }).toEqual({
    next: "assertion",
    favoursAssert: true,
  });
});
