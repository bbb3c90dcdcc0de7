import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { cli, jsonLines, project, ROOT } from "./support/project.js";
import { serve } from "./support/streams.js";

const task = (name) =>
  JSON.stringify({
    task_id: name,
    prompt: `def ${name}(text):\n    """Read a number."""\n`,
    entry_point: name,
    test: 'def check(candidate):\n    assert candidate("7") == 7\n',
  });

/** Uses `eval` unless it is resumed. */
function stubborn({ body }) {
  if (body.messages.at(-1).role === "assistant") return "    return int(text)\n```";
  const [, name] = /def (\w+)/.exec(JSON.stringify(body.messages));
  return name === "broken"
    ? { status: 400, text: "No." }
    : `${fenced(`def ${name}(text):\n    return eval(text)`)}Done.`;
}

async function bench(files, replies, ...flags) {
  const provider = await serve(replies);
  const cwd = project(files);
  const tasks = Object.keys(files).flatMap((name) => ["--tasks", name]);
  const run = () =>
    cli(["bench", "--model", "<b>m", "--base-url", `${provider.baseURL}/v1`, ...tasks, ...flags], { cwd });
  return { provider, cwd, run, ...(await run()) };
}

test("the arms share first attempts, a failed task is left out, and a second run asks only for that", async () => {
  const files = { "tasks.jsonl": `\uFEFF${["one", "broken", "two"].map(task).join("\r\n")}\r\n` };
  const flags = ["--run-tests", "--max-attempts", "2", "--format", "json", "--provider", "llama.cpp"];
  const { stdout, stderr, code, provider, cwd, run } = await bench(files, stubborn, ...flags);
  const arms = jsonLines(stdout);
  expect(
    arms.map(({ arm, gate, tests, both, requests }) => [arm, gate.total, tests.total, both.total, requests.value]),
  ).toEqual([
    ["unguided", 0, 2, 0, 1],
    ["briefing", 0, 2, 0, 1],
    ["feedback", 0, 2, 0, 2],
    ["early-stop", 0, 2, 0, 2],
    ["resume", 2, 2, 2, 2],
    ["mend", 0, 2, 0, 2],
    ["resample", 0, 2, 0, 2],
  ]);
  expect(arms[4].both).toMatchObject({ value: 1, low: expect.closeTo(0.342, 3), n: 2 });
  expect([arms[0].outputTokens.value, arms[6].outputTokens.value]).toEqual([14, 28]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("broken is left out") });
  expect(provider.requests.filter(({ body }) => body.messages.length === 1 && body.seed === 1)).toHaveLength(3);
  const page = readFileSync(join(cwd, "guiderail-bench/report.html"), "utf8");
  expect({ charts: page.match(/<svg/g).length, hasRawTag: page.includes("<b>") }).toEqual({
    charts: 10,
    hasRawTag: false,
  });

  const before = provider.requests.length;
  expect((await run()).stdout).toBe(stdout);
  expect(provider.requests.length).toBe(before + 1);
}, 60_000);

test("generated code runs only under the flag", async () => {
  const marker = join(project(), "ran");
  const reply = fenced(`open(${JSON.stringify(marker)}, "w")`);
  const { stdout, stderr } = await bench({ "tasks.jsonl": task("one") }, [reply], "--arms", "unguided");
  expect({
    ranCode: existsSync(marker),
    reportsTests: stdout.includes("Tests pass"),
    namesFlag: stderr.includes("--run-tests"),
  }).toEqual({ ranCode: false, reportsTests: false, namesFlag: true });
});

test.each([
  ["loops", "while True:\n    pass"],
  ["exits", "import os\nos._exit(0)"],
  ...(process.platform === "linux" ? [["takes too much memory", "hoard = bytearray(2 << 30)\none = int"]] : []),
])("code that %s fails its tests", async (_, code) => {
  const flags = ["--arms", "unguided", "--run-tests", "--test-timeout", "2", "--format", "json"];
  expect(jsonLines((await bench({ "tasks.jsonl": task("one") }, [fenced(code)], ...flags)).stdout)[0].tests.total).toBe(
    0,
  );
});

test("the tasks that ship are passed by their own solutions", async () => {
  const tasks = jsonLines(readFileSync(join(ROOT, "bench/tasks.jsonl"), "utf8"));
  const solve = ({ body }) => {
    const { prompt, canonical_solution } = tasks.find(({ entry_point }) =>
      body.messages[0].content.includes(`def ${entry_point}(`),
    );
    return fenced(prompt + canonical_solution);
  };
  const { stdout } = await bench({}, solve, "--arms", "unguided", "--run-tests", "--format", "json");
  expect(jsonLines(stdout)[0].tests).toMatchObject({ total: 24, n: 24 });
}, 60_000);

test("plain prompts are sent as they are", async () => {
  const { provider, stdout } = await bench(
    { "prompts.txt": "Sort a list.\n" },
    [fenced("items = 1")],
    "--arms",
    "unguided",
  );
  expect({ content: provider.requests[0].body.messages[0].content, stdout }).toEqual({
    content: "Sort a list.",
    stdout: expect.stringMatching(/Gate passes +100%/),
  });
});

test.each([
  [`${task("one")}\n{"prompt": `, "tasks.jsonl:2: this is not JSON"],
  ['{"text": "Sort."}', 'tasks.jsonl:1: "prompt" is missing'],
  [`${task("one")}\n${task("one")}`, "used twice"],
  ["\n", "no tasks"],
])("a malformed task is named before any request", async (text, message) => {
  const { code, stderr, provider } = await bench({ "tasks.jsonl": text }, []);
  expect({ code, stderr, requests: provider.requests }).toEqual({
    code: 2,
    stderr: expect.stringContaining(message),
    requests: [],
  });
});

test("an endpoint that is down ends the run", async () => {
  const provider = await serve([]);
  await provider.close();
  const { code, stderr } = await cli(["bench", "--model", "m", "--base-url", `${provider.baseURL}/v1`], {
    cwd: project(),
  });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/ECONNREFUSED 127\.0\.0\.1.*--base-url/) });
});

test("the conform arm fixes and mends the shared first attempt, with no prefill", async () => {
  const typed = 'def read(text: str) -> str:\n    return text + "s"\n\n\n'.repeat(15);
  const cwd = project({ "src/a.py": typed, "tasks.jsonl": task("one") });
  // The mends are replies that a small model gave: a bare type, and then a signature with no keyword.
  const mends = ["`int`", "`one(text: str) -> int`"];
  const provider = await serve([fenced("def one(text):\n    return int(text + '')"), ...mends]);
  const flags = ["--base-url", `${provider.baseURL}/v1`, "--tasks", "tasks.jsonl", "--schema", "minimal"];
  const run = (...more) => cli(["bench", "--model", "m", "--arms", "unguided,conform", ...flags, ...more], { cwd });
  expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining("--style-model") });

  await cli(["train", "src", "model.json"], { cwd });
  await run("--style-model", "model.json", "--provider", "llama.cpp");
  const [{ trials }] = JSON.parse(readFileSync(join(cwd, "guiderail-bench/results.json"), "utf8")).rounds;
  expect(trials.unguided.text).toContain("def one(text):\n    return int(text + '')");
  expect(trials.conform.text).toContain('def one(text: str) -> int:\n    return int(text + "")');
  expect(provider.requests.map(({ body }) => body.messages.at(-1).role)).toEqual(["user", "user", "user"]);
});
