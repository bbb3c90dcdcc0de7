import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scriptedProvider } from "guiderail/testing";
import { onTestFinished } from "vitest";
import { clearedEnvironment, commandsOf } from "../../bench/third-party.js";
import { CLI, cleanEnv, project, ROOT } from "../support/project.js";

export const PROXY = "http://127.0.0.1:8484";
export const baseUrls = (url) => ({ OPENAI_BASE_URL: `${url}/v1`, ANTHROPIC_BASE_URL: url });

export const TASK = "Make parse return the number in its text.";
export const [OLD, FLAWED, REPAIRED] = ["return text", "return eval(text)", "return int(text)"];
export const fileWith = (line) => `def parse(text):\n    ${line}\n`;
export const fence = (code) => `\`\`\`python\n${code}\`\`\`\n`;

/** The first fence with this label under a heading of the recipes, so that what the page shows is what is run. */
export function recipe(heading, label) {
  const sections = readFileSync(join(ROOT, "docs/recipes.md"), "utf8").split(/^## /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return new RegExp(`^\`\`\`${label}\n(.*?)^\`\`\`$`, "ms").exec(section)[1];
}

/** What a request is for. A mend and a retry are Guiderail's, and the others are the client's own, passed on. */
function purposeOf(body) {
  const turns = body.messages ?? body.input;
  const last = JSON.stringify(Array.isArray(turns) ? turns.at(-1) : turns);
  if (/"role":"tool"|"type":"(?:tool_result|\w+_call_output)"/.test(last)) return "result";
  if (last.includes("[no-eval]")) return last.includes("Reply with one code fence that holds only") ? "mend" : "retry";
  return JSON.stringify(body).includes("You are a title generator") ? "title" : "task";
}

/**
 * A scripted provider that writes flawed code, except when it is asked for the repair `learnsAt`. `write` puts a line
 * of code into a reply. `purposes` tells what each request was for, but for opencode's request for a title.
 */
export async function startProvider(write, learnsAt) {
  const provider = await scriptedProvider(({ body }) => {
    const purpose = purposeOf(body);
    if (purpose === "result" || purpose === "title") return "Done.";
    const line = purpose === learnsAt ? REPAIRED : FLAWED;
    return purpose === "mend" ? fence(`    ${line}\n`) : write(line);
  });
  onTestFinished(() => provider.close());
  const purposes = () => provider.requests.map(({ body }) => purposeOf(body)).filter((purpose) => purpose !== "title");
  return { ...provider, purposes };
}

/** Starts a process that ends with the test. `output` is all that it has printed so far. */
function start(command, args, options) {
  const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const started = { child, closed: once(child, "close"), output: "" };
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text) => (started.output += text));
  onTestFinished(async () => {
    child.kill();
    await started.closed;
  });
  return started;
}

export async function startProxy(upstream, cwd) {
  const proxy = start(process.execPath, [CLI, "serve", "--upstream", upstream], { cwd, env: cleanEnv });
  await Promise.race([once(proxy.child.stdout, "data"), proxy.closed]);
  if (!proxy.output.includes(PROXY)) throw new Error(`The proxy did not start: ${proxy.output}`);
}

/** Runs an installed client with a dummy key, and a home that holds only its `settings`. */
export async function runClient({ install, command: [name, ...args], env = {}, settings = {} }, cwd) {
  const variables = { OPENAI_API_KEY: "dummy", ANTHROPIC_API_KEY: "dummy", TMPDIR: project(), ...env };
  const cleared = clearedEnvironment(project(settings), commandsOf(install), variables);
  const program = name === "node" ? process.execPath : join(commandsOf(install), name);
  const client = start("env", [...cleared, program, ...args], { cwd });
  const [code] = await client.closed;
  return { code, output: client.output };
}
