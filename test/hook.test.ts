// `guiderail hook AGENT`, given what each agent writes to a hook's stdin.
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, execute, jsonLines, project, ROOT } from "./support/project.js";

const GOOD = "def double(number):\n    return number * 2\n";
const BAD = "print(eval(input()))\n";
const FIXABLE = "def add(item, items=[]):\n    items.append(item)\n    return items\n";
const FIXED =
  "def add(item, items=None):\n    if items is None:\n        items = []\n    items.append(item)\n    return items\n";
const LOGGING = "schema: guarded\nlogging: { enabled: true }\n";

const patch = (files) =>
  `*** Begin Patch\n${Object.entries(files)
    .map(([path, code]) => `*** Add File: ${path}\n${code.replace(/^(?=.)/gm, "+")}`)
    .join("")}*** End Patch\n`;
const call = (tool_name, tool_input) => ({ tool_name, tool_input });
const write = (content, file_path = "app.py") => call("Write", { file_path, content });
const edit = (old_string, new_string, file_path = "app.py") => call("Edit", { file_path, old_string, new_string });
const inCursor = (message, cwd) => ({ ...message, cursor_version: "3", cwd: "", workspace_roots: [cwd] });
const preToolUse = (output) => ({ hookSpecificOutput: { hookEventName: "PreToolUse", ...output } });
const decision = (reason) => ({ permissionDecision: "deny", permissionDecisionReason: reason });

/** The hook runs in another folder, so that only the message can tell it of the project. */
async function hook(agent, message, cwd = project()) {
  const input = typeof message === "string" ? message : JSON.stringify({ cwd, ...message });
  const { stdout, stderr, code } = await cli(["hook", agent], { cwd: project(), input });
  expect({ stderr, code }).toEqual({ stderr: "", code: 0 });
  return stdout === "" ? undefined : JSON.parse(stdout);
}
const reasonOf = async (message, cwd) =>
  (await hook("claude", message, cwd))?.hookSpecificOutput.permissionDecisionReason;
const logOf = (cwd) => jsonLines(readFileSync(join(cwd, "logs/gate/violations.jsonl"), "utf8"));

const TOLD = expect.stringContaining("+def add(item, items=None):");
const AGENTS = {
  claude: {
    write: (code) => write(code),
    deny: (reason) => preToolUse(decision(reason)),
    fix: preToolUse({ updatedInput: { file_path: "app.py", content: FIXED }, additionalContext: TOLD }),
  },
  codex: {
    write: (code) => call("apply_patch", { command: patch({ "app.py": code }) }),
    deny: (reason) => preToolUse(decision(reason)),
  },
  gemini: {
    write: (content) => ({ timestamp: "now", ...call("write_file", { file_path: "app.py", content }) }),
    deny: (reason) => ({ decision: "deny", reason }),
    fix: {
      systemMessage: TOLD,
      hookSpecificOutput: { hookEventName: "BeforeTool", tool_input: { file_path: "app.py", content: FIXED } },
    },
  },
  cursor: {
    write: (code, cwd) => inCursor(write(code), cwd),
    deny: (reason) => ({ permission: "deny", agent_message: reason, user_message: reason }),
  },
  copilot: {
    write: (file_text) => ({ toolName: "create", toolArgs: JSON.stringify({ path: "app.py", file_text }) }),
    deny: decision,
  },
  opencode: {
    write: (content) => call("write", { filePath: "app.py", content }),
    deny: (deny) => ({ deny }),
    fix: { args: { filePath: "app.py", content: FIXED }, note: TOLD },
  },
};
const NO_EVAL = expect.stringContaining("- Line 1 [no-eval]");

describe.each(Object.entries(AGENTS))("%s", (agent, { write, deny, fix }) => {
  test("is told nothing of good code, and why bad code is denied", async () => {
    const cwd = project();
    expect(await hook(agent, write(GOOD, cwd), cwd)).toBeUndefined();
    expect(await hook(agent, write(BAD, cwd), cwd)).toEqual(deny(NO_EVAL));
    expect(readdirSync(cwd)).toEqual([]);
  });

  test(`gets a fix ${fix ? "with no permission" : "as feedback"}, and the log says which`, async () => {
    const cwd = project({ ".gate_schema.yaml": LOGGING });
    expect(await hook(agent, write(FIXABLE, cwd), cwd)).toEqual(fix ?? deny(TOLD));
    const events = logOf(cwd).map(({ event, status }) => `${event} ${status}`);
    expect(events).toEqual(["scan rejected", ...(fix ? ["repair passed"] : [])]);
  });

  test("gets a denial for input that is not JSON", async () => {
    expect(await hook(agent, "{")).toEqual(deny(expect.stringContaining("stdin is not valid JSON")));
  });
});

