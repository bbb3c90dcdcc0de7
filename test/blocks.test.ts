import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { blocksOf, chunksOf, collect, guide, joinText, ofType, rulesOf } from "./support/streams.js";

const py = (code, filename) => ({ language: "python", code, ...(filename && { filename }) });

const ANSWERS = {
  "a backtick fence": ["Hi\n```python\nx = 1\n```\nBye", [py("x = 1\n")]],
  "a tilde fence": ["~~~py\nx = 1\n~~~", [py("x = 1\n")]],
  "a longer fence around a shorter": ['````python\ns = """\n```\n"""\n````\n', [py('s = """\n```\n"""\n')]],
  "an indented fence inside a docstring": [
    '```python\ndef f():\n    """\n    ```\n    """\n```',
    [py('def f():\n    """\n    ```\n    """\n')],
  ],
  "a fence in a list": ["1. Do:\n\n   ```python\n   if x:\n       y()\n   ```\n2. Done", [py("if x:\n    y()\n")]],
  "a fence on the marker's line": ["- ```python\n  x = 1\n  ```", [py("x = 1\n")]],
  "code less indented than its fence": ["1. Do:\n   ```python\nx = 1\n   ```", [py("x = 1\n")]],
  "a fence ended by the next item": ["1. A\n   ```python\n   x = 1\n2. B is prose", [py("x = 1\n")]],
  "a fence in a quote": ["> ```python\n> x = 1\n>\n> y = 2\nafter it", [py("x = 1\n\ny = 2\n")]],
  "a fence after prose": ["Try this: ```python\nx = 1\n```\nDone.", [py("x = 1\n")]],
  attributes: ['```{.python .numberLines startFrom="3"}\nx = 1\n```', [py("x = 1\n")]],
  "a title": ['```python title="src/my app.py" {1,3}\nx = 1\n```', [py("x = 1\n", "src/my app.py")]],
  "a name after a colon": ["```Python:app.py\nx = 1\n```", [py("x = 1\n", "app.py")]],
  "a name alone": ["```app.py\nx = 1\n```", [py("x = 1\n", "app.py")]],
  "unlabelled Python": ["```\nx = int(input())\n```", [py("x = int(input())\n")]],
  "unlabelled broken Python": ["```\nimport os\ndef f(:\n```", [py("import os\ndef f(:\n")]],
  "unlabelled output": ["```\nTotal: 5 items\n```", [{ language: "", code: "Total: 5 items\n" }]],
  "an unlabelled traceback": [
    '```\nTraceback (most recent call last):\n  File "a.py", line 1\nimport x\n```',
    [{ language: "" }],
  ],
  "another language": [
    "```bash\neval $x\n```",
    [{ language: "bash", verdict: { status: "unchecked", reason: "language" } }],
  ],
  "an unclosed fence": ["```python\nx = 1", [py("x = 1\n")]],
  CRLF: ["Hi\r\n```python\r\nif x:\r\n    y()\r\n```\r\nBye\r\n", [py("if x:\n    y()\n")]],
  "lone CRs": ["```python\rx = 1\r```\r", [py("x = 1\n")]],
  "a byte-order mark": ["\uFEFF```python\nx = 1\n```", [py("x = 1\n")]],
  "a method indented as a whole": [fenced("    def f(self):\n        pass"), [py("def f(self):\n    pass\n")]],
  "a transcript": [
    fenced(">>> for n in (1,):\n...     print(n)\n...\n1"),
    [py("for n in (1,):\n    print(n)\n\n# 1\n")],
  ],
  "notebook lines": [
    fenced("!pip install x\n%matplotlib inline\ny = (1\n% 2)"),
    [py("# !pip install x\n# %matplotlib inline\ny = (1\n% 2)\n")],
  ],
  "raw code": ["import os\n\n# list it\nprint(os.listdir())\n", [py("import os\n\n# list it\nprint(os.listdir())\n")]],
  "raw code that starts with an assignment": ["n = 2\nprint(n)", [py("n = 2\nprint(n)\n")]],
  "raw code with a fence in its docstring": [
    '"""Use:\n```\nrun\n```\n"""\nimport os',
    [py('"""Use:\n```\nrun\n```\n"""\nimport os\n')],
  ],
  "code amid prose": [
    "Like so:\n\n-----\n# Add\ndef f(a):\n\n    return a\n-----\n\nThat is all.",
    [py("# Add\ndef f(a):\n\n    return a\n")],
  ],
  "indented code amid prose": [
    "Like so:\n\n    import os\n    os.sync()\n\nThen stop.",
    [py("import os\nos.sync()\n")],
  ],
  "code after an open bracket in prose": ["x = (a + b\ndef f():\n    pass\n", [py("def f():\n    pass\n")]],
  "a fence after an open quotation": ['"""He said\n```python\nx = 1\n```\n', [py("x = 1\n")]],
  reasoning: [`<think>\n${fenced("eval(a)")}</think>${fenced("x = 1")}`, [py("x = 1\n")]],
  "a fence in a string": [
    '```python\nP = """\n```json\n{}\n```\n"""\n```\nBye',
    [py('P = """\n```json\n{}\n```\n"""\n')],
  ],
  "a closer that is missing": ["```bash\nls\n\n```python\nx = 1\n```", [{ language: "bash" }, py("x = 1\n")]],
  "a README with fences of its own": [
    "```markdown\n```bash\nls\n```\nMore\n```\nThe code:\n```python\nx = 1\n```",
    [{ language: "markdown" }, { language: "" }, py("x = 1\n")],
  ],
  "a fence that is properly nested": ["````markdown\n```python\nx = 1\n```\n````", [{ language: "markdown" }]],
  "a doc comment less indented than its fence": [
    "1.  Do:\n    ```js\n/**\n * Doc\n */\n    ```",
    [{ language: "javascript", code: "/**\n * Doc\n */\n" }],
  ],
  "a body as far in as its fence": ["1.  Do:\n    ```python\nif x:\n    y()\n    ```", [py("if x:\n    y()\n")]],
  "a label with a version": ["```python3.11\nx = 1\n```", [py("x = 1\n")]],
  "a label that names no language": ["```tool_code\nrun(1)\n```", [py("run(1)\n")]],
  "code after a transcript": [fenced(">>> 1\n1\n\ndef f():\n    pass"), [py("1\n# 1\n\ndef f():\n    pass\n")]],
  "a transcript with its banner": [
    fenced("Python 3.13.0 (main, Oct  7 2024)\n>>> 1"),
    [py("# Python 3.13.0 (main, Oct  7 2024)\n1\n")],
  ],
  "an unlabelled page": ["```\n<script>\nfunction f() {\n}\n</script>\n```", [{ language: "" }]],
  "an unlabelled shell function": ['```\nfunction greet() {\n  echo "hi"\n}\n```', [{ language: "" }]],
  "unlabelled Kotlin": ["```\nimport kotlin.math\nfun main() {}\n```", [{ language: "" }]],
  "a script before a sentence about it": [
    "function f(n) {\n  return n;\n}\nf(1) returns 1.\n",
    [{ code: "function f(n) {\n  return n;\n}\n" }],
  ],
  "a think tag in the answer": [`The tag <think> is text.\n${fenced("x = 1")}`, [py("x = 1\n")]],
};

