import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { applyCodeChanges, overlap } from "../src/languages/apply-changes.js";
import { python } from "../src/languages/python/index.js";
import { splitLines } from "../src/languages/source.js";

function usesIn(code, choice, options = {}) {
  const uses = [];
  const onSyntaxError = ({ values }) => expect.fail(`${values.reason} in:\n${code}`);
  const reader = python.read({ ...options, onUse: (use) => uses.push(use), onSyntaxError });
  for (const line of splitLines(code)) reader.line(line);
  reader.end();
  return uses.filter((use) => use.choice === choice);
}

const waysIn = (code, choice, options) => usesIn(code, choice, options).map(({ way }) => way);

/** Applies the first rewrite of each use, with no second check, so that a wrong rewrite shows. */
function rewrite(code, choice, way, options = {}) {
  const changes = [];
  for (const use of usesIn(code, choice, options)) {
    const change = use.way === way ? undefined : use.rewrites?.(way)[0];
    if (change && !changes.some((other) => overlap(change, other))) changes.push(change);
  }
  return applyCodeChanges(code, changes, python.editing);
}

describe.each(python.style.choices)("$id", ({ id, ways }) => {
  test.each(Object.entries(ways))("the example of %s takes that way", (way, { example }) => {
    expect([...new Set(waysIn(example, id))]).toEqual([way]);
  });

  test("a rewrite of one example gives the other", () => {
    for (const from of Object.values(ways)) {
      for (const [way, to] of Object.entries(ways))
        expect([from.example, to.example]).toContain(rewrite(from.example, id, way));
    }
  });
});

const def = (...lines) => `def run(items, key):\n${lines.map((line) => line && `    ${line}`).join("\n")}\n`;
const documented = (...lines) => def('"""Find it.', "", ...lines, '"""');

