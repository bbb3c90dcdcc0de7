import { expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { chunksOf, collect, guide, ofType } from "./support/streams.js";

test.each([
  ['s = """a\n(b\n"""\nx = 1', ['s = """a\n(b\n"""', "x = 1"]],
  ['s = f"{d["k"]:{w}} {f\'{1}\'} {{"\nx = 1', ['s = f"{d["k"]:{w}} {f\'{1}\'} {{"', "x = 1"]],
  ['s = f"{a +\n  b}"', ['s = f"{a +\n  b}"']],
  ["x = [1,  # ]\n  2]\ny = 1 + \\\n  2", ["x = [1,  # ]\n  2]", "y = 1 + \\\n  2"]],
  ["@a\n\n@b(1)\ndef f():\n\tpass", ["@a\n\n@b(1)\ndef f():", "pass"]],
  ["a = 1; b = ';'; c = 3;", ["a = 1", "b = ';'", "c = 3"]],
  ["if a: b(); c()\nelif d: e()\nelse: f()", ["if a:", "b()", "c()", "elif d:", "e()", "else:", "f()"]],
  ["try:\n  a\nexcept E as e:\n  b\nfinally:\n  c", ["try:", "a", "except E as e:", "b", "finally:", "c"]],
  ["match = 1\nmatch match:\n  case {1: x} if x: pass", ["match = 1", "match match:", "case {1: x} if x:", "pass"]],
  ['𝓍 = "😀"  # 🎉\nr = r"\\""', ['𝓍 = "😀"', 'r = r"\\""']],
])("statements of %j, a UTF-16 unit at a time", async (code, expected) => {
  const events = await collect(guide.watch(chunksOf(fenced(code), 1)));
  expect(ofType(events, "statement").map(({ text }) => text)).toEqual(expected);
});

test.each([
  "def f[T=int](x): ...",
  "type Pair[T, *Ts, **P] = tuple[T, T]",
  's = t"{x!r:>{w}}"',
  "try: a\nexcept A, B: b",
  "try: a\nexcept* A: b",
  "with (a as b, c as d,): pass\nwith (a, b) as c: pass\nwith (yield_ := a): pass",
  "x = 1if a else 0x_f + 1_0.e-1j",
  "a[1:2, ::3, *b] = lambda x, /, *, y=1, **k: (z := 1)",
  "def f():\n  x = 1\n  def g():\n    nonlocal x, y\n  y = 2",
  "def f():\n  return (await x for x in y)",
  "async def f():\n  return [await x async for x in y]",
  '"doc"\nfrom __future__ import annotations',
  "match a:\n  case -1 + 2j | 'a' 'b' | C(1, k=[*_]): pass\n  case _: pass",
  "\fx = 1\nif x:\n\ty = 1\n\tz = 2",
  "",
])("valid: %j", async (code) => {
  expect((await guide.check(code)).violations.filter(({ rule }) => rule === "valid-syntax")).toEqual([]);
});

test.each(
  [
    ["def f():\nreturn 1", 2, "expected an indented block"],
    ["if x:\n    # nothing", 1, "expected an indented block"],
    ['print "x"', 1, "found a string"],
    ["return 1", 1, "outside a function"],
    ["  x = 1", 1, "unexpected indent"],
    ["if x:\n    a\n  b", 3, "no outer level"],
    ["if x:\n\ta\n        b", 3, "tabs and spaces"],
    ["x = (1,\n2", 1, "never closed"],
    ["x = [1)", 1, "does not match"],
    ['x = "a\ny = 1', 1, "unterminated"],
    ['x = """a', 1, "unterminated"],
    ['x = "C:\\Users"', 1, "escape"],
    ['x = f"{a"', 1, "unterminated"],
    ['x = f"a}"', 1, "single '}'"],
    ['x = b"é"', 1, "ASCII"],
    ['x = b"a" "b"', 1, "cannot join"],
    ["x = 012", 1, "invalid number"],
    ["x = “a”", 1, "U+201C"],
    ["f() = 1", 1, "cannot assign"],
    ["a, b += 1", 1, "single target"],
    ["f(a=1, b)", 1, "positional"],
    ["f(a=1, a=2)", 1, "repeated"],
    ["f(x for x in y, 1)", 1, "generator"],
    ["def f(a=1, b): pass", 1, "without a default"],
    ["def f(a, a): pass", 1, "duplicate"],
    ["def f():\n  await x", 2, "async function"],
    ["class A:\n  yield 1", 2, "outside a function"],
    ["for x in y:\n  pass\nelse:\n  break", 4, "outside a loop"],
    ["while x:\n  def f():\n    continue", 3, "outside a loop"],
    ["try:\n  a\nb", 3, "'except' or 'finally'"],
    ["try:\n  a", 2, "'except' or 'finally'"],
    ["a\nelse:\n  b", 2, "does not belong"],
    ["@a\nx = 1", 2, "decorator"],
    ["def f():\n  nonlocal x", 2, "no binding"],
    ["def f():\n  x = 1\n  def g():\n    global x\n    def h():\n      nonlocal x", 6, "no binding"],
    ["def f():\n  x = 1\n  global x", 3, "after its first use"],
    ["def f():\n  from a import *", 2, "module level"],
    ["import a\nfrom __future__ import annotations", 2, "come first"],
    ["match a:\n  case x: pass\n  case 1: pass", 3, "unreachable"],
    ["[x := 1 for x in y]", 1, "rebind"],
    ["async def f():\n  yield 1\n  return 2", 3, "async generator"],
    [`x = ${"(".repeat(20_000)}`, 1, "too many nested"],
    [`x = ${"-".repeat(20_000)}1`, 1, "too deeply"],
    [`x = 1${" + 1".repeat(20_000)}`, 1, "too deeply"],
  ].map(([code, line, reason]) => [code.slice(0, 40), code, line, reason]),
)("invalid: %j", async (_, code, line, reason) => {
  const verdict = await guide.check(code);
  expect(verdict.status).toBe("rejected");
  expect(verdict.violations.find(({ rule }) => rule === "valid-syntax")).toMatchObject({
    line,
    message: expect.stringContaining(reason),
  });
});
