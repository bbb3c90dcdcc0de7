import { describe, expect, test } from "vitest";
import { compileRule } from "../src/gate/config/compile-rule.js";
import { Library } from "../src/gate/config/library.js";
import { refuseOption } from "../src/gate/config/policy.js";
import { hasFix } from "../src/gate/fixes.js";
import { tryExamples } from "../src/gate/rule-trial.js";
import { LANGUAGES } from "../src/languages/index.js";
import { nodeHost } from "../src/node/host.js";
import { fixAll, fixOnce } from "./support/fixing.js";

// Each table has pairs of code and its fixed form, and then the code that breaks the rule but must get no fix.
const TABLES = [
  {
    rule: "no-bare-except",
    filename: "app.py",
    fixed: [
      ["try:\n    run()\nexcept:\n    log()\n", "try:\n    run()\nexcept Exception:\n    log()\n"],
      ["try: run()\nexcept  : log()  # why\n", "try: run()\nexcept Exception: log()  # why\n"],
      [
        "try:\n    run()\nexcept:\n    undo()\n    raise\n",
        "try:\n    run()\nexcept BaseException:\n    undo()\n    raise\n",
      ],
      [
        "try:\n    run()\nexcept:\n    if last:\n        raise\n",
        "try:\n    run()\nexcept Exception:\n    if last:\n        raise\n",
      ],
      [
        "try:\n    run()\nexcept KeyboardInterrupt:\n    stop()\nexcept:\n    log()\n",
        "try:\n    run()\nexcept KeyboardInterrupt:\n    stop()\nexcept Exception:\n    log()\n",
      ],
    ],
    left: [
      "try:\n    run()\nexcept:  # Ctrl-C\n    stop()\n",
      "try:\n    run()\nexcept:\n    log('Interrupted')\n",
      "try:\n    while True:\n        serve()\nexcept:\n    stop()\n",
      "try:\n    sys.exit(1)\nexcept:\n    stop()\n",
      "Exception = KeyError\ntry:\n    run()\nexcept:\n    log()\n",
    ],
  },
  {
    rule: "no-mutable-default",
    filename: "app.py",
    fixed: [
      [
        "def add(x, items=[]):\n    items.append(x)\n    return items\n",
        "def add(x, items=None):\n    if items is None:\n        items = []\n    items.append(x)\n    return items\n",
      ],
      [
        "def add(x, items=[]): items.append(x); return items\n",
        "def add(x, items=None):\n    if items is None:\n        items = []\n    items.append(x); return items\n",
      ],
      [
        'def f(a=[], *, b={1: 2}):  # note\n  """Doc."""  # too\n  # First.\n  return a, b\n',
        'def f(a=None, *, b=None):  # note\n  """Doc."""  # too\n  if a is None:\n    a = []\n  if b is None:\n    b = {1: 2}\n  # First.\n  return a, b\n',
      ],
      [
        "class Box:\n\tdef __init__(self, items=list()):\n\t\tself.items = items\n",
        "class Box:\n\tdef __init__(self, items=None):\n\t\tif items is None:\n\t\t\titems = list()\n\t\tself.items = items\n",
      ],
      [
        "def f(a: list[int] = []):\n    return a\n",
        "from typing import Optional\n\ndef f(a: Optional[list[int]] = None):\n    if a is None:\n        a = []\n    return a\n",
      ],
      [
        "from typing import Any, Optional\ndef f(a: 'Box' = [], b: Any = []):\n    return a\n",
        "from typing import Any, Optional\ndef f(a: Optional['Box'] = None, b: Any = None):\n    if a is None:\n        a = []\n    if b is None:\n        b = []\n    return a\n",
      ],
      [
        "def f(a: list = [], b: int | None = None):\n    return a\n",
        "def f(a: list | None = None, b: int | None = None):\n    if a is None:\n        a = []\n    return a\n",
      ],
      [
        "SIZE = 3\ndef f(a=[0] * SIZE):\n    return sum(a)\n",
        "SIZE = 3\ndef f(a=None):\n    if a is None:\n        a = [0] * SIZE\n    return sum(a)\n",
      ],
      [
        "def walk(node, out=[]):\n    out.append(node)\n    for child in node:\n        walk(child, out)\n    return out\n",
        "def walk(node, out=None):\n    if out is None:\n        out = []\n    out.append(node)\n    for child in node:\n        walk(child, out)\n    return out\n",
      ],
    ],
    left: [
      "def fib(n, memo={}):\n    if n not in memo:\n        memo[n] = n if n < 2 else fib(n - 1, memo) + fib(n - 2, memo)\n    return memo[n]\n",
      "def square(n, known={}):\n    return known.setdefault(n, n * n)\n",
      "def tick(calls=[0]):\n    calls[0] += 1\n    return calls[0]\n",
      "def mean(x, values=[]):\n    values.append(x)\n    return sum(values) / len(values)\n",
      "def walk(node, out=[]):\n    out.append(node)\n    for child in node:\n        walk(child)\n    return out\n",
      "def even(n, out=[]):\n    out.append(n)\n    return odd(n - 1) if n else out\ndef odd(n):\n    return even(n - 1)\n",
      "def f(known={}):\n    alias = known\n    alias[1] = 2\n",
      "def f(tags=[]):\n    return 'all' if tags is None else tags\n",
      "def f(tags: Optional[list] = []):\n    return tags\n",
      "def f(tags=[]):\n    return tags\nf(None)\n",
      "add = lambda x, items=[]: items + [x]\n",
      "def f(size, a=[size]):\n    return a\n",
      "for step in steps:\n    def f(a=[step]):\n        return a\n",
      "def f(a=[now()]):\n    return a\n",
      "@app.get('/')\ndef f(tags: list = []):\n    return tags\n",
      "def f(tags=[]): ...\n",
      "Optional = 1\ndef f(a: list = []):\n    return a\n",
    ],
  },
  {
    rule: "no-undefined-names",
    filename: "app.py",
    fixed: [
      ["os.path.join(os.getcwd(), sys.argv[0])\n", "import os\nimport sys\n\nos.path.join(os.getcwd(), sys.argv[0])\n"],
      ['"""Doc."""\nimport re\n\nmath.sqrt(2)\n', '"""Doc."""\nimport re\nimport math\n\nmath.sqrt(2)\n'],
      [
        "def f(a: Tuple[int], b: List) -> Optional[Any]:\n    return a\n",
        "from typing import Any, List, Optional, Tuple\n\ndef f(a: Tuple[int], b: List) -> Optional[Any]:\n    return a\n",
      ],
      ["defaultdict(Counter)\n", "from collections import Counter, defaultdict\n\ndefaultdict(Counter)\n"],
      [
        "@dataclass\nclass Job:\n    path: Path\n",
        "from dataclasses import dataclass\nfrom pathlib import Path\n\n@dataclass\nclass Job:\n    path: Path\n",
      ],
      ["reduce(max, [1])\n", "from functools import reduce\n\nreduce(max, [1])\n"],
      [
        "datetime.now() + timedelta(1)\n",
        "from datetime import datetime, timedelta\n\ndatetime.now() + timedelta(1)\n",
      ],
      ["datetime.datetime.now()\n", "import datetime\n\ndatetime.datetime.now()\n"],
      [
        "urllib.request.urlopen(urllib.parse.quote(''))\n",
        "import urllib.parse\nimport urllib.request\n\nurllib.request.urlopen(urllib.parse.quote(''))\n",
      ],
      ["string.digits, time.time()\n", "import string\nimport time\n\nstring.digits, time.time()\n"],
    ],
    left: [
      "datetime.now() + datetime.timedelta(1)\n",
      "datetime.min\n",
      "string.lower()\n",
      "queue.append(1)\n",
      "len(json)\n",
      "np.zeros(3)\n",
      "sleep(1)\n",
      "List([1])\n",
      "import fastapi\nPath()\n",
      "import numpy\nsqrt(2)\n",
      "def load(json):\n    return json\njson.get('a')\n",
    ],
  },
  {
    rule: "no-undefined-names",
    filename: "random.py",
    fixed: [],
    left: ["random.random()\n"],
  },
  {
    rule: "no-one-letter-names",
    filename: "app.py",
    fixed: [
      [
        "for i in range(3):\n    for j in range(i):\n        plot(i=i, j=grid.j[j])  # i\n",
        "for index in range(3):\n    for inner_index in range(index):\n        plot(i=index, j=grid.j[inner_index])  # i\n",
      ],
      ["for i in range(3):\n    items.index(i)\n", "for position in range(3):\n    items.index(position)\n"],
      [
        "def f(a):\n    n = len(a)\n    return [x for x in a], {x for x in range(n)}\n",
        "def f(a):\n    length = len(a)\n    return [item for item in a], {number for number in range(length)}\n",
      ],
      ["r, g, b = color\n", "red, green, blue = color\n"],
      ["x = [1]\nys = [x for x in x]\n", "items = [1]\nys = [item for item in items]\n"],
      [
        "x = 1\nget = lambda x=x: x\nput = lambda: x\ndef f(x=x):\n    return x\n",
        "item = 1\nget = lambda x=item: x\nput = lambda: item\ndef f(x=item):\n    return x\n",
      ],
      [
        "n = 0\ndef f(n):\n    def g():\n        global n\n        return n\n    return n\n",
        "number = 0\ndef f(n):\n    def g():\n        global number\n        return number\n    return n\n",
      ],
      [
        "def f():\n    n = 0\n    def g():\n        nonlocal n\n        n += 1\n    return n\n",
        "def f():\n    number = 0\n    def g():\n        nonlocal number\n        number += 1\n    return number\n",
      ],
      [
        "try:\n    with open(path) as f:\n        f.read()\nexcept OSError as e:\n    log(f'{e!r:>{e.errno}} e')\n",
        "try:\n    with open(path) as file:\n        file.read()\nexcept OSError as error:\n    log(f'{error!r:>{error.errno}} e')\n",
      ],
      [
        "x = y = 1\nf'{x=} {x = :>3} {x=!s} {(x) + y=}'\n",
        "item = other_item = 1\nf'x={item!r} x = {item:>3} x={item!s} (x) + y={(item) + other_item!r}'\n",
      ],
      [
        "match point:\n    case Point(x=x, y=[*v]) if x:\n        use(x, v)\n",
        "match point:\n    case Point(x=item, y=[*value]) if item:\n        use(item, value)\n",
      ],
      [
        "def f(a):\n    return [v for part in a if (v := part)], v\n",
        "def f(a):\n    return [value for part in a if (value := part)], value\n",
      ],
      [
        "N = 3\nclass Box:\n    sizes = [x * N for x in range(N)]\n",
        "NUMBER = 3\nclass Box:\n    sizes = [number * NUMBER for number in range(NUMBER)]\n",
      ],
      [
        "a, b = 0, 1\na, b = b, a + b\ndel a\n",
        "first, second = 0, 1\nfirst, second = second, first + second\ndel first\n",
      ],
      [
        "def f():\n    x = 1\n    return x\ndef g():\n    return locals()\n",
        "def f():\n    item = 1\n    return item\ndef g():\n    return locals()\n",
      ],
    ],
    left: [
      "class Point:\n    x = 0\n",
      "x = 1\nclass Point:\n    x = x\n",
      "x = 1\nclass Point:\n    x += 1\n",
      "def f():\n    x = 1\n    ...\n    return x\n",
      "def f():\n    x = 1\n    return '{x}'.format(**locals())\n",
      "def f():\n    x = 1\n    return eval('x')\n",
      "x = 1\ndef f(text):\n    return eval(text)\n",
      "x = 1\nglobals()['x']\n",
      "__all__ = ['x']\nx = 1\n",
      "def f(frame):\n    n = 1\n    return frame.query('size > @n')\n",
      "V = list\ndef f(a: 'V'): ...\n",
      "import numpy as n\nn = n.pi\n",
      "n += 1\n",
      "x = x + 1\n",
      "from math import *\ne = 1\n",
      "x = 1\nf'{ {x}=}'\n",
    ],
  },
  {
    rule: "no-print",
    filename: "app.py",
    fixed: [
      [
        "def double(number):\n    return number * 2\n\n\n# Example usage\nprint(double(1))  # 2\nprint(\n    double(2)\n)\n# Output: 4\n",
        "def double(number):\n    return number * 2\n",
      ],
      [
        "def double(number):\n    return number * 2\n\nif __name__ == '__main__':\n    # Try it.\n    for size in [1, 2]:\n        print(double(size))\n",
        "def double(number):\n    return number * 2\n",
      ],
      [
        "def double(number):\n    return number * 2\n\n# Example\nresult = double(1)\nprint(result)\nassert result == 2\n",
        "def double(number):\n    return number * 2\n\n# Example\nresult = double(1)\nassert result == 2\n",
      ],
      [
        "def double(number):\n    return number * 2\n\n# Show it.\nprint(double(1))\n\n# Test it.\nassert double(1) == 2\n",
        "def double(number):\n    return number * 2\n\n# Test it.\nassert double(1) == 2\n",
      ],
      [
        "def double(number):\n    return number * 2\n\n# Examples\nprint(double(1))\nassert double(1) == 2\n",
        "def double(number):\n    return number * 2\n\n# Examples\nassert double(1) == 2\n",
      ],
      [
        "def double(number):\n    return number * 2\n\nif __name__ == '__main__':\n    print('Start')\n\n    size = double(1)\n    if size:\n        print('yes')\n    else:\n        print('no')\n",
        "def double(number):\n    return number * 2\n\nif __name__ == '__main__':\n    size = double(1)\n",
      ],
      [
        "def double(number):\n    return number * 2\ntry:\n    print(double(None))\nexcept TypeError as error:\n    print(error)\n",
        "def double(number):\n    return number * 2\n",
      ],
      ["def double(number):\n    return number * 2\nprint(double(1))", "def double(number):\n    return number * 2"],
      [
        "class Stack:\n    def pop(self):\n        return self.items.pop()\nstack = Stack()\nprint('Top:', stack.pop())\nassert not stack.items\n",
        "class Stack:\n    def pop(self):\n        return self.items.pop()\nstack = Stack()\nstack.pop()\nassert not stack.items\n",
      ],
      [
        "def double(number):\n    return number * 2\nfor size in [1]:\n    print(double(size))\nassert size\n",
        "def double(number):\n    return number * 2\nfor size in [1]:\n    double(size)\nassert size\n",
      ],
    ],
    left: [
      "def greet(name):\n    print(name)\ngreet('a')\n",
      "for size in range(3):\n    print(size)\n",
      "def double(number):\n    return number * 2\nprint('Hello')\n",
      "def double(number):\n    return number * 2\nprint(double(int(input())))\n",
      "def double(number):\n    return number * 2\nprint(double(sys.argv[1]))\n",
      "#!/usr/bin/env python3\ndef double(number):\n    return number * 2\nprint(double(1))\n",
      "import curses\ndef edit(window):\n    return 1\nprint(curses.wrapper(edit))\n",
      "def report():\n    print(1)\nprint('Report:')\nreport()\n",
      "def main():\n    return 1\nprint(main())\n",
      "def double(number):\n    return number * 2\nprint(double(1), file=log)\n",
      "def double(number):\n    return number * 2\nprint(size := double(1))\n",
      "def double(number):\n    return number * 2\nsize = double(1); print(size)\n",
      "def double(number):\n    return number * 2\ntry:\n    size = double(1)\n    print(size)\nexcept TypeError:\n    print('no')\n",
      "def double(number):\n    return number * 2\nif double(1):\n    print(1)\nelse:\n    stop()\n",
      "def double(number):\n    return number * 2\nfor size in [double(1)]:\n    print(size)\nassert size\n",
      "print(1)\ndef double(number):\n    return number * 2\n",
    ],
  },
  {
    rule: "no-debugger",
    filename: "app.js",
    fixed: [
      ["start();\n  debugger; // look\nstop();\n", "start();\nstop();\n"],
      ["start(); debugger; stop();\nwait(); debugger\n", "start(); stop();\nwait();\n"],
      ["if (broken) debugger;\nstop();\n", "stop();\n"],
      ["if (size > 1) {\n  debugger;\n}\nstop();\n", "stop();\n"],
      ["if (check()) debugger;\nstop();\n", "if (check()) {}\nstop();\n"],
      ["if (broken) debugger; else stop();\n", "if (broken) {} else stop();\n"],
      ["while (next()) debugger;\n", "while (next()) {}\n"],
      ["let a = b\ndebugger;\n[1].map(run)\n", "let a = b\n;\n[1].map(run)\n"],
      ["function f() { debugger; 'use strict'; }\n", "function f() { ; 'use strict'; }\n"],
      ["switch (a) {\n  case 1:\n    debugger;\n    break;\n}\n", "switch (a) {\n  case 1:\n    break;\n}\n"],
    ],
    left: [],
  },
  {
    rule: "no-var",
    filename: "app.js",
    fixed: [
      ["var a = 1, b = a;\nvar c = 0;\nc++;\nvar d;\n", "const a = 1, b = a;\nlet c = 0;\nc++;\nlet d;\n"],
      [
        "var { a, b: [c] } = o;\n[c] = o.c;\nexport var d = { d: o.d };\n",
        "let { a, b: [c] } = o;\n[c] = o.c;\nexport const d = { d: o.d };\n",
      ],
      [
        "for (var i = 0; i < 2; i++) run(i);\nfor (var i = 0; i < 3; i++) { var j = i; run(j); }\n",
        "for (let i = 0; i < 2; i++) run(i);\nfor (let i = 0; i < 3; i++) { const j = i; run(j); }\n",
      ],
      [
        "function f(n) { var m = n; return m; }\nvar n = 0, m = 1;\n",
        "function f(n) { const m = n; return m; }\nconst n = 0, m = 1;\n",
      ],
      [
        "function next() { return ++count; }\nvar count = 0;\nnext();\n",
        "function next() { return ++count; }\nlet count = 0;\nnext();\n",
      ],
      [
        "var walk = function (n) { return n && walk(n - 1); };\n",
        "const walk = function (n) { return n && walk(n - 1); };\n",
      ],
    ],
    left: [
      "if (a) { var b = 1; }\nuse(b);\n",
      "use(a);\nvar a = 1;\n",
      "var a = 1;\nvar a = 2;\n",
      "var a = a || {};\n",
      "function f(a) { var a = 1; }\n",
      "var f = 1;\nfunction f() {}\n",
      "if (a) var b = 1;\n",
      "for (var i = 0; i < 3; i++) later(() => i);\n",
      "for (var i = 0; i < 3; i++) {}\nuse(i);\n",
      "while (a()) { var b = c(); later(function () { return b; }); }\n",
      "while (a()) { var last; use(last); last = 1; }\n",
      "first();\nvar a = 1;\nfunction first() { second(); }\nfunction second() { return a; }\n",
      "var a = run(() => a);\n",
      "switch (a) { case 1: var b = 1; case 2: use(b); }\n",
      "var a = 1;\nwindow.a;\n",
      "var module = {};\n",
      "var a = 1;\neval('a = 2');\n",
      "try {} catch (e) { var e = 1; }\n",
      "for (var a of a) {}\n",
    ],
  },
  {
    rule: "no-var",
    filename: "app.tsx",
    fixed: [
      [
        "var a: number = 1;\n(a as number) = 2;\nvar View = () => <b />;\n<View a={a} />;\n",
        "let a: number = 1;\n(a as number) = 2;\nconst View = () => <b />;\n<View a={a} />;\n",
      ],
    ],
    left: ["<View />;\nvar View = () => <b />;\n"],
  },
];