// Each table has pairs of code and its rewritten form, then departures that must get no rewrite, and then look-alikes
// that are no use of the choice at all.
const TABLES = [
  {
    choice: "quotes",
    way: "double",
    rewritten: [
      ["x = rb'\\d', '', f'{y:>{z}}'", 'x = rb"\\d", "", f"{y:>{z}}"'],
      ["x = 'a' 'b'  # 'c'", `x = "a" "b"  # 'c'`],
    ],
    kept: [`x = 'a'''`],
    noUse: [`x = 'say "a"'`, `x = "it's"`, "x = 'it\\'s'", `x = f"{y['a']}"`, "'Module.'", "x = '''a'''"],
  },
  {
    choice: "docstring-quotes",
    way: "triple-double",
    rewritten: [[def("r'Find \\d.'"), def('r"""Find \\d."""')]],
    kept: [def(`'Find "it"'`)],
    noUse: [def(`'Find """it""".'`), def("pass", "'Find.'")],
  },
  {
    choice: "short-docstring-layout",
    way: "same-line",
    rewritten: [[def('"""', 'Find "it"', '"""'), def('"""Find "it" """')]],
    noUse: ['def run(): """Find.\n    """', def('"""', "Find \\", '"""'), def('""" """')],
  },
  {
    choice: "docstring-opening",
    way: "next-line",
    rewritten: [['class A:\n\t""" One.\n\tTwo.\n\t"""', 'class A:\n\t"""\n\tOne.\n\tTwo.\n\t"""']],
    noUse: [
      def('"""', ">>> run()", "1", '"""'),
      def('"""', "Args:", "    key: It.", '"""'),
      def('"""\\', "One.", 'Two."""'),
      def('"""', "Title", "=====", '"""'),
    ],
  },
  { choice: "docstring-closing", way: "same-line", noUse: [documented('Say "it"')] },
  {
    choice: "docstring-sections",
    way: "sphinx",
    rewritten: [
      [
        documented(
          "Parameters:\n    - items (List[int]): The items.\n    - key: The key:\n      any.",
          "",
          "Returns:",
          "bool: Whether.",
          ">>> run([], 1)",
          "False",
        ),
        documented(
          ":param items: The items.",
          ":type items: List[int]",
          ":param key: The key:",
          "    any.",
          ":returns: Whether.",
          ":rtype: bool",
          "",
          ">>> run([], 1)",
          "False",
        ),
      ],
      [
        documented("Returns: the item", "Raises:", "    KeyError: If absent."),
        documented(":returns: the item", ":raises KeyError: If absent."),
      ],
      [
        documented("Returns", "-------", "found : bool", "    Whether."),
        documented(":returns: found -- Whether.", ":rtype: bool"),
      ],
    ],
    kept: [
      documented("Args:", "key: The key,", "which may be long."),
      documented("Args:", "key: The key.", "Beware: it is slow."),
      documented("@param key: The key.", "@since: 2.0"),
      documented("Returns", "-------", "int", "    One.", "str", "    Two."),
      documented("Args:", "    key: The key.", "Attributes:", "    size: Its size."),
    ],
    noUse: [
      documented("Example:", "    >>> run()"),
      documented("Returns the item."),
      documented(":class:`Item` is it."),
    ],
  },
  {
    choice: "docstring-sections",
    way: "numpy",
    rewritten: [
      [
        documented(":param int key: The key.", "", "It is slow.", "", "Example:", "    >>> run()"),
        documented(
          "It is slow.",
          "",
          "Parameters",
          "----------",
          "key : int",
          "    The key.",
          "",
          "Examples",
          "--------",
          ">>> run()",
        ),
      ],
    ],
  },
  {
    choice: "function-docstrings",
    way: "documented",
    noUse: ["def _run(): pass", "def test_run(): pass", "@overload\ndef run(): ...", "def _a():\n    def b(): pass"],
  },
  {
    choice: "method-docstrings",
    way: "documented",
    noUse: [
      "class A:\n    def __len__(self): pass",
      "class A:\n    @a.setter\n    def a(self, b): pass",
      "class _A:\n    def a(self): pass",
    ],
  },
  {
    choice: "parameter-annotations",
    way: "annotated",
    noUse: ["class A:\n    def a(self, *rest): pass", "a = lambda b: b"],
  },
  {
    choice: "return-annotations",
    way: "annotated",
    rewritten: [["def run(a):\n    a.clear()\n    return", "def run(a) -> None:\n    a.clear()\n    return"]],
    kept: [
      def("return key"),
      def("yield key"),
      def("raise NotImplementedError"),
      def("pass"),
      `@route\n${def("go()")}`,
      def("...", "go()"),
    ],
  },
  {
    choice: "union-types",
    way: "bar",
    rewritten: [
      [
        "import typing as t\na: t.Dict[str, t.Union[None, int, list[str]]]",
        "import typing as t\na: t.Dict[str, int | list[str] | None]",
      ],
      ["a: Optional['Node']", "a: 'Node | None'"],
    ],
    kept: [
      "a: Optional[callable]",
      "a: Union['A', int]",
      "from threading import Lock\na: Optional[Lock]",
      "A = 'B'\na: Optional[A]",
      "a: Union[int,  # why\n  str]",
    ],
    noUse: [
      "A = Optional[int]",
      def("a: int | None = 1"),
      "if TYPE_CHECKING:\n    a: int | None",
      "a: 'Optional[int]'",
      "from forms import Optional\na: Optional[int]",
      "a: Annotated[int, A | B]",
      "from __future__ import annotations\na: Optional[int]",
    ],
  },
  {
    choice: "union-types",
    way: "typing",
    rewritten: [
      ["import os\na: int | str | None\n", "import os\nfrom typing import Union\na: Union[int, str, None]\n"],
    ],
    kept: ["from forms import Optional\na: int | None", "if CHECKING:\n    from typing import Optional\na: int | None"],
  },
  {
    choice: "string-formatting",
    way: "f-string",
    rewritten: [
      [`a = "{0:>3} {{{k!r}}} {0}".format(b["c"], k=d)`, `a = f"{b['c']:>3} {{{d!r}}} {b['c']}"`],
      ['a = u"%s: %d%% {}" % (b, len(c))', 'a = f"{b!s}: {len(c)}% {{}}"'],
    ],
    kept: [
      '"%s" % a',
      '"%d" % (a,)',
      '"%.2f" % (a,)',
      '"%s %s" % (a,)',
      '"{} {}".format(a, a.pop())',
      '"{0} {0}".format(a())',
      '"{}".format(a, b())',
      '"{} {0}".format(a)',
      '"{0.b}".format(a)',
      '"{}".format("\\n".join(a))',
      '"{}".format(  # why\n  a)',
    ],
    noUse: [
      'log.info("%s" % a)',
      '_("{}").format(a)',
      '_("%s" % a)',
      'b"%s" % (a,)',
      '"%(a)s" % b',
      '"{a}".format(**b)',
      "a % b",
      'f"a"',
    ],
  },
  {
    choice: "string-formatting",
    way: "percent",
    rewritten: [['f"{a!r} 5%".upper()', '("%r 5%%" % (a,)).upper()']],
    kept: ['f"{a}"', 'f"{a!r:>3}"', 'f"{a=}"'],
  },
  {
    choice: "local-names",
    way: "snake-case",
    rewritten: [
      [
        def("rawURLText = key.rawURLText", "go(rawURLText=rawURLText)"),
        def("raw_url_text = key.rawURLText", "go(rawURLText=raw_url_text)"),
      ],
    ],
    kept: [
      def("myKey = 1", "return my_key"),
      def("myKey = 1", "return locals()"),
      def("myKey = 1", 'return f"{myKey=}"'),
      def("myURL = myUrl = 1"),
    ],
    noUse: [
      "myKey = 1",
      "def run(myKey):\n    myKey = 1",
      def("global myKey", "myKey = 1"),
      def("key_1 = total = MAX_SIZE = 1"),
      "class A:\n    myKey = 1",
    ],
  },
  {
    choice: "list-building",
    way: "comprehension",
    rewritten: [
      [
        def("found: list = []", "for item in 1, 2:", "    if item:", "        found.append(item)"),
        def("found: list = [item for item in (1, 2) if item]"),
      ],
    ],
    kept: [def("found = []", "for item in items:  # why", "    found.append(item)")],
    noUse: [
      def("found = []", "for item in items:", "    found.append(item)", "return item"),
      def("found = []", "for item in items:", "    found.append(item)", "for item in item: pass"),
      def("found = []", "for item in items:", "    if item not in found:", "        found.append(item)"),
      def("found = []", "for item in items:", "    found.append(item)", "    go()"),
      def("found = []", "for item in items:", "    found.append(item)", "else:", "    go()"),
      def(
        "found = []",
        "for item in items:",
        "    if item:",
        "        found.append(item)",
        "    else:",
        "        go()",
      ),
      def("found = []", "for item in items:", "    found.append(item + one for one in key)"),
      def("found = key = []", "for item in items:", "    found.append(item)"),
      def("found = []", "for item in items:", "    found.append(super().get(item))"),
      def(
        "try:",
        "    found = []",
        "    for item in items:",
        "        found.append(item)",
        "except E:",
        "    return found",
      ),
      def("def size(): return len(found)", "found = []", "for item in items:", "    found.append(size())"),
      "found = []\nfor item in items:\n    found.append(item)",
    ],
  },
  {
    choice: "reporting",
    way: "logger",
    kept: [def("print(key)")],
    noUse: [
      "print(1)",
      "def main():\n    print(1)",
      def("print(1, file=key)"),
      def("key.print(1)"),
      def("math.log(1)"),
    ],
  },
  {
    choice: "paths",
    way: "pathlib",
    kept: ["from os.path import join\njoin(a, b)"],
    noUse: ['",".join(a)', "from fastapi import Path\nPath()", "import os\nos.path.commonprefix(a)"],
  },
];

