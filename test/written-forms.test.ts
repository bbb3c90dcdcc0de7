// Edits, tool calls and reasoning that a model writes in its answer's text.
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { connection } from "./support/routes.js";
import { chunksOf, collect, guide, joinText, ofType, randomChunks, seededRandom, serve } from "./support/streams.js";

const FILE = "def load(raw):\n    return int(raw)\n";
const readFile = (path) => ({ "app.py": FILE, "old.py": "def load(raw):\n    return eval(raw)\n" })[path];
const random = seededRandom(11);

const edit = (old, to) => `<<<<<<< SEARCH\n${old}\n=======\n${to}\n>>>>>>> REPLACE\n`;
const swap = (call) => edit("    return int(raw)", `    return ${call}`);
const hunk = (call) => ` def load(raw):\n-    return int(raw)\n+    return ${call}\n`;
const fence = (label, text) => `\`\`\`${label}\n${text}\`\`\`\n`;
const code = (call) => `def load(raw):\n    return ${call}`;
const args = (call) => ({ path: "app.py", content: code(call) });
const json = (call, indent) => JSON.stringify({ name: "write", arguments: args(call) }, null, indent);

const summaryOf = ({ tool, filename, verdict }) =>
  [tool, filename, verdict.status, verdict.reason, ...verdict.violations.filter(isBlocking).map(({ rule }) => rule)]
    .filter(Boolean)
    .join(" ");
const isBlocking = ({ severity }) => severity === "block";

/** Judges an answer whole and in several chunkings, which must all give the same events. */
async function judge(answer, options = {}) {
  const eventsOf = async (chunks) => joinText(await collect(guide.watch(chunks, { readFile, ...options })));
  const whole = await eventsOf(answer);
  for (const chunks of [chunksOf(answer, 1), randomChunks(answer, random), randomChunks(answer, random, 60)])
    expect(await eventsOf(chunks), "the events depend on the chunks").toEqual(whole);
  const { text, blocks, verdict } = whole.at(-1);
  if (verdict.status !== "rejected") expect(text).toBe(answer);
  expect(ofType(whole, "verdict").map(({ block }) => block)).toEqual(blocks.map((_, index) => index + 1));
  return { text, blocks: blocks.map(summaryOf) };
}

/** Each form has the subject of its verdict, and writes `call` as what `load` returns. */
const EDITS = {
  "a name above a fence": (call) => `app.py\n${fence("python", swap(call))}`,
  "a name in bold": (call) => `Do this.\n\n**app.py**\n\n${fence("", swap(call))}`,
  "a name in a heading": (call) => `# app.py\n${fence("py", swap(call))}`,
  "a name in backticks": (call) => `File: \`app.py\`\n${fence("diff", swap(call))}`,
  "a name inside a fence": (call) => fence("python", `**app.py**\n${swap(call)}`),
  "a name in a comment": (call) => fence("text", `# app.py\n\n${swap(call)}`),
  "source tags": (call) => `app.py\n<source>python\n${swap(call)}</source>\nDone.`,
  "pre tags": (call) => `<pre>\napp.py\n${swap(call)}</pre>`,
  "code tags": (call) => `app.py\n<code>\n${swap(call)}</code`,
  "no wrapping": (call) => `Here:\napp.py\n${swap(call)}Done.`,
  "the older markers": (call) => `app.py\n${swap(call).replace("SEARCH", "ORIGINAL").replace("REPLACE", "UPDATED")}`,
  "a list item": (call) => `1. app.py\n${fence("python", swap(call)).replace(/^(?=.)/gm, "   ")}`,
  "CRLF line endings": (call) => `app.py\n${fence("python", swap(call))}`.replaceAll("\n", "\r\n"),
  "two edits in a fence": (call) =>
    `app.py\n${fence("python", `${swap("0")}\n${edit("    return 0", `    return ${call}`)}`)}`,
  "a fence inside the edit": (call) =>
    `app.py\n${fence("python", edit("    return int(raw)", `    """\n\`\`\`\nload(1)\n\`\`\`\n    """\n    return ${call}`))}`,
  "a diff fence": (call) => fence("diff", `--- a/app.py\n+++ b/app.py\n@@ -1,2 +1,2 @@\n${hunk(call)}`),
  "a patch fence with no header": (call) => `app.py\n${fence("patch", hunk(call))}`,
  "a diff in a python fence": (call) => `app.py\n${fence("python", hunk(call))}`,
  "a diff in an unlabelled fence": (call) => fence("", `--- app.py\n+++ app.py\n@@ ... @@\n${hunk(call)}`),
  "a bare diff": (call) => `See:\n--- a/app.py\n+++ b/app.py\n@@ -1,2 +1,2 @@\n${hunk(call)}\n- That is all.`,
  "a patch envelope": (call) => `*** Begin Patch\n*** Update File: app.py\n@@\n${hunk(call)}*** End Patch\nDone.`,
};

