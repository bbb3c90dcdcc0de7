import { expect, test } from "vitest";
import { BAD, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { execute } from "./support/project.js";
import { serve } from "./support/streams.js";

async function runExample(name, replies, args = []) {
  const { baseURL } = await serve(replies);
  const env = {
    OPENAI_BASE_URL: baseURL,
    OPENAI_API_KEY: "none",
    ANTHROPIC_BASE_URL: baseURL,
    ANTHROPIC_API_KEY: "none",
  };
  return execute(process.execPath, ["--import", "tsx", `examples/${name}.ts`, ...args], { env });
}

test.each([
  ["openai", SPLICED],
  ["anthropic", SPLICED],
  ["retry-loop", `${GOOD_CODE}\n\n`],
])("examples/%s.ts recovers from a block", async (name, stdout) => {
  expect(await runExample(name, [BAD, GOOD])).toMatchObject({ stdout, code: 0 });
});

test("examples/agent.ts writes only the repaired file", async () => {
  const { stdout } = await runExample("agent", []);
  expect(stdout).toBe(
    `write_file parse.py: rejected\nwrite_file parse.py: passed\nI wrote parse.py.\n${GOOD_CODE}\n\n`,
  );
});