describe.each(TABLES)("$choice, to $way", ({ choice, way, rewritten = [], kept = [], noUse = [] }) => {
  test.each(rewritten)("rewrites %j", (code, expected) => {
    expect(rewrite(code, choice, way)).toBe(expected);
  });

  test.each(kept)("only reports %j", (code) => {
    expect(waysIn(code, choice).filter((found) => found !== way)).not.toEqual([]);
    expect(rewrite(code, choice, way)).toBe(code);
  });

  test.each(noUse)("finds no use in %j", (code) => {
    expect(waysIn(code, choice)).toEqual([]);
  });
});

test.each([
  ["local-names", "snake-case", def("myKey = key")],
  ["list-building", "comprehension", def("found = []", "for item in items:", "    found.append(item)")],
  ["return-annotations", "annotated", def("items.clear()")],
  ["union-types", "typing", "a: int | None\n"],
])("%s is not rewritten in a fragment, since that needs the rest of the file", (choice, way, code) => {
  expect(rewrite(code, choice, way)).not.toBe(code);
  expect(rewrite(code, choice, way, { fragment: true })).toBe(code);
});

test("stub files make no choices, and test files none about docstrings and types", () => {
  const code = def("return 'a'");
  expect(waysIn(code, "quotes", { filename: "app.pyi" })).toEqual([]);
  for (const choice of ["function-docstrings", "parameter-annotations", "return-annotations"]) {
    expect(waysIn(code, choice, { filename: "src/contest.py" })).toEqual(["bare"]);
    expect(waysIn(code, choice, { filename: "src/test_app.py" })).toEqual([]);
  }
});

