// Endless and absurd answers, under the memory cap that the npm script sets: npm run bench:limits -- [PART OF A NAME]
import { createGuide, type RunOptions } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { millisecondsOf } from "./support.js";

const TARGET_SECONDS = 3;
/** A provider that sends without a pause fills each read of the socket. This is the size of one TLS record. */
const BYTES_A_READ = 16_384;
const guide = await createGuide({ schema: "recommended", maxAttempts: 1, onEvent() {} });

/** One delta that starts the answer, and another that is sent over and over. */
interface Answer {
  start: string;
  piece: string;
  times: number;
}

function repeating(start: string, piece: string, times = Number.POSITIVE_INFINITY): Answer {
  return { start, piece, times };
}

/** Reads an answer through the SDK from a mock, and counts the pieces that it took. With no options, the SDK is bare. */
async function read({ start, piece, times }: Answer, options?: RunOptions): Promise<{ outcome: string; sent: number }> {
  const frame = (choice: object): Buffer => Buffer.from(`data: ${JSON.stringify({ choices: [choice] })}\n\n`);
  let sent = 0;
  async function* frames(): AsyncGenerator<Buffer> {
    yield frame({ delta: { content: start } });
    const repeated = frame({ delta: { content: piece } });
    const count = Math.ceil(BYTES_A_READ / repeated.length);
    for (const batch = Buffer.concat(Array(count).fill(repeated)); sent < times; sent += count) yield batch;
    yield frame({ delta: {}, finish_reason: "stop" });
  }
  const fetch = async (): Promise<Response> =>
    new Response(frames(), { headers: { "content-type": "text/event-stream" } });
  const bare = new OpenAI({ apiKey: "none", baseURL: "http://127.0.0.1:9", fetch });
  const client = options ? guideOpenAI(bare, guide, options) : bare;
  try {
    for await (const _ of await client.chat.completions.create({ model: "mock", messages: [], stream: true }));
    return { outcome: "delivered", sent };
  } catch (error) {
    const { attempts, message } = Object(error);
    return { outcome: attempts?.[0].verdict.violations[0].message ?? message.replace(/\. .*/s, ""), sent };
  }
}

const CASES: readonly [name: string, answer: Answer, options?: RunOptions][] = [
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
  ["endless tiny chunks, held", repeating("", "a"), { delivery: "answer" }],
  ["Python 100,000 deep", repeating("```python\nx = ", "[", 100_000)],
  ["TypeScript 100,000 deep", repeating("```ts\n", "run(() => {\n", 100_000)],
];

console.log(`Seconds until the refusal (target: ${TARGET_SECONDS} or less), and the bare SDK's for the same bytes`);
for (const [name, answer, options = {}] of CASES.filter(([name]) => name.includes(process.argv[2] ?? ""))) {
  let [outcome, sent] = ["", 0];
  const guided = await millisecondsOf(async () => ({ outcome, sent } = await read(answer, options)));
  const bare = await millisecondsOf(() => read({ ...answer, times: sent }));
  const next = (await read(repeating("```python\nx = 1\n```", "", 0), {})).outcome;
  const seconds = [guided, bare].map((milliseconds) => (milliseconds / 1000).toFixed(1).padStart(5)).join("");
  console.log(`${name.padEnd(28)}${seconds}  ${outcome}; the next is ${next}`);
  if (guided > 1000 * TARGET_SECONDS || outcome === "delivered" || next !== "delivered") process.exitCode = 1;
}
console.log(`Peak resident memory: ${(process.resourceUsage().maxRSS / 1000).toFixed(0)} MB`);
