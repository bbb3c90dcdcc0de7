import { truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, fenced, GOOD } from "./support/answers.js";
import { project } from "./support/project.js";
import { chunksOf, collect, guide, joinText, rulesOf } from "./support/streams.js";

test("1,000 streams at once through one guide give what they give one at a time", async () => {
  const answers = [BAD, GOOD, fenced("const a = () => {\n  debugger;\n};", "ts"), fenced("print(missing)"), "No code."];
  const run = async (index) => {
    const first = `Answer ${index}\n${answers[index % answers.length]}`;
    const events = await collect(
      guide.generate(({ number }) => chunksOf(number === 1 ? first : GOOD, 3 + (index % 7))),
    );
    return JSON.stringify(joinText(events));
  };
  const indexes = [...Array(1000).keys()];
  const together = await Promise.all(indexes.map(run));
  for (const index of indexes) expect(await run(index)).toBe(together[index]);
});

test("a slow consumer slows the source", async () => {
  let [made, taken, lead] = [0, 0, 0];
  function* source() {
    while (made++ < 30) yield "Some prose.\n";
  }
  for await (const event of guide.watch(source())) {
    if (event.type === "text") lead = Math.max(lead, made - ++taken);
    await sleep(1);
  }
  expect({ taken, sourceStayedClose: lead <= 2 }).toEqual({ taken: 30, sourceStayedClose: true });
});

test("a block that is longer than any real answer is still judged to its last line", async () => {
  const comments = `# ${"x".repeat(50_000)}\n`.repeat(30);
  const clean = fenced(`${comments}total = 1`);
  expect(await guide.watch(chunksOf(clean, 9000)).result).toMatchObject({ text: clean, verdict: { status: "passed" } });
  const events = await collect(guide.watch(chunksOf(fenced(`${comments}eval(input())`), 9000)));
  expect(events.find(({ type }) => type === "violation").violation).toMatchObject({ rule: "no-eval", line: 31 });
  expect(events.at(-1)).toMatchObject({ verdict: { status: "rejected" } });
});

describe("past a limit, there is a clear error, and the guide still works", () => {
  function* endless(start, piece) {
    yield start;
    for (;;) yield piece;
  }
  const comment = `# ${"x".repeat(50_000)}\n`;
  const stillWorks = async () => expect((await guide.watch(GOOD).result).text).toBe(GOOD);

  test.each([
    [
      "a line that never ends",
      endless("```python\n", "x".repeat(5000)),
      {},
      "A line of code is over the limit of 1,000,000 characters",
    ],
    ["the same line in one chunk", fenced("x".repeat(1_000_001)), {}, "A line of code is over"],
    [
      "a block that never ends",
      endless("```python\n", comment),
      {},
      "A code block is over the limit of 5,000,000 characters",
    ],
    ["blocks that never end", endless("", "```text\n```\n".repeat(500)), {}, "over the limit of 50,000 code blocks"],
    [
      "an answer that is held",
      endless("", "Prose. ".repeat(9000)),
      { delivery: "answer" },
      "held back is over the limit of 10,000,000",
    ],
  ])("%s", async (_, source, options, message) => {
    await expect(guide.generate(() => source, options).result).rejects.toMatchObject({
      kind: "limit",
      message: expect.stringContaining(message),
    });
    await stillWorks();
  });

  test("a tool call that never ends, which is also hung up on", async () => {
    const call = (text) =>
      `data: ${JSON.stringify({ choices: [{ delta: { tool_calls: [{ index: 0, function: { name: "search", arguments: text } }] } }] })}\n\n`;
    const frames = endless(call('{"query":"'), call("x".repeat(60_000)));
    let signal;
    const fetch = async (_, init) => {
      signal = init.signal;
      return new Response(
        new ReadableStream({ pull: (controller) => controller.enqueue(Buffer.from(frames.next().value)) }),
      );
    };
    const client = guideOpenAI(new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9", fetch }), guide);
    const stream = await client.chat.completions.create({ model: "m", messages: [], stream: true });
    await expect(collect(stream)).rejects.toMatchObject({ kind: "limit" });
    expect(signal.aborted).toBe(true);
  });

  test("chunks with no text, which only a provider that is stuck sends so many of", async () => {
    const frame = (content) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`;
    const frames = endless(frame("```python\nx"), frame("").repeat(50));
    const fetch = async () =>
      new Response(new ReadableStream({ pull: (controller) => controller.enqueue(Buffer.from(frames.next().value)) }));
    const client = guideOpenAI(new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9", fetch }), guide);
    const stream = await client.chat.completions.create({ model: "m", messages: [], stream: true });
    await expect(collect(stream)).rejects.toMatchObject({
      kind: "limit",
      message: expect.stringContaining("150,000 chunks in a row with no text"),
    });
  });

  test.each([
    ["python", `x = ${"(".repeat(20_000)}1${")".repeat(20_000)}`],
    ["python", `x = ${"-".repeat(100_000)}1`],
    ["typescript", `x = ${"[".repeat(20_000)}1${"]".repeat(20_000)}`],
    ["javascript", `${"if (a) {\n".repeat(5000)}${"}\n".repeat(5000)}`],
  ])("%s that is nested too deeply is rejected", async (language, code) => {
    for (const verdict of [
      (await guide.watch(fenced(code, language)).result).verdict,
      await guide.check(code, { language }),
    ]) {
      expect(rulesOf(verdict)).toEqual(["valid-syntax"]);
      expect(verdict.violations[0].message).toMatch(/nested/);
    }
    await stillWorks();
  });

  test("a style model", async () => {
    const cwd = project({ "style.json": "" });
    truncateSync(join(cwd, "style.json"), 50_000_001);
    await expect(createGuide({ cwd, styleModel: "style.json" })).rejects.toMatchObject({
      kind: "limit",
      message: expect.stringMatching(/style\.json is over.*--min-count/),
    });
  });
});