describe("a rewrite that changes the syntax tree prints the same under Python", () => {
  const run = (code) => execFileSync("python3", ["-c", code], { encoding: "utf8" });

  const FORMATS = String.raw`
import decimal, enum
class Odd:
    def __format__(self, spec): return "formatted"
    def __str__(self): return "text"
    def __repr__(self): return chr(233)
class Level(int, enum.Enum):
    LOW = 1
for value in [1, 2.5, True, None, "{%s}", (), (1,), (1, 2), {"a": 1}, decimal.Decimal("2.675"), Level.LOW, Odd()]:
    box, stack = {"k": value}, [1, 2, 3]
    print("%s|%r|%a|100%%|{}" % (value, value, value), "%s" % str(value), "%d" % len(stack))
    print("{}|{!s:>9}|{{}}|%s".format(value, value), "{1}{0}{1}{name!r}".format(value, box["k"], name=value))
    print("{} {}".format(stack, stack.pop()), "{} {}".format(stack.pop(), stack), f"{stack} {stack.pop()}")
    print(f"{value}", f"{value!r}%\t{{" * 2, f"{box['k']!s}"[1:], rf"\d{value!a}", f"{value=}", f"{1 if value else 2!r}")
`;
  const NAMES = `
itemCount = item_total = "module"
def run(itemList):
    myTotal, last_item = 0, None
    def add(amount):
        nonlocal myTotal
        myTotal += amount
    for nextItem in itemList:
        add(nextItem)
        last_item = nextItem
    try:
        1 / 0
    except ZeroDivisionError as someError:
        error_name = type(someError).__name__
    item_count = itemTotal = 7
    squares = [nextItem * nextItem for nextItem in itemList if (seen_item := nextItem)]
    return dict(myTotal=myTotal), f"{last_item} {error_name=}", squares, seen_item, item_count, itemCount, itemTotal, item_total
print(run(itemList=[1, 2]))
`;
  const LOOPS = `
def run(rows, flag):
    pairs = []
    for first, *rest in rows if flag else reversed(rows):
        if first if flag else rest:
            if print("tried", first) is None:
                pairs.append((first, [first + other for other in rest], "long enough to be broken over lines"))
    parts = []
    for first in rows: parts.append(tuple(part for part in first))
    last = []
    for row in rows:
        last.append(row)
    return pairs, [list(one) for one in parts], last, row
print(run([[0, 1], [2], [3, 4]], True), run([[0, 1], [2]], False))
`;

  test.each([
    ["string-formatting", "f-string", FORMATS],
    ["string-formatting", "format", FORMATS],
    ["string-formatting", "percent", FORMATS],
    ["local-names", "snake-case", NAMES],
    ["local-names", "camel-case", NAMES],
    ["list-building", "comprehension", LOOPS],
  ])("%s, to %s", (choice, way, code) => {
    const rewritten = rewrite(code, choice, way);
    expect(rewritten).not.toBe(code);
    expect(run(rewritten)).toBe(run(code));
  });
});
