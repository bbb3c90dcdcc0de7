import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { expect, test } from "vitest";
import { call, judge } from "./support/calls.js";
import { project } from "./support/project.js";
import { guide } from "./support/streams.js";

const whole = { chunkSize: 1000 };
const bash = (command, options) => call("bash", { command }, { ...whole, ...options });
const BAD = "one = 1\neval(one)\n";
const [WRITTEN, RUN] = ["a.py rejected no-eval:2", "- rejected no-eval:2"];
const ADD = "*** Begin Patch\n*** Add File: a.py\n+one = 1\n+eval(one)\n*** End Patch\n";
const DIFF = "--- /dev/null\n+++ b/a.py\n@@ -0,0 +1,2 @@\n+one = 1\n+eval(one)\n";

test.each([
  "cat > a.py <<'EOF'\nx = '$HOME `id` \\n'\nEOF",
  'cat <<"EOF" >a.py\n\\\nx = 1\nEOF\n',
  "cat <<\\END>a.py\nENDING = '$x'\nEND",
  "cat <<EOF > a.py && true\nx = '\\$5 \\\\ \\d 100$'\ny = 1 + \\\n  2\nEOF",
  "cat > a.py <<EOF; true\nEOF_MARK = 1 << 2\nEOF",
  "cat <<-EOF | tee a.py > /dev/null\n\tif True:\n\t    x = 1\n\tEOF",
  "tee a.py 2>&1 <<'EOF' | tail -1\nx = 'é😀'\nEOF",
  "cat > b.txt <<A; cat > a.py <<B\nnot code (\nA\nx = 1\nB",
  "cat > a.py <<< 'x = 1'",
  "tee a.py <<< $'if True:\\n\\tx = \\'a\\''",
  'echo \'def f():\' > a.py && echo "    return \\"a\\"" >> a.py',
  "echo -e 'x = 1\\ny = 2' > ./a.py",
  "echo > a.py x = 1",
  "printf '%s\\n' 'x = 1' 'y = 5 % 2' > a.py",
  "printf 'x = 5 %% %d\\n' 2 | tee a.py",
  "{ echo 'if True:'; echo '    x = 1'; } > a.py",
  "cat > draft.txt <<'EOF'\nx = 1\nEOF\nmv draft.txt a.py",
  'bash -c "cat > a.py <<\'EOF\'\nx = \\"a\\"\nEOF"',
  "echo \"$(cat <<'EOF'\nx = (1)\nEOF\n)\" > a.py",
])("the file that is judged is the one that Bash writes: %j", async (command) => {
  const cwd = project();
  execFileSync("bash", ["-c", command], { cwd });
  const { events } = await judge({ toolCalls: [{ name: "bash", arguments: { command } }] }, whole);
  expect(events.filter(({ type }) => type === "verdict")).toMatchObject([
    { filename: "a.py", code: readFileSync(join(cwd, "a.py"), "utf8"), verdict: { status: "passed" } },
  ]);
});

test.each([
  [`mkdir -p src && cd src && cat > a.py <<'EOF'\n${BAD}EOF\npytest -q`, [`src/${WRITTEN}`]],
  [`(cd src && ls); sudo tee a.py <<EOF\n${BAD}EOF`, [WRITTEN]],
  [`cat > a.py <<'EOF'\r\none = 1\r\neval(one)\r\nEOF\r\n`, [WRITTEN]],
  [`cat > a.py <<'EOF'\n${BAD}`, [WRITTEN]],
  [`if true; then cat > a.py <<'EOF'\n${BAD}EOF\nfi`, [WRITTEN]],
  [`cat > run <<'EOF'\n#!/usr/bin/env python3\neval(one)\nEOF`, ["run rejected no-eval:2"]],
  [`cat > a.py <<'EOF'\ndef f(:\nEOF`, ["a.py rejected valid-syntax:1"]],
  [`python -c '${BAD}'`, [RUN]],
  [`A=1 timeout 5 .venv/bin/python3.12 -W ignore -uc "${BAD}" | head`, [RUN]],
  [`python -c'${BAD}'`, [RUN]],
  [`uv run --python python3.12 python -c "${BAD}"`, [RUN]],
  [`python - <<EOF 2>&1 | tail\n${BAD}EOF`, [RUN]],
  [`cd x && python3 <<'PY'\n${BAD}PY`, [RUN]],
  [`uv run - <<'PY'\n${BAD}PY`, [RUN]],
  [`echo '${BAD}' | python`, [RUN]],
  [`python -c "$(cat <<'EOF'\n${BAD}EOF\n)"`, [RUN]],
  [`out=$(python -c '${BAD}')`, [RUN]],
  [`node --input-type=module -e '${BAD}'`, [RUN]],
  [`npx tsx --eval='${BAD}'`, [RUN]],
  [`bash -lc "python -c '${BAD}'"`, [RUN]],
  [`bash <<'A'\npython <<'B'\n${BAD}B\nA`, [RUN]],
  [`apply_patch <<'EOF'\n${ADD}EOF`, [WRITTEN]],
  [`git apply --3way - <<'EOF'\n${DIFF}EOF`, [WRITTEN]],
  [`cd src; patch -p1 <<'EOF'\n${DIFF}EOF`, [`src/${WRITTEN}`]],
  [`cat > fix.diff <<'EOF'\n${DIFF}EOF\ngit apply fix.diff`, [WRITTEN]],
  ['python -c "print(1 << 2)"', ["- passed"]],
  ["node -p 'process.version'", ["- passed"]],
])("code is judged: %j", async (command, blocks) => {
  expect(await bash(command)).toEqual(blocks);
});

