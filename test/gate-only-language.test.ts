// A language with no style model. It is added to the table of the sources, so this file does not use the built package.
import { join } from "node:path";
import { expect, test } from "vitest";
import { createGuide, train } from "../src/index.js";
import { LANGUAGES } from "../src/languages/index.js";
import { python } from "../src/languages/python/index.js";
import { project } from "./support/project.js";

LANGUAGES.push({ ...python, name: "plain", labels: ["plain"], extensions: [".plain"], style: undefined });

const FILES = {
  ".gate_schema.yaml": "schema: own",
  "schemas/own.yaml": "rules: [no-todo, own-style]",
  "rules/no-todo.yaml":
    "languages: [plain]\ncheck: { type: pattern_exists, pattern: TODO }\nerror: { message: m, fix: f }",
  "rules/own-style.yaml":
    "languages: [plain]\ncheck: { type: style, enforcement: strict, reject: 1 }\nerror: { message: m, fix: f }",
  "src/a.py": "x = 1\n",
  "src/b.plain": "x = 1\n",
};

test("its code is gated and written again, and is never scored", async () => {
  const cwd = project(FILES);
  const types = new Set();
  const guide = await createGuide({
    cwd,
    repairs: ["retry"],
    briefing: true,
    styleBias: "always",
    onEvent: ({ type }) => types.add(type),
  });
  const answers = ["```plain\nTODO = 1\n```\n", "```plain\nx = 1\n```\n"];
  const { attempts, verdict } = await guide.generate(async function* () {
    yield answers.shift();
  }).result;
  expect(attempts[0].blocks[0].verdict.violations).toMatchObject([{ rule: "no-todo" }]);
  expect(verdict.status).toBe("passed");
  expect(types).toContain("violation");
  expect(types).not.toContain("score");
});

test("to score it is a clear error", async () => {
  const cwd = project(FILES);
  const guide = await createGuide({ cwd });
  await expect(guide.score("x = 1", { language: "plain" })).rejects.toThrow("plain has no style model");
});

test("training skips its files and says why", async () => {
  const cwd = project(FILES);
  const { languages, skipped } = await train(join(cwd, "src"), join(cwd, "style.json"));
  expect(Object.keys(languages)).toEqual(["python"]);
  expect(skipped).toMatchObject([{ reason: expect.stringContaining("b.plain: plain has no style model") }]);
});