const CALLS = {
  "function tags": (call) =>
    `Saving.<function=write>\n<parameter=path>\napp.py\n</parameter>\n<parameter=content>\n${code(call)}\n</parameter>\n</function>`,
  "function tags in a wrapper": (call) =>
    `<tool_call>\n<function=write>\n<parameter=path>\napp.py\n<parameter=content>\n${code(call)}\n</parameter>\n</function>\n</tool_call>`,
  "a function tag around JSON": (call) => `<function=write>${JSON.stringify(args(call))}</function> Done.`,
  "invoke tags": (call) =>
    `<function_calls>\n<invoke name="write">\n<parameter name="path">app.py</parameter>\n<parameter name="content">${code(call)}</parameter>\n</invoke>\n</function_calls>`,
  "a tag for the tool": (call) => `Now: <write><path>app.py</path><content>${code(call)}</content></write> Done.`,
  "a closing tag that is cut": (call) => `<write>\n<path>app.py</path>\n<content>\n${code(call)}\n</cont`,
  "a CDATA section": (call) => `<write>\n<path>app.py</path>\n<content><![CDATA[${code(call)}]]></content>\n</write>`,
  "a fenced value": (call) =>
    `<write>\n<path>app.py</path>\n<content>\n${fence("python", `${code(call)}\n`)}</content>\n</write>`,
  "tags inside the code": (call) =>
    `<write>\n<path>app.py</path>\n<content>\nA = "</content> </write>"\n${code(call)}\n</content>\n</write>`.replace(
      "> </write>",
      '>" + "</write>',
    ),
  "a path attribute": (call) => `<write path="app.py">\n${code(call)}\n</write>`,
  "keys and values": (call) =>
    `<tool_call>write\n<arg_key>path</arg_key>\n<arg_value>app.py</arg_value>\n<arg_key>content</arg_key>\n<arg_value>${code(call)}</arg_value>\n</tool_call>`,
  "JSON in tags": (call) => `Saving. <tool_call>${json(call)}</tool_call>`,
  "JSON with a bare line break": (call) => `<tool_call>\n${json(call).replace("\\n", "\n")}\n</tool_call>`,
  "a list after TOOL_CALLS": (call) => `Saving.[TOOL_CALLS][${json(call)}]`,
  "a name after TOOL_CALLS": (call) => `[TOOL_CALLS]write[ARGS]${JSON.stringify(args(call))}`,
  "special tokens": (call) =>
    `<|tool_call_begin|>functions.write:0<|tool_call_argument_begin|>${JSON.stringify(args(call))}<|tool_call_end|>`,
  "an action and its input": (call) =>
    `Thought: save it.\nAction: write\nAction Input: ${JSON.stringify(args(call))}\n`,
  "an action's input on later lines": (call) => `Action: write\nAction Input:\n${JSON.stringify(args(call), null, 2)}`,
  "JSON amid prose": (call) => `I will call ${json(call)} now.`,
  "JSON over several lines": (call) => `Next\n${json(call, 2)}\nDone.`,
  "JSON in a fence": (call) => fence("json", `${json(call, 2)}\n`),
  "arguments as a string": (call) =>
    JSON.stringify({ type: "function", function: { name: "write", arguments: JSON.stringify(args(call)) } }),
};

