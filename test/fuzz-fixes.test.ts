import { expect, test } from "vitest";
import { fixAll, fixOnce, rulesBrokenBy } from "./support/fixing.js";
import { cases } from "./support/fuzz.js";
import { pythonDemo, pythonProgram, scriptProgram } from "./support/programs.js";
import { execute } from "./support/project.js";

// Each runner reads a list of programs, and writes what each one logged and how it ended.
const PYTHON = `
import json, sys
def run(code):
    seen = []
    try:
        exec(code, {"log": lambda value: seen.append(repr(value)), "print": lambda *_: None, "__name__": "__main__"})
    except Exception as error:
        seen.append(type(error).__name__)
    return seen
json.dump([run(code) for code in json.load(sys.stdin)], sys.stdout)`;
const NODE = `
const run = (code) => {
  const [seen, waiting] = [[], []];
  let turns = 50;
  try {
    const program = new Function("log", "later", "fuel", code);
    program((value) => seen.push(String(value)), (call) => waiting.push(call), () => turns-- > 0);
    for (const call of waiting) seen.push(String(call()));
  } catch (error) {
    seen.push(error.name);
  }
  for (const name of "abcd") delete globalThis[name];
  return seen;
};
console.log(JSON.stringify(JSON.parse(require("node:fs").readFileSync(0, "utf8")).map(run)));`;

const python = { filename: "app.py", runner: ["python3", ["-W", "ignore", "-c", PYTHON]] };
const node = { filename: "app.js", runner: [process.execPath, ["-e", NODE]] };

test.each([
  { ...python, write: pythonProgram, rules: ["no-one-letter-names", "no-mutable-default", "no-bare-except"] },
  { ...python, write: pythonDemo, rules: ["no-print"] },
  { ...node, write: scriptProgram, rules: ["no-var", "no-debugger"] },
])(
  "the fixes of $rules leave code that parses, needs no second fix and does the same",
  async ({ filename, runner, write, rules }) => {
    const pairs = [];
    let written = 0;
    for (const dice of cases(300)) {
      const before = write(dice);
      if ((await rulesBrokenBy(before, filename)).includes("valid-syntax")) continue;
      written++;
      const once = await fixOnce(before, rules, filename);
      expect(once.overlaps, before).toBe(false);
      expect(await rulesBrokenBy(once.code, filename), before).not.toContain("valid-syntax");
      const { code: after } = await fixAll(before, rules, filename);
      expect((await fixOnce(after, rules, filename)).fixes, before).toEqual([]);
      if (after !== before) pairs.push({ before, after });
    }
    expect(pairs.length / written).toBeGreaterThan(0.3);

    const input = JSON.stringify(pairs.flatMap(({ before, after }) => [before, after]));
    const { stdout, stderr } = await execute(...runner, { input });
    expect(stderr).toBe("");
    const logs = JSON.parse(stdout);
    for (const [index, { before, after }] of pairs.entries())
      expect(logs[2 * index + 1], `${before}\nbecame\n\n${after}`).toEqual(logs[2 * index]);
  },
  600_000,
);
