// `guiderail serve` beside LiteLLM's proxy, and under 1,000 streams at once: npm run bench:proxy -- [path to litellm]
import { loadavg } from "node:os";
import { join, resolve } from "node:path";
import { median, millisecondsOf, quantile } from "../support.js";
import { commandsOf, hasOnlyLoopback, install, runWithoutNetwork } from "../third-party.js";
import { answerFor } from "./answers.js";
import { ask, type Timing } from "./client.js";
import {
  cpuMilliseconds,
  type Pace,
  residentMegabytes,
  type Server,
  startGuiderail,
  startLiteLLM,
  startUpstream,
} from "./servers.js";

const [CONCURRENCY, SLICES, SLICE_MS] = [32, 3, 2500];
const [WAVES, WAVE_SIZE] = [8, 1000];
const AT_ONCE: Pace = { chunkSize: 4, delayMs: 0 };
const PACED: Pace = { chunkSize: 4, delayMs: 2 };
/** A wave's first stream has to outlast the opening of its last. */
const SLOW: Pace = { chunkSize: 32, delayMs: 400 };
/** Memory is flat if its highest in the later half of the waves is within this factor of that in the earlier half. */
const FLAT = 1.1;

const given = process.argv[2];
if (!given) install("litellm");
if (!hasOnlyLoopback()) process.exit(runWithoutNetwork([...process.execArgv, ...process.argv.slice(1)]));

console.log(
  `Node ${process.version}, load ${loadavg()[0]?.toFixed(1)}. The provider is scripted, and each answer has one Python function.`,
);
const direct = await startUpstream();
const [ours, theirs] = await Promise.all([
  startGuiderail(direct.url),
  startLiteLLM(direct.url, given ? resolve(given) : join(commandsOf("litellm"), "litellm")),
]);
const servers = [direct, ours, theirs];

function describe({ chunkSize, delayMs }: Pace): string {
  return `${Math.ceil(answerFor(100_000).length / chunkSize)} chunks ${delayMs} ms apart`;
}

function judge(goal: string, isMet: boolean, measured: string): void {
  console.log(`${isMet ? "Met" : "MISSED"}: ${goal} (${measured}).`);
  if (!isMet) process.exitCode = 1;
}

/** Keeps the server busy for a while, and gives the number of streams that it served. */
async function load(server: Server): Promise<number> {
  const end = performance.now() + SLICE_MS;
  let count = 0;
  const worker = async (): Promise<void> => {
    for (; performance.now() < end; count++) await ask(server);
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, worker));
  return count;
}

async function compareThroughput(): Promise<void> {
  console.log(`\n${CONCURRENCY} streams at a time, each of ${describe(AT_ONCE)}:`);
  await direct.setPace(AT_ONCE);
  for (const server of servers) await load(server);
  const totals = servers.map((server) => ({ server, streams: 0, ms: 0, cpu: 0 }));
  for (let slice = 0; slice < SLICES; slice++) {
    for (const total of totals) {
      const [start, cpu] = [performance.now(), cpuMilliseconds(total.server)];
      total.streams += await load(total.server);
      total.ms += performance.now() - start;
      total.cpu += cpuMilliseconds(total.server) - cpu;
    }
  }
  const [, ourRate = 0, theirRate = 0] = totals.map(({ server, streams, ms, cpu }) => {
    const rate = (1000 * streams) / ms;
    console.log(`  ${server.name}: ${rate.toFixed(1)} streams a second, ${(cpu / streams).toFixed(2)} ms of CPU each`);
    return rate;
  });
  judge("five times LiteLLM's streams a second", ourRate >= 5 * theirRate, `${(ourRate / theirRate).toFixed(1)} times`);
}

async function compareLatency(rounds: number, pace: Pace): Promise<void> {
  console.log(`\nOne stream at a time, of ${describe(pace)}, ${rounds} rounds:`);
  await direct.setPace(pace);
  const runs = servers.map((server) => ({ server, timings: [] as Timing[] }));
  // Each order comes up, so that no server always follows another's work in the background.
  for (let round = 0; round < rounds; round++) {
    const order = [...runs.slice(round % runs.length), ...runs.slice(0, round % runs.length)];
    for (const { server, timings } of round % 2 ? order.reverse() : order) timings.push(await ask(server));
  }
  const [base = 0, ourEnd = 0, theirEnd = 0] = runs.map(({ server, timings }) => {
    const ends = timings.map(({ last }) => last);
    const figures = [median(timings.map(({ first }) => first)), median(ends), quantile(ends, 0.95)];
    const [first, end, slow] = figures.map((ms) => ms.toFixed(1));
    console.log(`  ${server.name}: median ${first} ms to the first text and ${end} ms to the end, p95 ${slow} ms`);
    return median(ends);
  });
  const [added, rival] = [ourEnd - base, theirEnd - base];
  const measured = `${added.toFixed(1)} ms against ${rival.toFixed(1)} ms, or ${(added / rival).toFixed(2)}`;
  judge("a fifth of LiteLLM's added latency", added <= rival / 5, measured);
}

async function sendWaves(): Promise<void> {
  console.log(`\n${WAVE_SIZE} streams at once through Guiderail, each of ${describe(SLOW)}, a third flawed:`);
  const sizes: number[] = [];
  const peaks: number[] = [];
  for (let wave = 1; wave <= WAVES; wave++) {
    const before = await direct.setPace(SLOW);
    let [open, peak] = [0, 0];
    const stream = async (_: unknown, index: number): Promise<void> => {
      await ask(ours, index % 3 === 0, () => (peak = Math.max(peak, ++open)));
      open--;
    };
    const seconds = (await millisecondsOf(() => Promise.all(Array.from({ length: WAVE_SIZE }, stream)))) / 1000;
    const repairs = (await direct.setPace(SLOW)) - before - WAVE_SIZE;
    sizes.push(residentMegabytes(ours));
    peaks.push(peak);
    console.log(
      `  wave ${wave}: all right in ${seconds.toFixed(1)} s, ${peak} open at once, ${repairs} repairs, ${sizes.at(-1)?.toFixed(0)} MB resident`,
    );
  }
  const fewest = Math.min(...peaks);
  judge(`${WAVE_SIZE} streams open at once`, fewest === WAVE_SIZE, `${fewest} or more in each wave`);
  const [earlier, later] = [Math.max(...sizes.slice(0, WAVES / 2)), Math.max(...sizes.slice(WAVES / 2))];
  judge("flat memory", later <= FLAT * earlier, `at most ${earlier.toFixed(0)} MB, then ${later.toFixed(0)} MB`);
}

// The load comes first, since it also warms the servers up.
await compareThroughput();
await compareLatency(90, AT_ONCE);
await compareLatency(30, PACED);
await sendWaves();
process.exit();