describe.each([
  ...Object.entries(EDITS).map(([name, write]) => [name, write, "app.py"]),
  ...Object.entries(CALLS).map(([name, write]) => [name, write, "write app.py"]),
])("%s", (_, write, subject) => {
  test.each([
    ["float(raw)", "passed"],
    ["eval(raw)", "rejected no-eval"],
    ["raw +", "rejected valid-syntax"],
  ])("%s is %s", async (call, outcome) => {
    const { text, blocks } = await judge(write(call));
    expect(blocks).toEqual([`${subject} ${outcome}`]);
    expect(text).not.toContain("eval");
  });
});

const BAD = fence("python", "x = eval(y)\n");
const GOOD = fence("python", "x = int('1')\n");
const ELIDED = "    setup()\n    # ... rest of the code unchanged";

test.each([
  ["the old side", `old.py\n${edit(code("eval(raw)"), code("int(raw)"))}`, ["old.py passed"]],
  ["the old side of a diff", fence("python", "- x = eval(y)\n+ x = int(y)\n"), ["unchecked partial"]],
  ["a diff that names nothing", fence("diff", "- x = int(y)\n+ x = eval(y)\n"), ["rejected no-eval"]],
  [
    "a diff in a script",
    fence("js", "function f() {\n-  a(1);\n+  eval(b);\n}\n"),
    ["rejected no-eval", "unchecked partial"],
  ],
  ["a line that starts with a sign", fence("python", "x = (1\n+ eval(y))\n"), ["rejected no-eval"]],
  ["a list in a fence", fence("", "- one\n- two\n"), ["unchecked language"]],
  ["code before an edit", fence("python", `x = eval(y)\n${swap("0")}`), ["unchecked partial", "rejected no-eval"]],
  ["code after an edit", fence("python", `${swap("0")}x = eval(y)\n`), ["unchecked partial", "rejected no-eval"]],
  ["markers in a string", fence("python", `P = """\n${swap("eval(raw)")}"""\n`), ["passed"]],
  ["markers in a template", fence("js", `const p = \`\n${swap("eval(raw)")}\`;\n`), ["passed"]],
  ["a new file", "new.py\n<<<<<<< SEARCH\n=======\nx = (\n>>>>>>> REPLACE", ["new.py rejected valid-syntax"]],
  [
    "an addition to a file",
    "app.py\n<<<<<<< SEARCH\n=======\n    load(1)\n>>>>>>> REPLACE",
    ["app.py rejected no-unreachable-code"],
  ],
  [
    "an edit of an earlier edit",
    `app.py\n${fence("python", swap("0"))}\n${fence("python", edit("    return 0", "    return 0 +"))}`,
    ["app.py passed", "app.py rejected valid-syntax"],
  ],
  [
    "an edit of an earlier call",
    `${json("1")}\napp.py\n${edit("    return 1", "    return 1 +")}`,
    ["write app.py passed", "app.py rejected valid-syntax"],
  ],
  [
    "two files in one fence",
    fence("", `app.py\n${swap("0")}\nb.js\n${edit("a();", "eval(a);")}`),
    ["app.py passed", "b.js rejected no-eval"],
  ],
  ["an elision in a how-to", fence("python", edit("    run()", ELIDED)), ["unchecked partial"]],
  ["an elision in a file", `b.py\n${fence("python", edit("    run()", ELIDED))}`, ["b.py rejected no-elided-code"]],
  [
    "no REPLACE marker",
    `${fence("python", "<<<<<<< SEARCH\na\n=======\nb\n")}Then:\n${BAD}`,
    ["unchecked partial", "rejected no-eval"],
  ],
  ["no divider", "<<<<<<< SEARCH\nx = eval(y)\n", ["unchecked language", "unchecked partial"]],
  ["a call with no code", "<read_file>\n<path>app.py</path>\n</read_file>", []],
  [
    "a call that is not JSON",
    "<tool_call>\n{'name': 'write', 'arguments': {'content': 'eval(x)'}}\n</tool_call>",
    ["unchecked partial"],
  ],
  [
    "a fence in a result",
    `<attempt_completion>\n<result>\nUse:\n${BAD}</result>\n</attempt_completion>`,
    ["rejected no-eval"],
  ],
  ["a fence after a stray tag", `<tool_call>\nSorry, here it is:\n${BAD}`, ["rejected no-eval"]],
  ["a fence in code tags", `<code>\n${BAD}</code>`, ["rejected no-eval"]],
  ["code on the line of its tag", "<code>x = 1\ny = eval(x)</code>", ["rejected no-eval"]],
  ["escaped HTML", '<pre><code class="language-python">if 1 &lt; 2:\n    pass\n</code></pre>', ["passed"]],
  ["a package file", fence("json", '{\n  "name": "app",\n  "main": "a.js"\n}\n'), ["unchecked language"]],
  ["a sentence after a fence", `\`\`\`python\nx = 1\n\`\`\` Python is done.\n${BAD}`, ["passed", "rejected no-eval"]],
  ["a word after a fence", "```js\nrun();\n```Done.", ["passed"]],
  [
    "a fence at the end of the code",
    `\`\`\`python\nprint(1)\`\`\`\nThat is all.\n${BAD}`,
    ["passed", "rejected no-eval"],
  ],
  ["a fence at the end of a comment", fence("python", "# Wrap it in ```\nx = eval(y)\n"), ["rejected no-eval"]],
  ["an indented script", "So:\n\n    function f(s) {\n      return eval(s);\n    }\n\nDone.", ["rejected no-eval"]],
  ["a draft", `[THINK]\n${BAD}No.[/THINK]${GOOD}`, ["passed"]],
  ["unclosed reasoning with bad code", `<think>\nSo:\n${BAD}`, ["rejected no-eval"]],
  ["unclosed reasoning with good code", `<think>\nSo:\n${GOOD}`, ["unchecked partial"]],
  ["reasoning that stops inside a block", "<think>\n```js\nif (key", ["unchecked cut-off"]],
  ["unclosed reasoning with no code", "<think>\nHm.", []],
])("%s", async (_, answer, expected) => {
  const { text, blocks } = await judge(answer);
  expect(blocks).toEqual(expected);
  if (expected.includes("rejected no-eval")) expect(text).not.toContain("eval");
});