test("Claude's hook answers Cursor and Copilot in their own shapes", async () => {
  const cwd = project();
  expect(await hook("claude", inCursor(write(FIXABLE), cwd))).toEqual(AGENTS.cursor.deny(TOLD));
  expect(await hook("claude", AGENTS.copilot.write(BAD))).toEqual(decision(NO_EVAL));
  const message = { timestamp: "now", ...call("Write", { path: "app.py", file_text: FIXABLE }) };
  expect(await hook("claude", message)).toEqual({ ...decision(TOLD), ...preToolUse(decision(TOLD)) });
});

test("free text is judged, and never rewritten", async () => {
  const message = { toolName: "apply_patch", toolArgs: patch({ "app.py": FIXABLE }) };
  expect(await hook("copilot", message)).toEqual(decision(TOLD));
});

test("a call that has been fixed passes when the hook runs again", async () => {
  expect(await hook("claude", write(FIXED))).toBeUndefined();
});

test("a shell command is judged by the code that it writes", async () => {
  const command = (code) => call("Bash", { command: `cat > app.py <<'EOF'\n${code}EOF`, timeout: 5 });
  expect(await reasonOf(command(BAD))).toEqual(NO_EVAL);
  expect((await hook("claude", command(FIXABLE))).hookSpecificOutput.updatedInput).toEqual(command(FIXED).tool_input);
});

test("a file of a patch may import one that comes later in it", async () => {
  const cwd = project({ "pyproject.toml": "", "pkg/__init__.py": "", "pkg/old.py": "" });
  const first = { "pkg/a.py": "from pkg.later import double\n" };
  expect(await hook("codex", call("apply_patch", { command: patch(first) }), cwd)).toBeDefined();
  const both = patch({ ...first, "pkg/later.py": GOOD });
  expect(await hook("codex", call("apply_patch", { command: both }), cwd)).toBeUndefined();
});

describe("an edit", () => {
  const OLD = `${BAD}${GOOD}`;

  test.each([
    ["clean", OLD],
    ["with a BOM and CRLF", `\uFEFF${OLD.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\uFEFF${OLD}`, "utf16le")],
    ["with a stray byte", Buffer.from(`${OLD}# \xe9\n`, "latin1")],
  ])("of a file %s is blamed only for what it introduces", async (_, content) => {
    const cwd = project({ "app.py": content });
    expect(await reasonOf(edit("* 2", "* 3"), cwd)).toBeUndefined();
    expect(await reasonOf(edit("* 2", "* (2"), cwd)).toContain("Line 3 [valid-syntax]");
  });

  test("that Cursor shows as a whole file is too", async () => {
    const cwd = project({ "app.py": OLD });
    expect(await hook("cursor", inCursor(write(OLD.replace("2", "3")), cwd))).toBeUndefined();
    expect((await hook("cursor", inCursor(write(`${OLD}exec(input())\n`), cwd))).agent_message).toContain("Line 4 [");
  });

  test("is logged", async () => {
    const cwd = project({ ".gate_schema.yaml": LOGGING, "app.py": GOOD });
    await hook("claude", edit("number * 2", "eval(number)"), cwd);
    const violations = [{ rule: "no-eval", severity: "block", line: 2 }];
    expect(logOf(cwd)).toMatchObject([{ event: "scan", file: "app.py", status: "rejected", violations }]);
  });

  test("from a subfolder reads any file of the repository, and none outside it", async () => {
    const outside = project({ "app.py": GOOD });
    const root = project({ ".git/HEAD": "", "app.py": GOOD, "sub/keep": "" });
    symlinkSync(outside, join(root, "link"));
    const breaking = (...path) => reasonOf(edit("* 2", "* (2", join(...path, "app.py")), join(root, "sub"));
    expect(await breaking(root)).toContain("[valid-syntax]");
    expect([await breaking(outside), await breaking(root, "link")]).toEqual([undefined, undefined]);
  });

  test("that does not fit its file is left to the agent's tool", async () => {
    expect(await reasonOf(edit("absent", "present"), project({ "app.py": GOOD }))).toBeUndefined();
    expect(await reasonOf(edit("absent", "present"))).toBeUndefined();
  });
});

