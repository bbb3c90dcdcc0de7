// `guiderail hook install` and `uninstall`, in temporary projects with a temporary home.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { CLI, cli, execute, project, ROOT } from "./support/project.js";

const FILES = {
  claude: ".claude/settings.json",
  codex: ".codex/hooks.json",
  gemini: ".gemini/settings.json",
  cursor: ".cursor/hooks.json",
  copilot: ".github/hooks/guiderail.json",
  opencode: ".opencode/plugins/guiderail.js",
};
const BAD = JSON.stringify({ tool_name: "Write", tool_input: { file_path: "a.py", content: "eval(input())\n" } });
const OTHER = '{ "matcher": "Bash", "hooks": [{ "type": "command", "command": "./audit.sh" }] }';

function installedIn(files = {}) {
  const cwd = project({ ".git/HEAD": "", "sub folder/keep": "", ...files });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/guiderail"));
  return cwd;
}
const hook = (args, cwd, env) => cli(["hook", ...args], { cwd, env: { HOME: project(), ...env } });
const read = (cwd, agent) => readFileSync(join(cwd, FILES[agent]), "utf8");
const commandIn = (text) => JSON.parse(/"(?:command|bash)": ("[ng].*"),/.exec(text)[1]);
const shell = (command, cwd, env) =>
  execute("/bin/sh", ["-c", command], { cwd, input: BAD, env: { CLAUDE_PROJECT_DIR: "", NODE_PATH: "", ...env } });

test.each(Object.keys(FILES).slice(0, -1))(
  "%s gets a command with no path, which never passes in silence",
  async (agent) => {
    const cwd = installedIn();
    const sub = join(cwd, "sub folder");
    const before = readdirSync(cwd);
    expect((await hook(["install", agent], sub)).stdout).toBe(`Added the hook to ../${FILES[agent]}.\n`);
    const text = read(cwd, agent);
    for (const path of [cwd, ROOT]) expect(text).not.toContain(path);
    expect((await shell(commandIn(text), sub)).stdout).toMatch(/"deny".*\[no-eval\]/);
    expect(await shell(commandIn(text), project())).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("Guiderail is not installed"),
    });
    expect((await hook(["install", agent], cwd)).stdout).toContain("already");
    expect(read(cwd, agent)).toBe(text);
    await hook(["uninstall", agent], cwd);
    expect(readdirSync(cwd)).toEqual(before);
  },
);

test("the plugin for opencode denies, fixes and tells of the fix", async () => {
  const cwd = installedIn({ "package.json": '{ "type": "module" }' });
  await hook(["install", "opencode"], cwd);
  const { Guiderail } = await import(pathToFileURL(join(cwd, FILES.opencode)).href);
  const plugin = await Guiderail({ directory: cwd });
  const [call, args, result] = [{ tool: "write", callID: "1" }, { filePath: "a.js" }, { output: "Done." }];
  const before = (content) => plugin["tool.execute.before"](call, { args: Object.assign(args, { content }) });
  await expect(before("eval(process.argv[2]);\n")).rejects.toThrow("[no-eval]");
  await before("const count = 1;\ncount = 2;\n");
  await plugin["tool.execute.after"](call, result);
  expect({ content: args.content, output: result.output }).toEqual({
    content: "let count = 1;\ncount = 2;\n",
    output: expect.stringContaining("+let"),
  });
  rmSync(join(cwd, "node_modules/guiderail"));
  await expect(before("")).rejects.toThrow("Guiderail is not installed");
  await hook(["uninstall", "opencode"], cwd);
  expect(existsSync(join(cwd, ".opencode"))).toBe(false);
});

describe("uninstall gives back, byte for byte, settings", () => {
  const pretty = (indent) => JSON.stringify({ z: 1, hooks: { PreToolUse: [JSON.parse(OTHER)] }, a: "é" }, null, indent);
  test.each([
    ["with other hooks", "claude", `${pretty(2)}\n`],
    ["with a BOM, tabs and CRLF", "claude", `\uFEFF${pretty("\t").replaceAll("\n", "\r\n")}`],
    ["in UTF-16", "claude", Buffer.from(`\uFEFF${pretty(4)}`, "utf16le")],
    ["on one line", "claude", pretty(0)],
    ["of no bytes", "cursor", ""],
    ["that are empty", "claude", "{}\n"],
    ["with empty hooks", "claude", '{\n  "hooks": {\n  }\n}\n'],
    ["with an empty list", "codex", '{\n  "hooks": {\n    "PreToolUse": []\n  }\n}\n'],
    ["with another event", "codex", `{\n  "hooks": {\n    "Stop": [${OTHER}]\n  }\n}\n`],
    ["with only a version", "cursor", '{\n  "version": 1\n}\n'],
    ["with comments", "gemini", '// Ours\n{\n  /* "hooks": {}, */\n  "url": "http://a" // Last, really\n  // End\n}\n'],
    ["with only a comment", "gemini", "{ // Nothing yet\n}\n"],
  ])("%s", async (_, agent, content) => {
    const cwd = installedIn({ [FILES[agent]]: content });
    expect((await hook(["install", agent], cwd)).stdout).toContain("Added");
    expect((await hook(["install", agent], cwd)).stdout).toContain("already");
    expect((await hook(["uninstall", agent], cwd)).stdout).toContain("Removed");
    expect(readFileSync(join(cwd, FILES[agent]))).toEqual(Buffer.from(content));
  });

  test("to which install has added in their own layout", async () => {
    const cwd = installedIn({ [FILES.claude]: pretty("\t").replaceAll("\n", "\r\n") });
    await hook(["install", "claude"], cwd);
    const settings = JSON.parse(read(cwd, "claude"));
    expect(settings.hooks.PreToolUse).toEqual([JSON.parse(OTHER), expect.anything()]);
    expect(read(cwd, "claude")).toBe(JSON.stringify(settings, null, "\t").replaceAll("\n", "\r\n"));
  });
});

