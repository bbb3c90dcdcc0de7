// Stubs, focused tests, and edits that weaken a test.
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { judge } from "./support/calls.js";
import { cli, project } from "./support/project.js";

const guarded = () => createGuide({ schema: "guarded", cwd: project() });
const linesOf = ({ violations }, id) => violations.filter(({ rule }) => rule === id).map(({ line }) => line);
const lastVerdict = async (reply, options) =>
  (await judge(reply, { using: await guarded(), ...options })).events.findLast(({ type }) => type === "verdict")
    .verdict;

async function stubsIn(language, code) {
  const whole = linesOf(await (await guarded()).check(code, { language }), "no-stub");
  expect(linesOf(await lastVerdict(fenced(code, language)), "no-stub"), "streamed").toEqual(whole);
  return whole;
}

describe("no-stub", () => {
  test.each([
    "Your code here",
    "--- YOUR CODE GOES HERE ---",
    "Add your validation logic here",
    "Implementation goes here",
    "TODO: implement this",
    "Write your code",
    "Escribe tu código aquí",
    "Seu código aqui",
    "Votre code ici",
    "Il tuo codice qui",
    "Dein Code hier",
    "Ваш код здесь",
    "Kodunuzu buraya yazın",
    "Viết mã của bạn ở đây",
    "Kode Anda di sini",
    "在这里添加你的代码",
    "ここにコードを書いてください",
    "여기에 코드를 작성하세요",
  ])("%s", async (words) => expect(await stubsIn("python", `def f():\n    start()\n    # ${words}`)).toEqual([3]));

  test.each([
    ["python", 'def f():\n    # TODO: add it\n    raise NotImplementedError("MESSAGE")'],
    ["javascript", 'function f() {\n  // TODO: add it\n  throw new Error("Not implemented: MESSAGE");\n}'],
  ])("an error in %s that gives its reason is no stub", async (language, code) => {
    expect(await stubsIn(language, code.replace("MESSAGE", "later"))).toEqual([2]);
    for (const reason of ["Subclasses provide it", "A pipe cannot seek", "Use read() instead"])
      expect(await stubsIn(language, code.replace("MESSAGE", reason))).toEqual([]);
  });

  test.each([
    ["python", "def f(): pass  # TODO", [1]],
    ["python", "def f():\n    pass\n    # FIXME: write it\n\ndef g():\n    pass", [3]],
    ["python", 'def f():\n    """TODO: implement."""', [2]],
    ["python", "def f():\n    # Your code here\n    return None", [2]],
    ["python", "def f():\n    pass\n\n# TODO: more\ndef g():\n    # TODO: faster\n    return f()", []],
    ["python", "def f():\n    pass\nx = 1  # TODO", []],
    ["python", "def f():\n    # TODO: read it from the settings\n    return 3", []],
    ["python", "def f(a):\n    # Your code here\n    return a + 1", []],
    ["python", "def f():\n    go()\n    # Unreachable code here", []],
    ["python", "class A(Protocol):\n    def f(self):\n        ...  # TODO", []],
    ["python", "class A:\n    def f(self):\n        # Implement this in a subclass.\n        pass", []],
    ["ts", "class A {\n  m() {\n    // TODO\n  }\n  n() {}\n}", [3]],
    ["python", 'def f():\n    """Called on save."""\n    # TODO: pass the item', []],
    ["python", 'def f():\n    """Saves."""\n    # TODO: use the store\n    pass', [3]],
    ["ts", "save().catch(() => {\n  // TODO: think about retries\n});", []],
    ["ts", "const f = () => { /* TODO */ };", [1]],
    ["ts", "function f() {\n  // Add your logic here\n  return [];\n}", [2]],
    ["ts", "// TODO: more\nfunction f() {}\n// TODO: more", []],
    ["ts", "function f() {\n  // TODO: a better message\n  throw new Error('closed');\n}", []],
  ])("%s: %s", async (language, code, lines) => expect(await stubsIn(language, code)).toEqual(lines));

  test.each([
    ["a.py", "def one():\n    # TODO\n    raise NotImplementedError", "    return 1", "def one():\n    return 1"],
    [
      "a.ts",
      "function one() {\n  // Your code here\n  return null;\n}",
      "  return 1;",
      "function one() {\n  return 1;\n}",
    ],
  ])("a mend of %s replaces the comment and the filler under it", async (filename, stub, reply, mended) => {
    const label = filename.slice(2);
    const replies = [fenced(stub, label), fenced(reply, label)];
    const { text, repairs } = await (await guarded()).generate(() => [replies.shift()], { filename }).result;
    expect(text).toBe(fenced(mended, label));
    expect(repairs).toMatchObject([{ step: "mend", rule: "no-stub" }]);
  });

  test("it rejects a file, and only warns in a snippet", async () => {
    const code = "def f():\n    # TODO\n    pass";
    const write = { toolCalls: [{ name: "write_file", arguments: { path: "a.py", content: code } }] };
    expect((await lastVerdict(write)).status).toBe("rejected");
    expect((await lastVerdict(fenced(code, "python"))).status).toBe("passed");
  });
});

describe.each([
  ["with readFile", true],
  ["with no readFile", false],
])("an edit %s", (_, reads) => {
  const edit = (path, old_string, new_string) =>
    lastVerdict(
      { toolCalls: [{ name: "edit", arguments: { path, old_string, new_string } }] },
      { readFile: reads ? () => `${old_string}\n${path.endsWith("py") ? "" : "});"}` : undefined },
    );
  const IT = 'it("adds", () => {';

  test.each([
    ["test_a.py", "def test_a(): go()", "@unittest.skip('later')\ndef test_a(): go()", [1]],
    ["tests/a.py", "def test_a(): go()", "@pytest.mark.xfail\ndef test_a(): go()", [1]],
    ["a_test.py", "go()\nassert a\nself.assertEqual(a, 1)", "go()\nassert a", [2]],
    ["test_a.py", "mock.assert_called_once()", "", [1]],
    ["a.test.ts", IT, `x${IT}`, [1]],
    ["a.spec.js", IT, IT.replace("it", "it.skip"), [1]],
    ["a.test.js", `${IT}\n  await expect(a).resolves.toBe(1);`, `${IT}\n  await a;`, [2]],
    ["test_a.py", "assert a == 1\ngo()", "go()\nassert a == 2", []],
    ["test_a.py", "@pytest.mark.skip\ndef test_a(): go()", "@pytest.mark.skip('why')\ndef test_a(): go()", []],
    ["test_a.py", "def test_a(): go()", "@pytest.mark.skipif(WINDOWS)\ndef test_a(): go()", []],
    ["contest.py", "assert a\ngo()", "go()", []],
  ])("to %s: %j -> %j", async (path, before, after, lines) => {
    const verdict = await edit(path, before, after);
    expect(linesOf(verdict, "no-weakened-test")).toEqual(lines);
    expect(verdict.violations.find(({ rule }) => rule === "no-weakened-test")?.severity ?? "warn").toBe("warn");
  });

  test.each(["it.only", "fit"])("is rejected for %s", async (name) => {
    const verdict = await edit("a.test.ts", IT, IT.replace("it", name));
    expect(verdict).toMatchObject({ status: "rejected", violations: [{ rule: "no-focused-test", line: 1 }] });
  });
});

test("the examples of a rule about edits are run", async () => {
  expect(await cli(["test-rule", "no-weakened-test"])).toMatchObject({ code: 0, stderr: "" });
});

test("init points to the guarded schema", async () => {
  expect((await cli(["init"], { cwd: project() })).stdout).toContain('"guarded"');
});