test("the nearest config decides, and else the schema guarded", async () => {
  const invented = write("import os\n\nos.path.joinn('a')\n");
  const root = project({ "lax/.gate_schema.yaml": "schema: recommended\n", "lax/sub/keep": "" });
  expect(await reasonOf(invented, root)).toContain("joinn");
  expect(await reasonOf(invented, join(root, "lax/sub"))).toBeUndefined();
});

test("after learn, code is made to conform where that is possible, and is never denied for it", async () => {
  const lines = Array.from({ length: 20 }, (_, index) => `name_${index} = 'word'\n`).join("");
  const cwd = project({ "a.py": lines, "b.py": lines, "c.py": lines });
  expect((await cli(["learn"], { cwd })).code).toBe(0);
  const message = write('greeting = "hello"\n');
  expect((await hook("claude", message, cwd)).hookSpecificOutput.updatedInput.content).toBe("greeting = 'hello'\n");
  expect(await hook("copilot", AGENTS.copilot.write('greeting = "hello"\n'), cwd)).toEqual({
    modifiedArgs: { path: "app.py", file_text: "greeting = 'hello'\n" },
    additionalContext: expect.stringContaining("+greeting = 'hello'"),
  });
  expect(await hook("codex", message, cwd)).toBeUndefined();
});

describe("if it cannot check", () => {
  const BROKEN = { ".gate_schema.yaml": "schema: guarded\nrule_overides: {}\n" };

  test("for a broken config, it denies code and names the line", async () => {
    expect(await reasonOf(write(GOOD), project(BROKEN))).toMatch(/could not check.*\.gate_schema\.yaml:2: /s);
  });

  test.each([
    call("Read", { file_path: "app.py" }),
    call("Bash", { command: "git status" }),
    write("fn main() { eval(x) }\n", "main.rs"),
    edit("overides", "overrides", ".gate_schema.yaml"),
  ])("it still passes $tool_name with nothing to check", async (message) => {
    expect(await hook("claude", message, project(BROKEN))).toBeUndefined();
  });

  test("for a plugin that crashes, it denies", async () => {
    const cwd = project({
      ".gate_schema.yaml": "schema: guarded\nrule_overrides: { own: { enabled: true } }",
      "rules/own.yaml": "name: Own\ncheck: { type: custom, plugin: own.mjs }\nerror: { message: m, fix: f }",
      "plugins/own.mjs": "export function check() { process.exit(3); }",
    });
    expect(await reasonOf(write(GOOD), cwd)).toMatch(/could not check.*exit code 3/s);
  });

  test.each(["", "null", "[]", "{}", '{"tool_name":"Write"}', '{"tool_name":"Write","tool_input":"{"}'])(
    "for the input '%s', it denies",
    async (input) => expect(await reasonOf(input)).toContain("could not check"),
  );
});

test("input with a BOM, or longer than a pipe holds, is read whole", async () => {
  const long = write(`${"count = 1\n".repeat(20_000)}${BAD}`);
  const reason = await reasonOf(`\uFEFF${JSON.stringify(long)}`);
  expect(reason).toContain("Line 20001 [no-eval]");
  expect(reason.length).toBeLessThan(1000);
});

test("the code cache is made once, and again if it is damaged", async () => {
  const dist = project();
  for (const name of readdirSync(join(ROOT, "dist")).filter((one) => /^hook.*cjs$|\.json$/.test(one)))
    cpSync(join(ROOT, "dist", name), join(dist, name));
  const run = () => execute(process.execPath, ["hook.cjs", "codex"], { cwd: dist, input: JSON.stringify(write(BAD)) });
  const first = await run();
  const cache = join(
    dist,
    readdirSync(dist).find((name) => name.endsWith(".cache")),
  );
  const made = readFileSync(cache);
  expect([await run(), readFileSync(cache).equals(made)]).toEqual([first, true]);
  truncateSync(cache, 5000);
  expect([await run(), readFileSync(cache).length > 5000]).toEqual([first, true]);
  expect(first.stdout).toContain("[no-eval]");

  writeFileSync(join(dist, "hook-bundle.cjs"), "(");
  expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining("could not check") });
  expect(existsSync(cache)).toBe(true);
});
