// Code in prose that is for no file may be an excerpt. `HERE` marks a place for a value in each sample.
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { project } from "./support/project.js";
import { collect } from "./support/streams.js";

const EXCERPTS = {
  python: [
    "    if not rows:\n        return HERE",
    "if skip:\n    continue\nyield await HERE",
    "def bump():\n    nonlocal count\n    count += HERE",
    "elif n < 10:\n    size = HERE\nelse:\n    size = 0",
    "except OSError:\n    log(HERE)\nfinally:\n    close()",
    "try:\n    load(HERE)",
    "case [x, y]:\n    move(HERE)\ncase _:\n    stop()",
    "        total += 1\n    else:\n        total = 0\nprint(HERE)",
    "def area(width, height=HERE):",
    "def area(width=HERE) -> int\ndef volume(depth) -> int",
    "@app.route(HERE)",
    '"debug": True,\n"level": HERE',
    "    timeout=3,\n    retries=HERE,\n)\nrun()",
    "timeout=3, retries=HERE",
    '    "a": 1,\n    "b": 2,\n}\nrun(HERE)',
    "    self,\n    size: int = 3,\n) -> int:\n    return HERE",
    ".filter(active=HERE)\n.order_by('name')",
    "class Job:\n    def __init__(self, ..., tries=0):\n        self.tries = HERE",
    "connect(host='a', ..., port=HERE)",
    'settings = {\n    "a": 1,\n    ...\n    "b": HERE,\n    …\n}',
    "from shop import ...\n…\nrun(HERE)",
    "class Job:\n    ...\n        self.tries = HERE",
    "start()\n...\nexcept OSError:\n    log(HERE)",
    "def run():\n    ... your code here ...\n    return HERE",
    "def run():\n    return 1\n    ...\n    stop(HERE)",
    "def run():\n    try:\n        go(HERE)\n        # ... rest of the function",
    "def load():\n    # read the file\n\ndef save():\n    # write it\n\nload(HERE)",
    "APPS = [\n    HERE,\n    ...",
    "print(HERE)\n# Output:\n[[1 2]\n [3 4]]",
    'Traceback (most recent call last):\n  File "a.py", line 3, in <module>\n    if f(\n       ^^\nTypeError: f() can\'t take it\n\nf(HERE)',
    "   name  age\n0   Ann   31\n1    Bo    4\nshow(HERE)",
    "{'job': <Job object at 0x7f3a>}\nHello, World!\nshow(HERE)",
    "show(HERE)\n\narray([1, 2, 3]) <class 'numpy.ndarray'>",
    "show(HERE)\n[[1 2]\n [3 4]]\n[0 1] <class 'list'>",
    "show(HERE)\ntensor([0.1], grad_fn=<AddBackward0>)",
    "connect(HERE, token=<YOUR_TOKEN>, user=<user name>)",
    "def run(size=HERE):\n    <your code here>",
    "{% if debug %}\nLEVEL = {{ level | default: 3 }}\n{% endif %}\nshow(HERE)",
    "rows.dropna(*, axis=0)\nrange(start, stop[, step])\nshow(HERE)",
    "for row in rows if HERE",
    "<<<<<<< HEAD\nsize = 1\n=======\nsize = HERE\n>>>>>>> feature",
  ],
  js: [
    "<script>show(HERE)</script>",
    '<input id="a">\n<br>\n<button onclick="show(HERE)">Go</button>',
    '<p>\n  Click "Go" (or wait);\n</p>\n<script>show(HERE)</script>',
    "<script>go()</script>\nif (a <b && HERE > 0) go();",
    "const A = () => <script>model.eval()</script>;\nshow(HERE);",
    '<div id="a">Don\'t go</div>\n<script type="module">\n  if (a < 2) { show(HERE); }\n</script>',
    '<!DOCTYPE html>\n<style>\n  p { color: red; }\n</style>\n<script src="a.js"></script>\n<button onclick="show(HERE)">Go</button>',
    '<template>\n  <p v-for="a in b" @click="n++">\n    {{ label(a) }}\n  </p>\n</template>\n\n<script setup>\nconst n = HERE\n</script>',
    "<script>\n  let n = 0;\n</script>\n<button on:click={() => show(HERE)}>{n}</button>",
    '<script src="a.js"></script>\n\nshow(HERE);',
    '<script type="text/template"><b>a b</b></script>\n<script>show(HERE)</script>',
    "page: `\n<script>go()</script>\n<p>${HERE}</p>`,",
    'const rows = {{ data | map: "size" | jsonify }}[HERE];',
    "{% for p in points %}\n  add({{ p.x }}, HERE, '{% url 'home' %}');\n{% endfor %}",
    "<% if (user) { %>\nvar id = <%= user.id %> + HERE;\n<% } %>",
    "var total = <?php echo $total; ?> + HERE;",
    "{{#each rows}}\nadd({{{json this}}}, HERE);\n{{/each}}",
    "connect(<your-api-key>, HERE);",
    '> db.users.find(HERE)\n{ "_id" : 1 }',
    "rows.splice(start[, count[, item]])\nshow(HERE);",
    "server: {\n  port: HERE,\n  open: true,\n},",
    '{\n  "small": 1,\n  "large": HERE\n}',
    "async refresh() {\n  this.rows = await HERE;\n}",
    "mounted() {\n  go(HERE);\n},\nmethods: {\n  ...\n},",
    "private count: number = 0;\n\nconstructor(private api: Api) {\n  go(HERE);\n}",
    "case 'add':\n  return HERE;\ndefault:\n  return 0;",
    "  break;\ncase 2:\n  go(HERE);",
    "else if (late) {\n  go(HERE);\n}",
    "} catch (error) {\n  log(HERE);\n}",
    "try {\n  go(HERE);\n}",
    "  .then((reply) => HERE)\n  .catch(report);",
    "    go();\n  }\n  return 1;\n}, [HERE]);\nstop();",
    "function area(width = HERE) {",
    "function area(width = HERE)",
    "function (event) {\n  go(HERE);\n}",
    "@Component({ selector: HERE })",
    "yield HERE;",
    "<Button onClick={HERE}>",
    "<Header />\n<Main size={HERE}>It's here</Main>\n<Footer />",
    "    <Row size={HERE} />\n  </Table>\n);",
    'className="wide"\nonClick={() => HERE}',
    "<Row ... size={HERE} {...} />",
    "interface Pet {\n  name: string;\n}\nconst pet = HERE as Pet;",
    "function find(name: ?string) {\n  return HERE;\n}",
    "const open = require('db');\n...\nopen(HERE);",
    "const a = { ..., b: [1, ..., HERE], c: ... };\nfunction f(a, …) { ... }\nfor (...) { go(...); }",
    "module.exports = {\n  ...\n  mode: HERE,\n  ... other options\n};",
    "try {\n  go(HERE);\n} catch (error) {\n  ...\n}",
    "function run() {\n  go(HERE);\n  // ... rest of the function",
    "import Row from './row';\n\n// In the class:\nrender() {\n  return HERE;\n}\n\n// In the config:\nplugins: [row],",
    "console.log(HERE);\n\n// Output:\nPerson { name: 'Ann', greet: [Function: greet] }",
    "{\n  a.b: 1,\n  a.c.0: 2\n}\n\nshow(HERE);",
    "TypeError: rows.map is not a function\n    at show (app.js:3:9)\n\nshow(HERE);",
  ],
};

