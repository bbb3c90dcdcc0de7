// Serves real answers through both SDKs and reports what the gate made of them.
// npm run bench:answers -- ANSWERS.jsonl [python] [--show]     Each line of the file is {id, answer}.
import { execFileSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";
import Anthropic from "@anthropic-ai/sdk";
import { Parser } from "commonmark";
import { type CodeBlock, createGuide, type GuideEvent } from "guiderail";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import { scriptedProvider } from "guiderail/testing";
import OpenAI from "openai";
import { readAnswers, seededRandom } from "./support.js";

const [file, python = "python3"] = process.argv.slice(2).filter((argument) => argument !== "--show");
const answers = readAnswers(file);
const guide = await createGuide({ schema: "recommended", maxAttempts: 1 });
const random = seededRandom(1);
let [current, size] = ["", (): number => 1];
const provider = await scriptedProvider(() => current, { chunkSize: () => size() });
const connection = { baseURL: provider.baseURL, apiKey: "none" };
const request = { model: "scripted", max_tokens: 1, messages: [], stream: true as const };

async function serve(sdk: "openai" | "anthropic"): Promise<{ events: GuideEvent[]; text: string; blocked: boolean }> {
  const events: GuideEvent[] = [];
  const options = { onEvent: (event: GuideEvent) => events.push(event) };
  let text = "";
  try {
    if (sdk === "openai") {
      const stream = await guideOpenAI(new OpenAI(connection), guide, options).chat.completions.create(request);
      for await (const chunk of stream) text += chunk.choices[0]?.delta.content ?? "";
    } else {
      for await (const event of await guideAnthropic(new Anthropic(connection), guide, options).messages.create(
        request,
      )) {
        if (event.type === "content_block_delta" && event.delta.type === "text_delta") text += event.delta.text;
      }
    }
  } catch (error) {
    if ((error as Error).name !== "GuideBlockedError") throw error;
    return { events, text, blocked: true };
  }
  return { events, text, blocked: false };
}

/** The fenced blocks as a CommonMark parser finds them. */
function fencedBlocks(answer: string): { label: string; code: string }[] {
  const found: { label: string; code: string }[] = [];
  const walker = new Parser().parse(answer).walker();
  for (let step = walker.next(); step; step = walker.next()) {
    const { type, info, literal } = step.node;
    if (type === "code_block" && info !== null) found.push({ label: info.toLowerCase(), code: literal ?? "" });
  }
  return found;
}

function compiles(codes: readonly string[]): boolean[] {
  const program = `
import json, sys, textwrap, warnings
warnings.simplefilter("ignore")
def compiles(code):
    try: return bool(compile(textwrap.dedent(code), "block", "exec"))
    except SyntaxError: return False
print(json.dumps([compiles(code) for code in json.load(sys.stdin)]))`;
  return JSON.parse(execFileSync(python, ["-c", program], { input: JSON.stringify(codes), encoding: "utf8" }));
}

const counts = { invariant: 0, passed: 0, intact: 0, unfenced: 0, found: 0, sameFences: 0, fenced: 0 };
const blocks: (CodeBlock & { id: string })[] = [];
for (const { id, answer } of answers) {
  current = answer;
  const runs: Awaited<ReturnType<typeof serve>>[] = [];
  for (const sdk of ["openai", "anthropic"] as const) {
    for (size of [() => 1, () => 4, () => 1 + Math.floor(random() * 40)]) runs.push(await serve(sdk));
  }
  if (runs.every((run) => isDeepStrictEqual(run, runs[0]))) counts.invariant++;
  else console.log(`${id}: events differ between chunkings`);
  if (!runs[0]?.blocked) counts.passed++;
  if (runs.every((run) => !run.blocked && run.text === answer)) counts.intact++;

  const ours = (await guide.watch(answer, { mode: "soft" }).result).blocks;
  blocks.push(...ours.map((block) => ({ ...block, id })));
  const reference = fencedBlocks(answer);
  if (reference.length === 0) {
    counts.unfenced++;
    if (ours.some((block) => block.language === "python")) counts.found++;
  } else {
    counts.fenced++;
    if (ours.length === reference.length) counts.sameFences++;
    else console.log(`${id}: ${ours.length} blocks, where CommonMark finds ${reference.length}`);
  }
}
await provider.close();

console.log(`identical events through both SDKs in three chunkings: ${counts.invariant} of ${answers.length}`);
console.log(`byte for byte: ${counts.intact} of the ${counts.passed} that pass`);
console.log(`as many blocks as CommonMark finds: ${counts.sameFences} of ${counts.fenced} fenced answers`);
console.log(`Python found: in ${counts.found} of ${counts.unfenced} unfenced answers`);
const checked = blocks.filter((block) => block.verdict.reason !== "language");
for (const language of new Set(checked.map((block) => block.language))) {
  const own = checked.filter((block) => block.language === language);
  const rejected = own.filter((block) => block.verdict.status === "rejected");
  const rules = rejected.flatMap((block) => [
    ...new Set(block.verdict.violations.filter((one) => one.severity === "block").map((one) => one.rule)),
  ]);
  const tally = [...new Set(rules)].map((rule) => `${rule} ${rules.filter((one) => one === rule).length}`);
  console.log(`${language}: ${rejected.length} of ${own.length} blocks rejected (${tally.join(", ")})`);
  if (!process.argv.includes("--show")) continue;
  for (const { id, verdict } of rejected) {
    for (const { severity, rule, line, source, message } of verdict.violations) {
      if (severity === "block")
        console.log(
          `  ${id.slice(0, 8)}:${line} ${rule === "valid-syntax" ? message : rule}: ${source.trim().slice(0, 110)}`,
        );
    }
  }
}
const invalid = checked.filter(
  (block) => block.language === "python" && block.verdict.violations.some((one) => one.rule === "valid-syntax"),
);
console.log(
  `called invalid, but CPython compiles it: ${compiles(invalid.map((block) => block.code)).filter(Boolean).length} of ${invalid.length}`,
);
