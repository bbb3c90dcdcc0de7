import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { startProvider } from "./provider.js";
import { chunksOf, median, quantile } from "./support.js";

const ROUNDS = 7;

/** What guiding adds to the OpenAI SDK's own work on a loopback stream: CPU, and delay. */
export async function overhead(all: readonly string[], kind: string, schema: string): Promise<void> {
  const guide = await createGuide({ schema });
  // A blocked answer would be cut short and asked for again, so the two sides would not read the same bytes.
  const answers: string[] = [];
  for (const answer of all) if ((await guide.watch(answer).result).verdict.status !== "rejected") answers.push(answer);
  const provider = await startProvider(answers);
  const bare = new OpenAI({ baseURL: provider.baseURL, apiKey: "none" });
  // Scores and advice are computed only for a listener.
  const sides = [bare, guideOpenAI(bare, guide, { onEvent() {} })].map((client) => ({
    client,
    cpu: [] as number[],
    first: [] as number[],
  }));

  for (let round = 0; round <= ROUNDS; round++) {
    for (const { client, cpu, first } of round % 2 ? sides : sides.toReversed()) {
      const before = process.cpuUsage();
      for (const [index, answer] of answers.entries()) {
        const start = performance.now();
        let text = "";
        for await (const chunk of await client.chat.completions.create({
          model: String(index),
          messages: [],
          stream: true,
        })) {
          const content = chunk.choices[0]?.delta.content ?? "";
          if (text === "" && content !== "" && round > 0 && /^[A-Z]/.test(answer))
            first.push(performance.now() - start);
          text += content;
        }
        if (text !== answer) throw new Error(`answer ${index} was changed`);
      }
      const { user, system } = process.cpuUsage(before);
      // The first round only warms the JIT.
      if (round > 0) cpu.push(user + system);
    }
  }
  provider.stop();

  const delays: number[] = [];
  let arrived = 0;
  function* arriving(answer: string): Generator<string> {
    for (const chunk of chunksOf(answer, 4)) {
      arrived = performance.now();
      yield chunk;
    }
  }
  for (const answer of answers)
    await guide.watch(arriving(answer), {
      onEvent: ({ type }) => type === "advice" && delays.push(1000 * (performance.now() - arrived)),
    }).result;

  const [plain, guided] = sides as [(typeof sides)[0], (typeof sides)[0]];
  const chunks = answers.reduce((sum, answer) => sum + Math.ceil(answer.length / 4), 0);
  const ratios = guided.cpu.map((cpu, round) => cpu / (plain.cpu[round] as number));
  console.log(`A guided stream beside the bare OpenAI SDK: ${answers.length} ${kind} answers in 4-character chunks`);
  console.log(
    `  CPU: ${(median(guided.cpu) / chunks).toFixed(1)} µs a chunk against ${(median(plain.cpu) / chunks).toFixed(1)}: ${median(ratios).toFixed(2)}x, from ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)} (target: ${schema === "recommended" ? 1.3 : 1.6} or less)`,
  );
  console.log(
    `  from the chunk that settles a statement to its advice: median ${median(delays).toFixed(0)} µs, p99 ${quantile(delays, 0.99).toFixed(0)} µs`,
  );
  console.log(
    `  from the request to the first prose: ${median(guided.first).toFixed(2)} ms against ${median(plain.first).toFixed(2)} ms`,
  );
}
