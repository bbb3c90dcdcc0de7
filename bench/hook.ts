// Times whole hook processes on files of about 300 lines, beside `node -e 0`. The runs are interleaved, so that other
// work on the machine slows them all alike. Usage: npm run bench:hook -- [rounds]
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { CLI, median, standardLibrary, timed } from "./support.js";

const ROOT = dirname(dirname(CLI));
const ROUNDS = Number(process.argv[2] ?? 30);
// Extra certificates slow every start of Node, which would flatter the ratios.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

const cwd = mkdtempSync(join(tmpdir(), "guiderail-hook-"));
mkdirSync(join(cwd, "node_modules"));
for (const name of ["@babel", "@types"]) symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
symlinkSync(ROOT, join(cwd, "node_modules/guiderail"));
cpSync(join(ROOT, "src"), join(cwd, "src"), { recursive: true });
cpSync(join(standardLibrary("python3"), "queue.py"), join(cwd, "lines.py"));
writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
timed(process.execPath, [CLI, "hook", "install", "claude"], { cwd });
const installed: string = JSON.parse(readFileSync(join(cwd, ".claude/settings.json"), "utf8")).hooks.PreToolUse[0]
  .hooks[0].command;

interface Case {
  name: string;
  tool: string;
  input: object;
  /** What the hook must print, so that a hook which checks nothing cannot win. */
  answer: RegExp;
}

function casesFor(path: string, line: string): Case[] {
  const content = readFileSync(join(cwd, path), "utf8");
  const name = `${path.split(".").at(-1)}, ${content.split("\n").length} lines`;
  const old = content.slice(-200);
  const write = (text: string): object => ({ file_path: path, content: text });
  const edit = { file_path: path, old_string: old, new_string: `${old}${line}\n` };
  return [
    { name: `write ${name}`, tool: "Write", input: write(content), answer: /^$/ },
    { name: `edit ${name}`, tool: "Edit", input: edit, answer: /^$/ },
    { name: `deny ${name}`, tool: "Write", input: write(`${content}eval(text)\n`), answer: /\[no-eval\]/ },
  ];
}

const python = readFileSync(join(cwd, "lines.py"), "utf8");
const cases: Case[] = [
  ...casesFor("lines.py", "LIMIT = 1"),
  ...casesFor("src/languages/typescript/scope/analysis.ts", "export const LIMIT = 1;"),
  { name: "git status", tool: "Bash", input: { command: "git status" }, answer: /^$/ },
  { name: "here-document, py", tool: "Bash", input: { command: `cat > new.py <<'EOF'\n${python}EOF` }, answer: /^$/ },
];

const COMMANDS = { "node -e 0": "node -e 0", installed, "guiderail hook": 'node "$0" hook claude' };
const rows = cases.map((one) => ({ ...one, times: Object.values(COMMANDS).map((): number[] => []) }));
// The first round makes the code cache, and is not counted.
for (let round = 0; round <= ROUNDS; round++) {
  for (const { name, tool, input, answer, times } of rows) {
    const message = JSON.stringify({ cwd, tool_name: tool, tool_input: input });
    for (const [index, command] of Object.values(COMMANDS).entries()) {
      const { stdout, seconds } = timed("sh", ["-c", command, CLI], { cwd, env, input: index > 0 ? message : "" });
      if (index > 0 && !answer.test(stdout)) throw new Error(`${name}: the hook answered ${stdout || "nothing"}`);
      if (round > 0) times[index]?.push(seconds * 1000);
    }
  }
}
rmSync(cwd, { recursive: true });

console.log(`Node ${process.version}, medians of ${ROUNDS} runs`);
console.table(
  Object.fromEntries(
    rows.map(({ name, times }) => {
      const medians = times.map(median);
      const cells = medians.map((ms) => `${ms.toFixed(0)} ms, ${(ms / (medians[0] as number)).toFixed(1)}x`);
      return [name, Object.fromEntries(Object.keys(COMMANDS).map((command, index) => [command, cells[index]]))];
    }),
  ),
);
