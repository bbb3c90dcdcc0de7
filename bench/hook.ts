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
  /** The folder of the call, if it is not the project with no config. */
  folder?: string;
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

const learned = join(cwd, "learned");
cpSync(join(standardLibrary("python3"), "email"), learned, { recursive: true });
writeFileSync(join(learned, ".gate_schema.yaml"), "schema: guarded\n");
timed(process.execPath, [CLI, "learn"], { cwd: learned });

const python = readFileSync(join(cwd, "lines.py"), "utf8");
const cases: Case[] = [
  ...casesFor("lines.py", "LIMIT = 1"),
  ...casesFor("src/languages/typescript/scope/analysis.ts", "export const LIMIT = 1;"),
  {
    name: "write py, after learn",
    tool: "Write",
    input: { file_path: "lines.py", content: python },
    folder: learned,
    answer: /^$|"updatedInput"/,
  },
  { name: "git status", tool: "Bash", input: { command: "git status" }, answer: /^$/ },
  { name: "here-document, py", tool: "Bash", input: { command: `cat > new.py <<'EOF'\n${python}EOF` }, answer: /^$/ },
];

const COMMANDS = ["node -e 0", installed, 'node "$0" hook claude'];
const rows = cases.map((one) => ({ ...one, runs: COMMANDS.map((): Run[] => []) }));
// The first round makes the code cache, and is not counted.
for (let round = 0; round <= ROUNDS; round++) {
  for (const { name, tool, input, folder = cwd, answer, runs } of rows) {
    const message = JSON.stringify({ cwd: folder, tool_name: tool, tool_input: input });
    for (const [index, command] of COMMANDS.entries()) {
      const run = measure(command, index > 0 ? message : "");
      if (index > 0 && !answer.test(run.output)) throw new Error(`${name}: the hook answered "${run.output}"`);
      if (round > 0) runs[index]?.push(run);
    }
  }
}
rmSync(cwd, { recursive: true });

for (const time of ["wall", "cpu"] as const) {
  const base = median(rows.flatMap(({ runs: [empty = []] }) => empty.map((run) => run[time])));
  console.log(`Node ${process.version}, ${time} time, medians of ${ROUNDS} runs. node -e 0: ${base.toFixed(0)} ms`);
  const cell = (runs: readonly Run[] = []): string => {
    const milliseconds = median(runs.map((run) => run[time]));
    return `${milliseconds.toFixed(0)} ms, ${(milliseconds / base).toFixed(1)}x`;
  };
  console.table(
    Object.fromEntries(
      rows.map(({ name, runs }) => [name, { installed: cell(runs[1]), "guiderail hook": cell(runs[2]) }]),
    ),
  );
}

interface Run {
  output: string;
  /** Both are in milliseconds, and leave out the shell's own start. */
  wall: number;
  cpu: number;
}

function measure(command: string, input: string): Run {
  const script = `TIMEFORMAT='%3R %3U %3S'; { time { ${command}; }; } 2>&1`;
  const lines = timed("bash", ["-c", script, CLI], { cwd, env, input }).stdout.trimEnd().split("\n");
  const [wall = 0, user = 0, system = 0] = String(lines.pop()).replaceAll(",", ".").split(" ").map(Number);
  return { output: lines.join("\n"), wall: wall * 1000, cpu: (user + system) * 1000 };
}
