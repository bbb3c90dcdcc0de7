// The programs in docs/recipes.md, run as they stand. The recipes of the agents are run by proxy.clients.ts.
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderOf } from "../../bench/third-party.js";
import { project, ROOT } from "../support/project.js";
import { baseUrls, fence, fileWith, PROXY, REPAIRED, recipe, runClient, startProvider, startProxy } from "./support.js";

const NO_TRACING = { OPENAI_AGENTS_DISABLE_TRACING: "1", LANGSMITH_TRACING: "false" };

async function runPython(install, source, upstream) {
  const folder = project({ "main.py": source });
  await startProxy(upstream, folder);
  return runClient({ install, command: ["python", "main.py"], env: { ...NO_TRACING, ...baseUrls(PROXY) } }, folder);
}

function runScript(install, source, upstream) {
  const folder = project({ "main.mjs": source });
  const [installed, linked] = [join(folderOf(install), "node_modules"), join(folder, "node_modules")];
  mkdirSync(linked);
  for (const name of readdirSync(installed)) symlinkSync(join(installed, name), join(linked, name));
  symlinkSync(ROOT, join(linked, "guiderail"));
  return runClient({ install, command: ["node", "main.mjs"], env: { ...NO_TRACING, ...baseUrls(upstream) } }, folder);
}

async function run(install, label, source, learnsAt) {
  const provider = await startProvider((line) => `Here it is.\n\n${fence(fileWith(line))}`, learnsAt);
  const result = await (label === "js" ? runScript : runPython)(install, source, provider.baseURL);
  return { ...result, tasks: provider.purposes().filter((purpose) => purpose === "task").length };
}

describe.each([
  ["OpenAI's Python SDK", "python", "sdks"],
  ["Anthropic's Python SDK", "python", "sdks"],
  ["LangChain", "python", "frameworks-python"],
  ["LangChain", "js", "frameworks-js"],
  ["OpenAI Agents SDK", "python", "frameworks-python"],
  ["OpenAI Agents SDK", "js", "frameworks-js"],
])("the recipe for %s, in %s", (heading, label, install) => {
  test("prints the repaired code", async () => {
    const { code, output, tasks } = await run(install, label, recipe(heading, label), "mend");
    expect(output).toContain(fileWith(REPAIRED));
    expect(output).not.toContain("eval(");
    expect({ code, tasks }, output).toEqual({ code: 0, tasks: 1 });
  });

  test("shows the rule and does not ask again when attempts run out", async () => {
    const { output, tasks } = await run(install, label, recipe(heading, label), undefined);
    expect(output).toContain("no-eval");
    expect(output).not.toContain("eval(text)");
    expect(tasks, output).toBe(1);
  });
});

test("LangChain ignores a wrapped client, as the recipe warns", async () => {
  const source = `
    import { ChatOpenAI } from "@langchain/openai";
    import { createGuide } from "guiderail";
    import { guideOpenAI } from "guiderail/openai";
    import OpenAI from "openai";
    const client = guideOpenAI(new OpenAI(), await createGuide({ schema: "guarded" }));
    console.log((await new ChatOpenAI({ model: "scripted", client }).invoke("Go.")).text);`;
  expect((await run("frameworks-js", "js", source, "mend")).output).toContain("eval(text)");
});
