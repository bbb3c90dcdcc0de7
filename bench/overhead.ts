import Anthropic from "@anthropic-ai/sdk";
import { createGuide, type Guide } from "guiderail";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { startProvider } from "./provider.js";
import { chunksOf, cpuMillisecondsOf, median, quantile } from "./support.js";

const ROUNDS = 7;
/** Paced answers are read several at a time, or a round would take minutes. */
const PACED_STREAMS = 16;
/** Scores and advice are computed only for a listener. */
const LISTENER = { onEvent(): void {} };

/** Streams the answer that `model` stands for, and gives each piece of its text to `onText`. */
type Ask = (model: string, onText: (text: string) => void) => Promise<void>;

/** Each makes a client, which is bare if there is no guide. */
const SDKS: Readonly<Record<string, (baseURL: string, guide?: Guide) => Ask>> = {
  openai(baseURL, guide) {
    const bare = new OpenAI({ baseURL, apiKey: "none" });
    const client = guide ? guideOpenAI(bare, guide, LISTENER) : bare;
    return async (model, onText) => {
      for await (const chunk of await client.chat.completions.create({ model, messages: [], stream: true }))
        onText(chunk.choices[0]?.delta.content ?? "");
    };
  },
  anthropic(baseURL, guide) {
    const bare = new Anthropic({ baseURL, apiKey: "none" });
    const client = guide ? guideAnthropic(bare, guide, LISTENER) : bare;
    return async (model, onText) => {
      for await (const event of await client.messages.create({ model, messages: [], max_tokens: 9999, stream: true }))
        if (event.type === "content_block_delta" && event.delta.type === "text_delta") onText(event.delta.text);
    };
  },
};

export interface OverheadOptions {
  schema: string;
  sdk: string;
  /** The provider's pause after each event. With none, many events arrive in one read of the socket. */
  delayMs: number;
}

/** What guiding adds to an SDK's own work on a loopback stream: CPU, and delay. */
export async function overhead(all: readonly string[], kind: string, options: OverheadOptions): Promise<void> {
  const { schema, sdk, delayMs } = options;
  const connect = SDKS[sdk];
  if (!connect) throw new Error(`There is no SDK "${sdk}". Choose from: ${Object.keys(SDKS).join(", ")}.`);
  const guide = await createGuide({ schema });
  // A blocked answer would be cut short and asked for again, so the two sides would not read the same bytes.
  const answers: string[] = [];
  for (const answer of all) if ((await guide.watch(answer).result).verdict.status !== "rejected") answers.push(answer);
  const provider = await startProvider(answers, delayMs);
  const sides = [connect(provider.baseURL), connect(provider.baseURL, guide)].map((ask) => ({
    ask,
    cpu: [] as number[],
    first: [] as number[],
  }));

  for (let round = 0; round <= ROUNDS; round++) {
    for (const { ask, cpu, first } of round % 2 ? sides : sides.toReversed()) {
      const queue = answers.entries();
      const readQueue = async (): Promise<void> => {
        for (const [index, answer] of queue) {
          const start = performance.now();
          let text = "";
          await ask(String(index), (content) => {
            if (text === "" && content !== "" && round > 0 && /^[A-Z]/.test(answer))
              first.push(performance.now() - start);
            text += content;
          });
          if (text !== answer) throw new Error(`answer ${index} was changed`);
        }
      };
      const milliseconds = await cpuMillisecondsOf(() =>
        Promise.all(Array.from({ length: delayMs > 0 ? PACED_STREAMS : 1 }, readQueue)),
      );
      // The first round only warms the JIT.
      if (round > 0) cpu.push(1000 * milliseconds);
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
  console.log(
    `A guided stream under ${schema} beside the bare ${sdk} SDK: ${answers.length} ${kind} answers in 4-character chunks, ${delayMs} ms apart`,
  );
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