test.each([
  "git status --short && pytest -q 2>&1 | tail",
  'grep -rn "eval(x)" src/a.py > hits.txt',
  "grep -c 'python -c \"eval(x)\"' a.py",
  "python -m pytest -c setup.cfg tests/a.py > out.log",
  "python a.py -c 'one two'",
  "cat data.json | python -m json.tool",
  "sed -n 1,20p a.py",
  "sed -i s/a/b/ README.md",
  "echo 'eval(x)' >> notes.txt",
  "cp a.py b.py && mv b.py c.py",
  "git commit -m \"$(cat <<'EOF'\nDrop eval(x) from a.py\nEOF\n)\"",
  "cat > config.yaml <<EOF\nname: $USER\nEOF",
  "npm version patch",
  "curl -s localhost:8000/a.js | head",
])("a command with no code gets no verdict: %j", async (command) => {
  expect(await bash(command)).toEqual([]);
});

test.each([
  "sed -i 's/int/eval/' a.py",
  "perl -pi -e 's/int/eval/' a.py",
  "find . -name '*.py' | xargs sed -i s/int/eval/",
  "generate | tee a.py",
  "head -5 b.py > a.py",
  "curl -s localhost | python",
  "git apply fix.diff",
  "python manage.py shell <<EOF\nimport os\nEOF",
  "ssh host 'python -c \"print(1)\"'",
  "python -c \"open('a.py', 'w').write(text)\"",
  'echo "x = 1" > "$TARGET"',
  "cat >> a.py <<'EOF'\n    return 1\nEOF",
  "cat > a.py <<EOF\n$IMPORTS\nAPI_KEY = \"$KEY\"\npassword = 'x${SECRET}y'\ndef f(${ARGS:-a, b}):\n$(body)\nlimit = 1$ZEROS\nEOF",
  'python -c "print($1 $2)"',
  'echo "x = 1\\ny = 2" > a.py',
  "python -c 'print(1",
])("what cannot be judged is delivered as unchecked: %j", async (command) => {
  const { events } = await judge({ toolCalls: [{ name: "bash", arguments: { command } }] }, whole);
  expect(events.at(-1).verdict).toMatchObject({ status: "unchecked", reason: "partial" });
});

test("an expansion does not hide the code around it", async () => {
  expect(await bash("cat > a.py <<EOF\none = $ONE\neval(one)\nEOF")).toEqual([WRITTEN]);
});

test("an append is applied to the file", async () => {
  const readFile = () => "def f():\n    return 1\n";
  expect(await bash("echo '    print(2)' >> a.py", { readFile })).toEqual(["a.py rejected no-unreachable-code:3"]);
  expect(await bash("echo 'f()' | tee -a a.py", { readFile })).toEqual(["a.py passed"]);
});

test.each([
  ["shell", { command: ["python", "-c", BAD] }, RUN],
  ["shell", { command: JSON.stringify(["bash", "-lc", `python -c '${BAD}'`]) }, RUN],
  ["exec_command", { cmd: `echo '${BAD}' > a.py`, workdir: "src" }, `src/${WRITTEN}`],
  ["run_commands", { commands: ["echo 'one = 1' > a.py", "echo 'eval(one)' >> a.py"] }, WRITTEN],
  ["run_commands", { commands: [{ command: "python", args: ["-c", BAD] }] }, RUN],
  ["execute", { language: "bash", code: `python -c '${BAD}'` }, RUN],
  ["write_stdin", { session_id: 1, chars: `python -c '${BAD}'\n` }, RUN],
  ["write_stdin", { session_id: 1, chars: BAD }, "- unchecked"],
  ["apply_patch", { command: ADD }, WRITTEN],
])("%s %j", async (name, args, block) => {
  expect(await call(name, args, whole)).toEqual([block]);
});

test.each([
  [`await tools.apply_patch(\`${ADD}\`);`, WRITTEN],
  [
    `// Don't wait.\nconst patch = ${JSON.stringify(ADD.split("\n"))}.join("\\n");\nawait tools.apply_patch(patch);`,
    WRITTEN,
  ],
  [
    `await tools.apply_patch(${ADD.split(/(?<=\n)/)
      .map((line) => JSON.stringify(line))
      .join(" +\n")});`,
    WRITTEN,
  ],
  [`await tools.exec_command(${JSON.stringify({ cmd: `echo '${BAD}' > a.py`, workdir: "src" })});`, `src/${WRITTEN}`],
  [`await tools.exec_command({ cmd: \`cat > a.py <<'E'\ndef f(\${args} b):\nE\` });`, "a.py unchecked"],
  ["await tools.apply_patch(makePatch());", "- unchecked"],
  ['text(await tools.exec_command({ cmd: "git status" }));', undefined],
])("a script that calls tools is judged, and so is what it passes them: %j", async (input, block) => {
  expect(await call("exec", { input }, whole)).toEqual([...(block ? [block] : []), "- passed"]);
});

test.each([
  { type: "shell_call", action: { commands: ["ls", `python -c '${BAD}'`] } },
  { type: "local_shell_call", action: { type: "exec", command: ["python", "-c", BAD], env: {} } },
])("the Responses API's $type is judged", async (item) => {
  const fetch = async () => Response.json({ object: "response", status: "completed", output: [item] });
  const openai = new OpenAI({ baseURL: "http://127.0.0.1/v1", apiKey: "none", fetch });
  const request = guideOpenAI(openai, guide, { maxAttempts: 1 }).responses.create({ model: "m", input: "" });
  await expect(request).rejects.toMatchObject({
    name: "GuideBlockedError",
    message: expect.stringContaining("no-eval"),
  });
});