test("a hook that the user has written or moved is updated, and removed alone", async () => {
  const [own, other] = ["npx guiderail hook claude", "./audit.sh"].map((command) => ({ command, timeout: 5 }));
  const settings = (hooks) => JSON.stringify({ hooks: { PreToolUse: [{ matcher: "Write", hooks }] } }, null, 2);
  const cwd = installedIn({ [FILES.claude]: settings([own, other]) });
  await hook(["install", "claude"], cwd);
  expect(read(cwd, "claude")).toBe(settings([{ ...own, command: commandIn(read(cwd, "claude")) }, other]));
  expect(read(cwd, "claude")).not.toContain("npx");
  await hook(["uninstall", "claude"], cwd);
  expect(read(cwd, "claude")).toBe(settings([other]));
});

test.each(["./audit.sh && guiderail hook claude", "node '/other/dist/hook.cjs' claude"])(
  "the command %s is the user's, and stays",
  async (command) => {
    const content = JSON.stringify({ hooks: { PreToolUse: [{ hooks: [{ command }] }] } });
    const cwd = installedIn({ [FILES.claude]: content });
    for (const action of ["install", "uninstall"]) await hook([action, "claude"], cwd);
    expect(read(cwd, "claude")).toBe(content);
  },
);

test.each([
  ["claude", '{\n  "a": 1\n  "b": 2\n}', ":3: broken JSON"],
  ["claude", '{\n  "a": [1,\n  ]\n}', ":3: broken JSON"],
  ["claude", '{\n  // No comments here\n  "a": 1\n}', ":2: broken JSON: this file may not have comments"],
  ["claude", "[]", ":1: the settings must be an object"],
  ["gemini", '{\n  "hooks": []\n}', ':2: "hooks" must be an object'],
  ["codex", '{\n  "hooks": {\n    "PreToolUse": {}\n  }\n}', ':3: "PreToolUse" must be a list'],
  ["cursor", "{}", ':1: the agent ignores this file without "version"'],
  ["opencode", "export const Mine = () => ({});\n", ":1: Guiderail did not write this plugin"],
])("%s's file %j is refused", async (agent, content, problem) => {
  const cwd = installedIn({ [FILES[agent]]: content });
  const outcome = await hook(["install", agent], cwd);
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(FILES[agent] + problem) });
  expect(read(cwd, agent)).toBe(content);
});

test("outside the project's packages, it names the program on the PATH or else its own path, and says so", async () => {
  const [cwd, bin] = [project(), project()];
  expect((await hook(["install", "claude"], cwd, { PATH: bin })).stderr).toContain("should not be committed");
  expect((await shell(commandIn(read(cwd, "claude")), cwd)).stdout).toContain("[no-eval]");
  symlinkSync(CLI, join(bin, "guiderail"));
  expect((await hook(["install", "claude"], cwd, { PATH: bin })).stderr).toContain("each teammate then needs");
  expect(JSON.parse(read(cwd, "claude")).hooks.PreToolUse).toHaveLength(1);
  const command = commandIn(read(cwd, "claude"));
  expect((await shell(command, cwd, { PATH: `${bin}:${dirname(process.execPath)}` })).stdout).toContain("[no-eval]");
  expect((await shell(command, cwd, { PATH: project() })).code).toBe(2);
});

test("the settings in the home folder are not taken for a project's", async () => {
  const home = project({ [FILES.claude]: "{}", "app/keep": "" });
  await hook(["install", "claude"], join(home, "app"), { HOME: home });
  expect([read(home, "claude"), read(join(home, "app"), "claude")]).toEqual(["{}", expect.stringContaining("hooks")]);
});

test("settings that are a link stay one", async () => {
  const cwd = installedIn({ ".claude/keep": "" });
  writeFileSync(join(cwd, "shared.json"), '{ "a": 1 }');
  symlinkSync("../shared.json", join(cwd, FILES.claude));
  await hook(["install", "claude"], cwd);
  expect(lstatSync(join(cwd, FILES.claude)).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(cwd, "shared.json"), "utf8")).toContain("PreToolUse");
});

test("Codex's user is told to trust the hook", async () => {
  expect((await hook(["install", "codex"], installedIn())).stderr).toContain("trust the hook");
});

test.each([[["cluade"]], [["install", "cluade"]], [["install"]], [["claude", "install"]]])(
  "hook %j is an error that names an agent",
  async (args) => {
    expect(await hook(args, project())).toMatchObject({ code: 2, stderr: expect.stringContaining("claude") });
  },
);

test.each(Object.keys(FILES))("learn keeps the schema that %s's hook has been using", async (agent) => {
  const cwd = installedIn({ "own.py": "ONE = 1\n" });
  await hook(["install", agent], cwd);
  expect(await cli(["learn"], { cwd })).toMatchObject({ code: 0 });
  expect(readFileSync(join(cwd, ".gate_schema.yaml"), "utf8")).toContain("schema: guarded\n");
});
