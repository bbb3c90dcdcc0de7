// Every type of check meets every way that code comes in. The rule has to reject the code, or the verdict has to say
// that not every rule ran.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide } from "guiderail";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { call, judge } from "./support/calls.js";
import { project, ROOT } from "./support/project.js";

const PLUGIN = `export const check = ({ source_lines }) =>
  source_lines.flatMap((text, index) => (text.includes("print(") ? [{ line: index + 1 }] : []));`;
const PRINTS = '(call function: (identifier) @name (#eq? @name "print")) @match';

/** `GOOD` keeps each of these rules, and `BAD` breaks each. `needs` is how much of the code the rule has to see. */
const CHECKS = {
  pattern_exists: { needs: "lines", check: { pattern: "print(" } },
  ast_check: { needs: "lines", check: { check: "dynamic_execution" } },
  token_scan: { needs: "lines", check: { scan: "log_calls_containing", forbidden_strings: ["password"] } },
  query: { needs: "lines", check: { query: PRINTS } },
  ruff: { needs: "lines", check: { select: ["T201", "F821"] } },
  custom: { needs: "lines", check: { plugin: "prints.mjs" } },
  conventions: { needs: "lines", check: { choices: { quotes: "single" } } },
  file_metric: { needs: "all", check: { metric: "import_count", max: 0 } },
  style: { needs: "all", check: { enforcement: "strict", reject: 1 }, rejectsAnyCode: true },
  ast_node_exists: { needs: "file", check: { node: "class_definition" } },
  docstring_contains: { needs: "file", check: { value: "Usage" } },
  uppercase_assignments_exist: { needs: "file", check: {} },
};
const GOOD = '"""Usage: none."""\nLIMIT = 1\nclass Empty: ...\n';
const BAD = 'import os\nprint(eval(os.environ["password"]))\n';

const tool = (name, args) => ({ toolCalls: [{ name, arguments: args }] });
const EDIT = tool("edit", { path: "a.py", old_string: GOOD, new_string: BAD });
/** `gives` is how much of the code each way lets a rule see. */
const WAYS = {
  file: { gives: "file", reply: tool("write_file", { path: "a.py", content: BAD }) },
  "named fence": { gives: "file", reply: `\`\`\`python title="a.py"\n${BAD}\`\`\`` },
  snippet: { gives: "all", reply: `\`\`\`python\n${BAD}\`\`\`` },
  "cut-off fence": { gives: "lines", reply: { text: `\`\`\`python\n${BAD}def f(a,\n  b`, cutOff: true } },
  "cut-off call": {
    gives: "lines",
    reply: {
      ...tool("write_file", JSON.stringify({ path: "a.py", content: `${BAD}if x:\n  go(` }).slice(0, -2)),
      cutOff: true,
    },
  },
  "edit with readFile": { gives: "file", reply: EDIT, readFile: () => GOOD },
  "edit with no readFile": { gives: "lines", reply: EDIT },
  "edit that does not fit": { gives: "lines", reply: EDIT, readFile: () => "other = 1\n" },
  "here-document": { gives: "file", reply: tool("bash", { command: `cat > a.py <<'EOF'\n${BAD}EOF` }) },
  "python -c": { gives: "all", reply: tool("bash", { command: `python -c '${BAD}'` }) },
  "sed -i": { gives: "nothing", reply: tool("bash", { command: "sed -i 's/int(/eval(/' a.py" }) },
  "reasoning that never closes": { gives: "nothing", reply: `<think>\n\`\`\`python\n${BAD}\`\`\`` },
};
const EXTENTS = ["nothing", "lines", "all", "file"];

function guideWith(type) {
  const rule = stringify({ check: { type, ...CHECKS[type].check }, error: { message: "m" } });
  const files = { "schemas/own.yaml": "rules: [r]", "rules/r.yaml": rule, "plugins/prints.mjs": PLUGIN };
  return createGuide({ schema: "own", cwd: project(files) });
}

test("every type of check is listed here", () => {
  const index = readFileSync(join(ROOT, "src/gate/checks/index.ts"), "utf8");
  const types = [...index.matchAll(/^ {2}\["(\w+)", \w+\],$/gm)].map(([, type]) => type);
  expect([...Object.keys(CHECKS), "edit_check"].sort()).toEqual(types.sort());
});

test.each(Object.keys(CHECKS))("%s runs, or the verdict is not passed", async (type) => {
  const using = await guideWith(type);
  const { needs, rejectsAnyCode } = CHECKS[type];
  for (const [way, { gives, reply, readFile }] of Object.entries(WAYS)) {
    // A rule about a whole file asks nothing of code that is no file, and an edit is not blamed for an old fault.
    if ((needs === "file" && gives === "all") || (rejectsAnyCode && way === "edit with readFile")) continue;
    const { status, violations } = (await judge(reply, { using, readFile, chunkSize: 20 })).events.at(-1).verdict;
    if (EXTENTS.indexOf(gives) < EXTENTS.indexOf(needs)) expect(status, way).not.toBe("passed");
    else expect(new Set(violations.map(({ rule }) => rule)), way).toEqual(new Set(["r"]));
  }
});

test("edit_check runs on every edit, and asks nothing of other code", async () => {
  const rule = stringify({ check: { type: "edit_check", check: "weakened_test" }, error: { message: "m" } });
  const cwd = project({ "schemas/own.yaml": "rules: [r]", "rules/r.yaml": rule });
  const using = await createGuide({ schema: "own", cwd });
  const [old_string, new_string] = ["assert ready\n", 'pytest.skip("later")\nassert ready\n'];
  for (const readFile of [() => old_string, undefined, () => "other = 1\n"]) {
    const verdicts = await call("edit", { path: "test_a.py", old_string, new_string }, { using, readFile });
    expect(verdicts).toEqual(["test_a.py rejected r:1"]);
  }
  expect(await call("write_file", { path: "test_a.py", content: new_string }, { using })).toEqual(["test_a.py passed"]);
});

test.each(["query", "ruff", "custom"])("%s blames a fragment only for what it brings", async (type) => {
  const using = await guideWith(type);
  const edit = (old_string, new_string) => call("edit", { path: "a.py", old_string, new_string }, { using });
  expect(await edit("    x = 1", "    x = defined_elsewhere\n    return x")).toEqual(["a.py unchecked"]);
  expect(await edit("    print(x)\n    if (", "    print(x)\n    y = 2")).toEqual(["a.py unchecked"]);
  expect(await edit("    x = 1", "    x = 2\n    print(x)\n    return x\n    if x:")).toEqual(["a.py rejected r:2"]);
});