const BROKEN = {
  python: [
    "rows = [1, 2, '3]\nprint(rows)",
    "def area(width)\n    return width",
    "if late\n    go()",
    "for row in rows",
    "def area(width):\nreturn width",
    "def area(width):\n    size = 1\n      return size",
    "def area(width):\n        size = 1\n    return size",
    "class Job:\ndef run(self):\n    go()",
    "print(len(rows)))",
    "rows = load()\n)",
    "rows = [1, 2\nprint(rows)",
    "[1, 2, 3)",
    "go()\nelse:\n    stop()",
    "def run():\n    try:\n        go()",
    "def run():\n    break",
    "def run():\n    await go()",
    "rows = load()\n.filter()",
    'print "hello"',
    "rows = load()\nThis loads the rows",
    '{"a": 1 "b": 2}',
    "    if late:\n        return (1 +)",
    "def run(self, ...):\n    size = = 1",
    "rows = load()\narray([1 2])",
    "rows = load()\n[[1 2]",
    "if late:\n    [1 2]",
    "size = <class 'int'>",
    "size = eval(<your text>) +",
  ],
  js: [
    "<script>\n  const size = = 1;\n</script>",
    "const size = {{ size }} 3;",
    "const row = <div>;",
    "<Link to={a}>\n  <b>text\n</Link>",
    "const ages = {\n  first-born: 7,\n};",
    "{\n  first-born: 7,\n}",
    "first-born: 7",
    '{\n  "a": 1\n  "b": 2\n}',
    "const name = 'Ann;\nshow(name);",
    "function run() {\n  go();\n",
    "function run() {\n  go();\n}\n}",
    "function run() {\n  go(];\n}",
    "show(1));",
    "function run() {\n  go();\n  else stop();\n}",
    "const App = () => (\n  <A />\n  <B />\n);",
    "<div>\n  <b>text\n</div>",
    "async refresh() {\n  this.rows = = 1;\n}",
    "go();\n...\nconst size 3;",
    "def run(a):\n    return a",
    "const rows = load();\nThis loads the rows",
  ],
};

