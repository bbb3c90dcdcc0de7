// Endless and absurd answers, under the memory cap that the npm script sets: npm run bench:limits
import { createGuide, type RunOptions } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";

const SECONDS = 30;
const guide = await createGuide({ schema: "recommended", maxAttempts: 1, onEvent() {} });

function* repeating(start: string, piece: string, times = Number.POSITIVE_INFINITY): Generator<string> {
  yield start;
  for (let count = 0; count < times; count++) yield piece;
}

/** Through the SDK, from a mock that sends these texts as deltas. */
async function outcomeOf(texts: Generator<string>, options: RunOptions): Promise<string> {
  const frame = (choice: object): Buffer => Buffer.from(`data: ${JSON.stringify({ choices: [choice] })}\n\n`);
  async function* frames(): AsyncGenerator<Buffer> {
    for (const content of texts) yield frame({ delta: { content } });
    yield frame({ delta: {}, finish_reason: "stop" });
  }
  const fetch = async (): Promise<Response> => new Response(frames());
  const client = guideOpenAI(new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9", fetch }), guide, options);
  try {
    for await (const _ of await client.chat.completions.create({ model: "mock", messages: [], stream: true }));
    return "delivered";
  } catch (error) {
    const { attempts, message } = Object(error);
    return attempts?.[0].verdict.violations[0].message ?? message.replace(/\. .*/s, "");
  }
}

const CASES: readonly [name: string, texts: Generator<string>, options?: RunOptions][] = [
  ["an endless line", repeating("```python\nx = ", "1 + ".repeat(9))],
  ["endless Python", repeating("```python\n", "total = sum(n * n for n in range(10))\n")],
  ["endless TypeScript", repeating("```ts\n", "total = rows.map((row) => row.size);\n")],
  ["an endless list", repeating("```python\nx = [\n", "    (1, 'two'),\n".repeat(9))],
  ["an endless object", repeating("```ts\nx = {\n", "  key: [1, 'two'],\n".repeat(9))],
  ["endless violations", repeating("```python\n", "eval(input())\n".repeat(9))],
  [
    "endless blocks, held",
    repeating("", "Next:\n```python\ntotal = sum(range(10))\n```\n".repeat(9)),
    { delivery: "answer" },
  ],
  ["endless prose, held", repeating("", "Some more prose. ".repeat(9)), { delivery: "answer" }],
  ["endless empty chunks, held", repeating("```python\nx", "")],
  ["Python 100,000 deep", repeating("```python\nx = ", "[", 100_000)],
  ["TypeScript 100,000 deep", repeating("```ts\n", "run(() => {\n", 100_000)],
];

for (const [name, texts, options = {}] of CASES) {
  const start = performance.now();
  const outcome = await outcomeOf(texts, options);
  const seconds = (performance.now() - start) / 1000;
  const next = await outcomeOf(repeating("```python\nx = 1\n```", "", 0), {});
  console.log(`${name.padEnd(28)}${seconds.toFixed(1).padStart(5)} s  ${outcome}; the next is ${next}`);
  if (seconds > SECONDS || outcome === "delivered" || next !== "delivered") process.exitCode = 1;
}
console.log(`Peak resident memory: ${(process.resourceUsage().maxRSS / 1000).toFixed(0)} MB`);
