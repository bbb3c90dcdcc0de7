// An agent that writes files through a tool. The provider is scripted, so it needs no key: its first call holds an
// `eval`, which the gate blocks before the tool can run. Run it with `npx tsx examples/agent.ts`.
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import { type ScriptedReply, scriptedProvider } from "guiderail/testing";
import OpenAI from "openai";

const writing = (body: string): ScriptedReply => ({
  toolCalls: [{ name: "write_file", arguments: { path: "parse.py", content: `def parse(text):\n    ${body}\n` } }],
});
const provider = await scriptedProvider([
  writing("return eval(text)"),
  writing("return int(text)"),
  "I wrote parse.py.",
]);
const folder = await mkdtemp(join(tmpdir(), "agent-"));

const client = guideOpenAI(new OpenAI({ baseURL: provider.baseURL, apiKey: "none" }), await createGuide(), {
  onEvent(event) {
    if (event.type === "verdict") console.log(`${event.tool} ${event.filename}: ${event.verdict.status}`);
  },
});

const runner = client.chat.completions.runTools({
  model: "scripted",
  messages: [{ role: "user", content: "Write parse.py, which turns text into a number." }],
  tools: [
    {
      type: "function",
      function: {
        name: "write_file",
        description: "Write a file.",
        parameters: { type: "object", properties: { path: { type: "string" }, content: { type: "string" } } },
        parse: JSON.parse,
        async function({ path, content }: { path: string; content: string }): Promise<string> {
          // The gate judges the code. Where it may be written is still for the tool to decide.
          await writeFile(join(folder, basename(path)), content);
          return "Written.";
        },
      },
    },
  ],
});

console.log(await runner.finalContent());
console.log(await readFile(join(folder, "parse.py"), "utf8"));
await Promise.all([provider.close(), rm(folder, { recursive: true })]);