const rowsOf = (samples) => Object.entries(samples).flatMap(([label, list]) => list.map((code) => [label, code]));
const fenced = (label, code) => `\`\`\`${label}\n${code}\n\`\`\`\n`;
const lineOfValue = (code) => code.slice(0, code.indexOf("HERE")).split("\n").length;
const blocking = ({ violations }) =>
  violations.filter(({ severity }) => severity === "block").map(({ rule, line }) => ({ rule, line }));

const guide = await createGuide({ schema: "recommended" });
const verdictOf = async (text, options = {}, by = guide) => (await by.watch(text, options).result).verdict;

const OWN_RULES = {
  ".gate_schema.yaml": "schema: own\n",
  "schemas/own.yaml": "snippets: excerpts\nrules: [query, ruff, plugin]\n",
  "rules/query.yaml":
    "languages: [python, javascript]\ncheck: { type: query, query: '((identifier) @match (#eq? @match \"banned\"))' }\nerror: { message: banned }\n",
  "rules/ruff.yaml": "check: { type: ruff, select: [S307, F7] }\nerror: { message: '{message}' }\n",
  "rules/plugin.yaml": "check: { type: custom, plugin: names }\nerror: { message: banned }\n",
  "plugins/names.py":
    "import ast\n\ndef check(analyzer):\n    nodes = ast.walk(ast.parse(analyzer.source))\n    return [{'line': n.lineno} for n in nodes if getattr(n, 'id', '') == 'banned']\n",
};

describe.each(rowsOf(EXCERPTS))("the %s excerpt %j", (label, code) => {
  test("passes, however it is cut, and is delivered as it is", async () => {
    const text = fenced(label, code.replace("HERE", "size"));
    const run = guide.generate(() => [...text], { delivery: "statements", onEvent: () => {}, maxAttempts: 1 });
    expect(blocking(await verdictOf(text))).toEqual([]);
    expect(await run.result).toMatchObject({ text, verdict: { status: "passed" } });
  });

  test("is rejected on the right line if it calls eval", async () => {
    const text = fenced(label, code.replace("HERE", "eval(raw)"));
    expect(blocking(await verdictOf(text))).toEqual([{ rule: "no-eval", line: lineOfValue(code) }]);
    const events = await collect(guide.watch([...text], { delivery: "statements" }));
    expect(events.flatMap((event) => (event.type === "text" ? [event.text] : [])).join("")).not.toContain("eval");
  });
});

test("query, Ruff and plugin rules judge every excerpt, and report its own lines", async () => {
  const own = await createGuide({ cwd: project(OWN_RULES) });
  for (const [label, code] of rowsOf(EXCERPTS)) {
    const verdict = await verdictOf(fenced(label, code.replace("HERE", "eval(banned)")), {}, own);
    const rules = label === "python" ? ["plugin", "query", "ruff"] : ["query"];
    const found = blocking(verdict).sort((a, b) => a.rule.localeCompare(b.rule));
    expect.soft(found, code).toEqual(rules.map((rule) => ({ rule, line: lineOfValue(code) })));
  }
});

