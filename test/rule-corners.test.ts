// The edges of the rules about handlers, secrets and unreachable code, and of the input that a guide takes.
import { createGuide } from "guiderail";
import { expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { project } from "./support/project.js";
import { blocksOf, guide, rulesOf } from "./support/streams.js";

const rulesBroken = async (code, filename = "a.py") =>
  rulesOf(await guide.check(code, { filename })).filter((rule) => !rule.startsWith("no-undefined-"));

test.each([
  ["The cache is optional.", true],
  ["缓存是可选的", true],
  ["TODO: handle this", false],
  ["noqa: S110", false],
  ["pylint: disable=broad-except", false],
  ["eslint-disable-line no-empty", false],
  ["... existing error handling ...", false],
  ["...", false],
])("a handler with the comment %j is acceptable: %s", async (comment, acceptable) => {
  const handlers = [
    ["a.py", `try:\n    run()\nexcept Exception:  # ${comment}\n    pass\n`],
    ["a.py", `try:\n    run()\nexcept Exception: pass  # ${comment}\n`],
    ["a.py", `try:\n    run()\nexcept Exception:\n    # ${comment}\n    pass\n`],
    ["a.py", `try:\n    run()\nexcept Exception:\n    pass  # ${comment}\nrun()\n`],
    ["a.py", `try:\n    run()\nexcept Exception:\n    pass\n    # ${comment}\nrun()\n`],
    ["a.js", `try {\n  run();\n} catch {\n  // ${comment}\n}\n`],
  ];
  for (const [filename, code] of handlers) {
    const rules = await rulesBroken(code, filename);
    expect(rules.includes(filename === "a.py" ? "no-swallowed-exception" : "no-empty-catch"), code).toBe(!acceptable);
  }
});

test.each([
  "try:\n    run()  # It may fail.\nexcept Exception:\n    pass\n",
  "try:\n    run()\nexcept Exception:\n    pass\n# Go on.\nrun()\n",
  "try:\n    run()\nexcept Exception:\n    pass\nrun(  # Go on.\n    # With one.\n    1)\n",
])("a comment outside a handler is no reason: %j", async (code) => {
  expect(await rulesBroken(code)).toEqual(["no-swallowed-exception"]);
});

const RANDOM = "q7Zp2Lx9Vb4Nw8Rt1Ky6";
test.each([
  [`header = "bearer ${RANDOM}"`, true],
  [`header = "Authorization: BEARER ${RANDOM}"`, true],
  [`api_key = "${RANDOM}1234"`, true],
  ['api_key = "9b74c9897bac770ffc029102a200c5de"', true],
  ['api_key = "7D1C9E42-5B8A-4F36-A0D7-3E91C6B2F854"', true],
  ['HEROKU_KEY = "7d1c9e42-5b8a-4f36-a0d7-3e91c6b2f854"', true],
  ['FOLDER_KEY = "7D1C9E42-5B8A-4F36-A0D7-3E91C6B2F854"', false],
  ['ACCEPT_SECRET = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"', false],
  ['api_key = "sk-1234567890abcdef1234567890abcdef"', false],
  ['api_key = "sk-abcdefghijklmnopqrstuvwxyz123456"', false],
  ['api_key = "sk-proj-abc123def456ghi789jkl012"', false],
  ['api_key = "a1b2c3d4e5f6g7h8i9j0"', false],
  ['api_key = "0123456789abcdef0123456789abcdef"', false],
  ['api_key = "sk-ant-api03-your-key-here-000000"', false],
  ['token = "123e4567-e89b-12d3-a456-426614174000"', false],
  ['header = "bearer abc123def456ghi789"', false],
])("%s is a secret: %s", async (code, isSecret) => {
  expect(await rulesBroken(code)).toEqual(isSecret ? ["no-secrets"] : []);
});

test.each([
  ["try: return a()|except OSError: raise|except KeyError: return 1", true],
  ["try: return a()|finally: b()", true],
  ["try: a()|finally: return 1", true],
  ["try: a()|except OSError: return 1|else: return 2|finally: b()", true],
  ["try: return a()|except OSError: b()|except KeyError: return 1", false],
  ["try: a()|except OSError: return 1", false],
  ["try: a()|except OSError: b()|else: return 2", false],
  ["try:|    with suppress(OSError): return a()|finally: b()", false],
  ["for x in a():|    try: break|    finally: b()", false],
])("in Python, the code after %j is unreachable: %s", async (lines, unreachable) => {
  const body = `def f():\n    ${lines.replaceAll("|", "\n    ")}\n`;
  expect(await rulesBroken(`${body}    after()\n`)).toEqual(unreachable ? ["no-unreachable-code"] : []);
  expect(await rulesBroken(`${body}    yield from ()\n`)).toEqual([]);
});

test.each([
  ["try { return a(); } catch (error) { throw error; }", true],
  ["try { return a(); } finally { b(); }", true],
  ["try { a(); } finally { return 1; }", true],
  ["try { if (a) return 1; else return 2; } catch { return 3; } finally { b(); }", true],
  ["try { return a(); } catch { b(); }", false],
  ["try { a(); } catch { return 1; }", false],
  ["try { a(() => { return 1; }); } finally { b(); }", false],
  ["out: try { break out; } finally { b(); }", false],
])("in JavaScript, the code after %j is unreachable: %s", async (statement, unreachable) => {
  const body = `function* f() {\n  ${statement}\n`;
  expect(await rulesBroken(`${body}  after();\n}\n`, "a.js")).toEqual(unreachable ? ["no-unreachable-code"] : []);
  expect(await rulesBroken(`${body}  yield 1;\n}\n`, "a.js")).toEqual([]);
});

test.each([
  ["value = eval(input())\n3", ["no-eval"]],
  ["print(eval(input()))", ["no-eval"]],
  ["def load(text):\n    return eval(text)", ["no-eval"]],
  ["for line in open('a'):\n    eval(line)", ["no-eval"]],
  ["Point(x=1, y=<Size 2>)", []],
  ["p = Point(size=<Size 2>)", []],
  ["if you see this:\nit works", []],
  ['Traceback (most recent call last):\n  File "a", line 1\n    x = eval(y)\nValueError: no', []],
])("straight after a transcript's output, %j breaks %j", async (lines, rules) => {
  const [block] = await blocksOf([fenced(`>>> 1 + 1\n2\n${lines}`)]);
  expect(rulesOf(block.verdict)).toEqual(rules);
});

test.each([undefined, null, 3, {}, new Uint8Array(1)])("%j is refused as code", async (code) => {
  for (const method of ["check", "score"]) {
    const message = expect.stringContaining(`${method}: the code must be a string`);
    await expect(guide[method](code)).rejects.toMatchObject({ name: "GuideError", kind: "input", message });
  }
});

test.each([
  [0, 0],
  [Number.POSITIVE_INFINITY, 1],
  [1, Number.NaN],
  [Number.MAX_VALUE, Number.MAX_VALUE],
])("the style weights %d and %d are refused", async (syntax, semantic) => {
  const refusal = { kind: "config", message: expect.stringMatching(/weights/i) };
  await expect(createGuide({ styleWeights: { syntax, semantic } })).rejects.toMatchObject(refusal);
  const weights = `{ syntax: ${syntax}, semantic: ${semantic} }`.replace("Infinity", ".inf").replace("NaN", ".nan");
  const cwd = project({
    "schemas/one.yaml": `rules: [{ id: style-confidence, enabled: true, params: { weights: ${weights} } }]`,
  });
  await expect(createGuide({ schema: "one", cwd })).rejects.toMatchObject(refusal);
});
