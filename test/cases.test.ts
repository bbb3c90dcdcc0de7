// Each row of cases.jsonl is an answer and what must become of it under the defaults.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide, GuideBlockedError } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import { scriptedProvider } from "guiderail/testing";
import OpenAI from "openai";
import { afterAll, expect, test } from "vitest";
import { jsonLines, ROOT } from "./support/project.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { collect, seededRandom } from "./support/streams.js";

const CASES = jsonLines(readFileSync(join(ROOT, "test/fixtures/cases.jsonl"), "utf8"));
const guide = await createGuide({ schema: "recommended", maxAttempts: 1 });
const random = seededRandom(3);
const CHUNKINGS = { 1: () => 1, random: () => 1 + Math.floor(random() * 12), whole: () => 100_000 };

const script = { reply: "", chunkSize: CHUNKINGS[1] };
const provider = await scriptedProvider(() => script.reply, { chunkSize: () => script.chunkSize() });
afterAll(() => provider.close());

/** `send` gets the options for a guided client, and returns what the consumer saw. */
async function outcomeOf({ files }, send) {
  const events = [];
  const options = { onEvent: (event) => events.push(event), readFile: files && ((path) => files[path]) };
  const seen = await send(options).catch((error) => {
    if (!(error instanceof GuideBlockedError)) throw error;
  });
  const last = events.at(-1);
  return { seen, status: last?.type === "done" ? last.verdict.status : "rejected" };
}

function expectOutcome(want, { seen, status }, sent, how) {
  if (want === "unchecked") expect(status, how).not.toBe("passed");
  else if (want === "deliver") expect(seen, how).toEqual(sent);
  else expect(seen, how).not.toEqual(sent);
}

test.each(CASES.filter(({ deltas }) => !deltas))("$want: $what", async (row) => {
  script.reply = { text: row.text, toolCalls: row.toolCalls };
  const sent = { text: row.text ?? "", calls: (row.toolCalls ?? []).map((call) => JSON.stringify(call.arguments)) };
  for (const route of SDK_ROUTES.slice(0, 3)) {
    const statuses = new Set();
    for (const chunking of [...Object.keys(CHUNKINGS), "not streamed"]) {
      script.chunkSize = CHUNKINGS[chunking] ?? CHUNKINGS.whole;
      const outcome = await outcomeOf(row, async (options) => {
        const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide, options));
        const final = await (chunking in CHUNKINGS ? route.final(api.stream(route.params)) : api.create(route.params));
        return { text: route.finalText(final) ?? "", calls: route.finalCalls(final) };
      });
      expectOutcome(row.want, outcome, sent, `${route.name}, chunks: ${chunking}`);
      statuses.add(outcome.status);
    }
    expect([...statuses], `${route.name}: the verdict depends on the chunks`).toHaveLength(1);
  }
});

test.each(CASES.filter(({ deltas }) => deltas))("$want: $what", async (row) => {
  const stream = row.streamed !== false;
  const chunk = (choice) => ({ id: "raw", choices: [{ index: 0, finish_reason: null, ...choice }] });
  const sent = stream
    ? [...row.deltas.map((delta) => chunk({ delta })), chunk({ delta: {}, finish_reason: row.finish })]
    : chunk({ message: row.deltas[0], finish_reason: row.finish });
  const fetch = async () =>
    stream ? new Response(sent.map((one) => `data: ${JSON.stringify(one)}\n\n`).join("")) : Response.json(sent);
  const outcome = await outcomeOf(row, async (options) => {
    const client = guideOpenAI(new OpenAI({ ...connection(provider), fetch }), guide, options);
    const reply = await client.chat.completions.create({ model: "raw", messages: [], stream });
    return stream ? collect(reply) : reply;
  });
  expectOutcome(row.want, outcome, sent);
});