test("an excerpt of which no valid copy can be made is unchecked if a rule needs one", async () => {
  const own = await createGuide({ cwd: project(OWN_RULES) });
  const text = fenced("python", "def greet():\n    # Output:\n    Hello, World!");
  expect(await verdictOf(text, {}, own)).toMatchObject({ status: "unchecked", reason: "partial" });
  expect((await verdictOf(text)).status).toBe("passed");
});

test.each(rowsOf(BROKEN))("no reading saves the %s code %j", async (label, code) => {
  expect(blocking(await verdictOf(fenced(label, code))).map(({ rule }) => rule)).toContain("valid-syntax");
});

test.each([
  ["python", "    command,\n    shell=True,\n)", "no-shell-injection"],
  ["python", 'password="Zq8vLw2xTr9KpB4m",', "no-secrets"],
  ["js", 'password: "Zq8vLw2xTr9KpB4m"', "no-secrets"],
  ["js", "<template><p>{{ eval(raw) }}</p></template>\n<script>go()</script>", "no-eval"],
  ["js", '<template><p :title="eval(raw)" /></template>\n<script>go()</script>', "no-eval"],
  ["js", "const size = eval({{ size }});", "no-eval"],
  ["python", "size = eval(<your text>)", "no-eval"],
  ["js", "const A = () => <script>eval(raw)</script>;", "no-eval"],
  ["js", "<A />\nconst value = eval(raw);\n<B />", "no-eval"],
  ["python", "def run():\n    return 1\n    stop()", "no-unreachable-code"],
])("the %s excerpt %j breaks %s", async (label, code, rule) => {
  expect(blocking(await verdictOf(fenced(label, code))).map((violation) => violation.rule)).toContain(rule);
});

test.each([
  ["def main():\n    start()\n    # ... rest of the code unchanged", "no-elided-code"],
  ["def main():\n    # start the server", "valid-syntax"],
])("%j is a warning in a snippet, and is rejected in a file", async (code, rule) => {
  const text = fenced("python", code);
  const { status, violations } = await verdictOf(text);
  expect(status).toBe("passed");
  expect(violations).toContainEqual(expect.objectContaining({ rule, severity: "warn" }));
  expect((await verdictOf(text, { snippets: "complete" })).status).toBe("rejected");
  expect((await verdictOf(text, { filename: "main.py" })).status).toBe("rejected");
  expect((await verdictOf(fenced("python:main.py", code))).status).toBe("rejected");
  expect((await guide.check(code)).status).toBe("rejected");
});

test.each(["strict", "production", "api", "exploration", "minimal"])("%s wants complete snippets", async (schema) => {
  const other = await createGuide({ schema, wholeFile: "none" });
  const text = fenced("python", "return None");
  expect((await verdictOf(text, {}, other)).status).toBe("rejected");
  expect((await verdictOf(text, { snippets: "excerpts" }, other)).status).toBe("passed");
});

test.each([
  ["python", "size = = 1\n"],
  ["js", "const size = = 1;\n"],
])("a %s error that no reading could save stops the attempt early", async (label, line) => {
  let sent = 0;
  function* chunks() {
    yield `\`\`\`${label}\n${line}`;
    for (; sent < 100; sent++) yield "go();\n";
  }
  const run = guide.generate(chunks, { stop: "early", maxAttempts: 1 });
  await expect(run.result).rejects.toMatchObject({ name: "GuideBlockedError" });
  expect(sent).toBeLessThan(5);
});

test.each([
  ["lazy import json\nlazy from os import path as p\nlazy = json, p", "passed"],
  ["if True:\n    lazy import json", "passed"],
  ["a = [[1]]\nb = [*x for x in a], {*x or a for x in a}, (*x for x in a), {**x for x in a}", "passed"],
  ["print(sum(*x for x in [[1]]))", "passed"],
  ["match 1:\n    case +1 | +1.5 - 2j:\n        pass", "passed"],
  ["def f():\n    lazy import json", "rejected"],
  ["try:\n    lazy import json\nexcept ImportError:\n    raise", "rejected"],
  ["lazy from os import *", "rejected"],
  ["lazy from __future__ import annotations", "rejected"],
  ["b = [**x for x in a]", "rejected"],
  ["b = [*x or y]", "rejected"],
  ["b = {*x: 1 for x in a}", "rejected"],
])("Python 3.15: %j is %s", async (code, status) => {
  expect((await guide.check(code)).status).toBe(status);
});