describe.each(TABLES)("$rule in $filename", ({ rule, filename, fixed, left }) => {
  for (const [before, after] of fixed) {
    test(`fixes ${JSON.stringify(before)}`, async () => {
      expect(await fixOnce(before, [rule], filename)).toMatchObject({ code: after, overlaps: false });
      expect((await fixOnce(after, [rule], filename)).violations).toEqual([]);
    });
  }
  for (const code of left) {
    test(`leaves ${JSON.stringify(code)}`, async () => {
      const { violations, fixes } = await fixOnce(code, [rule], filename);
      expect([...new Set(violations.map((violation) => violation.rule))]).toEqual([rule]);
      expect(fixes).toEqual([]);
    });
  }
});

describe("code that is not a whole file", () => {
  const RULES = ["no-bare-except", "no-mutable-default", "no-one-letter-names", "no-var"];
  const inSnippet = async (code, filename) =>
    (await fixOnce(code, RULES, filename, { snippet: true, fragment: true })).code;

  test("an indented snippet keeps its margin", async () => {
    expect(await inSnippet("  def f(a=[]):\n    n = len(a)\n    return n\n")).toBe(
      "  def f(a=None):\n    if a is None:\n      a = []\n    length = len(a)\n    return length\n",
    );
  });

  test("the end of a function's body is fixed", async () => {
    expect(await inSnippet("    n = len(a)\n    return n\n")).toBe("    length = len(a)\n    return length\n");
  });

  test("a bare except is fixed in code that does not parse, and nothing else is", async () => {
    expect(await inSnippet("try:\n    n = 1\nexcept:\n    log(\n")).toBe(
      "try:\n    n = 1\nexcept Exception:\n    log(\n",
    );
  });

  test.each([
    ["the middle of a body", "    n = len(a)\n    use(n)\n", "app.py"],
    ["the middle of a function", "  var count = 0;\n", "app.js"],
    ["a transcript", ">>> x = 1\n>>> x\n1\n", "app.py"],
    ["a notebook cell", "x = 1\n!echo {x}\n", "app.py"],
  ])("%s is left alone", async (_, code, filename) => {
    expect(await inSnippet(code, filename)).toBe(code);
  });
});