describe.each(Object.entries(ANSWERS))("%s", (_, [answer, expected]) => {
  test("gives its blocks", async () => {
    expect(await blocksOf(answer)).toMatchObject(expected);
  });

  test.each(["hard", "soft"])("gives the same events wherever it is cut, in %s mode", async (mode) => {
    const whole = joinText(await collect(guide.watch(answer, { mode })));
    const cuts = Array.from({ length: answer.length }, (_, at) => [answer.slice(0, at), answer.slice(at)]);
    for (const chunks of [chunksOf(answer, 1), ...cuts]) {
      expect(joinText(await collect(guide.watch(chunks, { mode })))).toEqual(whole);
    }
    if (mode === "soft" || whole.at(-1).verdict.status !== "rejected") expect(whole.at(-1).text).toBe(answer);
  });
});

test.each([
  "import duties are high.\nfor the most part, prices rise:\n  slowly at first",
  "# Title\n\nNote: this is prose.\n\nOutput: 5\n\nDone",
  "x = 5\ny = 2x + 1\nso f(x) = x^2 holds",
  "let x = 5 and y = 3, so that x + y = 8;",
  "class sizes matter.\nif in doubt, ask.\nwith luck: success",
  "Never call eval(x), or `exec(y)`, or ```eval(z)```.",
  "import java.util.List;\npublic class A {}",
  "Python (recommended)\nRust (fast)",
  "这是一个说明，没有代码。\n第二行。",
  "",
])("prose passes untouched: %j", async (prose) => {
  expect(await guide.watch(chunksOf(prose, 3)).result).toMatchObject({
    text: prose,
    blocks: [],
    verdict: { status: "passed" },
  });
});