test.each([
  "Use <code>eval(x)</code> with care.\n<code>eval(x)</code> is a call.",
  "<ul>\n<li><b>One</b></li>\n</ul>",
  "<user_profile>\n<name>Ada</name>\n</user_profile>",
  'The reply is {"name": "Ada", "age": 3}, or\n{\n  "type": "none"\n}\n',
  '{"name": "write", "parameters": {"type": "object", "properties": {"code": {"type": "string"}}}}',
  "The `<tool_call>` tag, or <tool_call> alone, opens a call.\n[TOOL_CALLS] does too.",
  "Action: none\nThat is all.\nAction: search\nAction Input: what eval does\nAction: wait",
  "--- and so on\n---\n[a link](b)\n{\nnot JSON",
])("prose passes untouched: %j", async (prose) => {
  expect(await judge(prose)).toEqual({ text: prose, blocks: [] });
});

test.each([
  "See <b>this</b> and {that} or [those], then",
  "<p>A paragraph that goes",
  '{"total": 3, "rows": [1, 2',
  `<think>\nPerhaps:\n${GOOD}That would do, and`,
])("prose is released before its line ends: %j", async (prose) => {
  let text = "";
  async function* source() {
    yield* chunksOf(prose, 2);
    expect(text).toBe(prose);
  }
  const onEvent = (event) => {
    if (event.type === "text") text += event.text;
  };
  await guide.watch(source(), { onEvent }).result;
});

