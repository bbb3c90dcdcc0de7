// Many streams through one guide and the OpenAI SDK, a third of them aborted or failing: npm run bench:soak -- [streams]
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { startProvider } from "./provider.js";

const total = Number(process.argv[2] ?? 50_000);
const [CONCURRENCY, STAGES] = [50, 5];
/** Growth below this, from the first stage's end to the last's, is noise. */
const FLAT_MEGABYTES = 5;
const faults: string[] = [];
process.on("warning", (warning) => faults.push(`warning: ${warning.message}`));
process.on("unhandledRejection", (reason) => faults.push(`unhandled rejection: ${reason}`));

// A query rule puts the WASM heap to work too.
const cwd = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
mkdirSync(join(cwd, "rules"));
writeFileSync(join(cwd, ".gate_schema.yaml"), "schema: recommended\nrule_overrides: { no-assert: { enabled: true } }");
writeFileSync(
  join(cwd, "rules/no-assert.yaml"),
  'name: No assert\ncheck: { type: query, query: "(assert_statement) @match" }\nerror: { message: An assert, fix: Raise. }',
);
const guide = await createGuide({ cwd, onEvent() {} });
rmSync(cwd, { recursive: true });

const good = "Here:\n```python\ndef parse(text):\n    return int(text)\n```\nDone.";
const script = "Here:\n```ts\nconst parse = (text: string) => {\n  return Number(text);\n};\n```";
const replies = [
  good,
  script,
  good.replace("int(", "eval("),
  good.replace("return", "assert"),
  { text: good, fault: "stall" as const },
  { text: good.slice(0, 30), fault: "cut" as const },
  { text: good, fault: "error" as const },
];
/** Which reply, and what becomes of it. */
const PLAN: readonly [reply: number, outcome: string][] = [
  ...[0, 1, 2, 3, 0, 1, 0, 0].map((reply): [number, string] => [reply, "finished"]),
  [4, "aborted"],
  [4, "left"],
  [5, "failed"],
  [6, "failed"],
];
const provider = await startProvider(replies);
const client = guideOpenAI(new OpenAI({ baseURL: provider.baseURL, apiKey: "none", maxRetries: 0 }), guide);

async function stream(reply: number, outcome: string): Promise<string> {
  const controller = new AbortController();
  const request = {
    model: String(reply),
    messages: [{ role: "user" as const, content: "Go." }],
    stream: true as const,
  };
  try {
    for await (const _ of await client.chat.completions.create(request, { signal: controller.signal })) {
      if (outcome === "left") return outcome;
      if (outcome === "aborted") controller.abort();
    }
    return controller.signal.aborted ? "aborted" : "finished";
  } catch {
    return "failed";
  }
}

const sockets = (): number => process.getActiveResourcesInfo().filter((name) => name === "TCPSocketWrap").length;
const sizes: number[] = [];
let started = 0;
for (let stage = 1; stage <= STAGES; stage++) {
  const worker = async (): Promise<void> => {
    while (started < (total * stage) / STAGES) {
      const [reply, expected] = PLAN[started++ % PLAN.length] as [number, string];
      const outcome = await stream(reply, expected);
      if (outcome !== expected) faults.push(`a stream ${outcome} that should have ${expected}`);
    }
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, worker));
  // Fetch frees its part in finalizers, and keeps idle connections for a few seconds.
  for (let pass = 0; pass < 6; pass++) {
    gc?.();
    await sleep(1000);
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  sizes.push((heapUsed + external) / 1e6);
  const [heap, outside, all] = [heapUsed, external, rss].map((bytes) => (bytes / 1e6).toFixed(1));
  console.log(
    `${started} streams: heap ${heap} MB, WASM and buffers ${outside} MB, resident ${all} MB, ${sockets()} sockets open`,
  );
}
if (sockets() > 0) faults.push("sockets are left open");
if ((sizes.at(-1) as number) - (sizes[0] as number) > FLAT_MEGABYTES) faults.push("memory grew");
provider.stop();
console.log(
  faults.length === 0 ? "No growth, open socket, warning or unhandled rejection." : [...new Set(faults)].join("\n"),
);
process.exitCode = Number(faults.length > 0);