test("a rename inside a demo print does not overlap the print's removal", async () => {
  const code = "def f(a):\n    return a\n\nx = f(1)\nfor i in range(x):\n    print(x, i)\n";
  const result = await fixOnce(code, ["no-one-letter-names", "no-print"]);
  expect(result).toMatchObject({ code: "def f(a):\n    return a\n\nitem = f(1)\n", overlaps: false });
  expect(result.fixes.flatMap(({ violations }) => violations)).toHaveLength(3);
});

test("a fix that would break another rule is dropped, and the others are kept", async () => {
  const code = "try:\n    run()\nexcept:\n    pass\ntry:\n    run()\nexcept:\n    log()\n";
  const result = await fixAll(code, ["no-bare-except", "no-swallowed-exception"]);
  expect(result.code).toBe(code.replace("except:\n    log", "except Exception:\n    log"));
  expect(result.fixed.map(({ line }) => line)).toEqual([7]);
});

test("each built-in rule that has a fix shows it in an example, and the example is right", async () => {
  const library = new Library(nodeHost, "");
  for (const id of library.names("rules")) {
    const file = library.open("rules", id, refuseOption);
    const rule = compileRule(id, file, [], library);
    const isShown = rule.definition.examples.fail.some(({ fixed }) => fixed !== undefined);
    expect({ id, isShown }).toEqual({ id, isShown: LANGUAGES.some((language) => hasFix(rule, language)) });
    if (isShown) expect((await tryExamples(id, file, library)).filter(({ ok }) => !ok)).toEqual([]);
  }
});