test("an action's input may be bare code", async () => {
  expect((await judge("Action: python_repl\nAction Input: print(eval(raw))\n")).blocks).toEqual([
    "python_repl rejected no-eval",
  ]);
});

const lateEdit = (call) => fence("text", `First the loader.\nIt is short.\n${swap(call)}`);
const OPENING = "```text\nFirst the loader.\nIt is short.\n```\n";

test("a fence stays closed when an edit that starts late in it is left out", async () => {
  expect((await judge(`${lateEdit("eval(raw)")}Done.`)).text).toBe(`${OPENING}Done.`);
});

test("the tools option applies to calls in text", async () => {
  const answer = "<stash>\n<where>app.py</where>\n<what>x = eval(y)</what>\n</stash>";
  const shaped = await judge(answer, { tools: { stash: { path: "where", code: "what" } } });
  expect(shaped.blocks).toEqual(["stash app.py rejected no-eval"]);
  expect((await judge(json("eval(raw)"), { tools: { write: false } })).blocks).toEqual([]);
});

test("startsInReasoning sets aside all that comes before the closing tag", async () => {
  const answer = `Perhaps:\n${BAD}No.</think>\n${GOOD}`;
  expect((await judge(answer, { startsInReasoning: true })).blocks).toEqual(["passed"]);
  expect((await judge(answer)).blocks).toEqual(["rejected no-eval", "passed"]);
  expect((await judge(BAD, { startsInReasoning: true })).blocks).toEqual(["rejected no-eval"]);
});

describe("through a client", () => {
  async function ask(replies) {
    const events = [];
    const client = guideOpenAI(new OpenAI(connection(await serve(replies))), guide, {
      readFile,
      onEvent: (event) => events.push(event),
    });
    await collect(await client.chat.completions.create({ model: "m", messages: [], stream: true }));
    return events.at(-1);
  }

  test.each([EDITS["a name above a fence"], EDITS["no wrapping"], CALLS["function tags"], CALLS["JSON in a fence"]])(
    "a retry takes the place of the rejected text: %#",
    async (write) => expect((await ask([write("eval(raw)"), write("float(raw)")])).text).toBe(write("float(raw)")),
  );

  test.each([
    ["late, then in a fence", [lateEdit("eval(raw)"), fence("python", swap("0"))], OPENING],
    ["late, then bare", [lateEdit("eval(raw)"), swap("0")], OPENING],
    ["late each time", [lateEdit("eval(raw)"), lateEdit("eval(raw, {})"), lateEdit("0")], OPENING],
    ["in a fence, then late", [fence("python", swap("eval(raw)")), lateEdit("0")], ""],
  ])("fences stay paired when an edit is %s", async (_, replies, kept) => {
    expect((await ask(replies)).text).toBe(kept + replies.at(-1));
  });

  test.each([
    ["a call", "<write>\n<path>app.py</path>\n<content>\nx = (1,"],
    ["a JSON call", json("(1, 2)").slice(0, -6)],
    ["an edit", "app.py\n<<<<<<< SEARCH\n    return int(raw)\n=======\n    return (1,"],
    ["reasoning", `<think>\n${BAD}But`],
  ])("%s that is cut off is delivered as unchecked", async (_, text) => {
    expect(await ask([{ text, cutOff: true }])).toMatchObject({ text, verdict: { status: "unchecked" } });
  });

  test("a real call sees an edit in the text", async () => {
    const toolCalls = [
      { name: "edit", arguments: { path: "app.py", old_string: "return 0", new_string: "return 0 +" } },
    ];
    await expect(ask(() => ({ text: `app.py\n${swap("0")}`, toolCalls }))).rejects.toThrow("valid-syntax");
  });
});