test.each([
  ["raw code", "result = eval(input())", "no-eval"],
  ["a raw secret", 'api_key = "q7Zp2Lx9Vb4Nw8Rt1Ky6"', "no-secrets"],
  ["broken code amid prose", "See:\n\ndef f(x):\nreturn x\n\nDone.", "valid-syntax"],
  ["a broken literal after code", "import os\ntable = {\n  1: 2\n  3: eval(x)\n}", "valid-syntax"],
  ["a transcript", fenced(">>> eval('1')\n1"), "no-eval"],
  ["code after a lone CR in a comment", fenced("# note\reval('1')"), "no-eval"],
  ["a timed notebook line", fenced("%time eval('1')"), "no-eval"],
  ["a raw script with no semicolons", "const x = eval(y)\nconsole.log(x)", "no-eval"],
  ["a raw script after an update", "let n = 0;\nn += 1;\nrun(eval(s));", "no-eval"],
  ["a raw callback", "app.get('/', (req, res) => {\n  res.send(eval(req.body));\n});", "no-eval"],
  ["an unlabelled script", "```\ndisplay.value = eval(display.value);\n```", "no-eval"],
  ["an unlabelled catch", "```\ntry { run(); } catch (e) {}\n```", "no-empty-catch"],
  ["an unlabelled edit", "```\n<<<<<<< SEARCH\nx = 1\n=======\nx = eval(y)\n>>>>>>> REPLACE\n```", "no-eval"],
  ["full-width letters", fenced("ｅｖａｌ('1')"), "no-eval"],
  ["a noqa comment", fenced("eval('1')  # noqa: S307"), "no-eval"],
  ["a file's code left of its first line", fenced("    x = 1\ny = 2", "python:a.py"), "valid-syntax"],
])("%s is gated", async (_, answer, rule) => {
  const { verdict, text } = await guide.watch(chunksOf(answer, 2)).result;
  expect(rulesOf(verdict)).toContain(rule);
  expect(text).not.toMatch(/eval|q7Zp|return x/);
});

test("prose is released before its line ends", async () => {
  const seen = [];
  async function* source() {
    yield "Here is the";
    expect(ofType(seen, "text").map(({ text }) => text)).toEqual(["Here is the"]);
    yield " rest.";
  }
  const { text } = await guide.watch(source(), { onEvent: (event) => seen.push(event) }).result;
  expect(text).toBe("Here is the rest.");
});

test("names from earlier blocks count as defined", async () => {
  const blocks = await blocksOf(`${fenced("import os\ndef f(): ...")}${fenced("f(os, missing)")}`);
  expect(blocks[1].verdict.violations).toMatchObject([
    { severity: "warn", message: expect.stringContaining("'missing'") },
  ]);
});
