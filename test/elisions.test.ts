// Elisions are known by their words, their form and their place.
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { blocksOf, guide, rulesOf } from "./support/streams.js";

/** Code with a comment in each of three places, in each language. */
const PLACES = {
  heading: {
    "a.py": (text) => `class Cart:\n    size = 0\n\n    # ${text}\n    def total(self):\n        return 0\n`,
    "a.ts": (text) => `class Cart {\n  size = 0;\n\n  // ${text}\n  total() { return 0; }\n}\n`,
  },
  apart: {
    "a.py": (text) => `class Cart:\n    size = 0\n\n    # ${text}\n\n    def total(self):\n        return 0\n`,
    "a.js": (text) => `class Cart {\n  size = 0;\n\n  /* ${text} */\n\n  total() { return 0; }\n}\n`,
  },
  last: {
    "a.py": (text) => `class Cart:\n    size = 0\n    # ${text}\n\ncart = Cart()\n`,
    "b.py": (text) => `def run():\n    print(1)\n    '''${text}'''\n`,
    "a.ts": (text) => `class Cart {\n  size = 0;\n  // ${text}\n}\n`,
    "b.ts": (text) => `run();\n/*\n * ${text}\n */\n`,
    "c.js": (text) => `function run() {\n  start();\n  "${text}";\n}\n`,
    "a.tsx": (text) => `const page = (\n  <main>\n    <Top />\n    {/* ${text} */}\n  </main>\n);\n`,
  },
};

const list = (text) => text.trim().split(/\s*[|\n]\s*/);
const rulesBroken = async (code, filename) =>
  rulesOf(await guide.check(code, { filename })).filter((rule) => !/^no-(?:stub|undefined-identifiers)$/.test(rule));

/** Each is an elision from this place on, and an ordinary comment in the places before it. */
const FROM = {
  heading: list(`
    ... existing code ... | ... 40 more lines ... | [previous methods remain unchanged] | Other methods stay as they are
    Insert the original methods here | ... keep existing code (handlers) | (rest of methods ...) | 其余代码保持不变
    ... 其餘程式碼保持不變 ... | El resto del código permanece igual | ... restante do código ... | ... reste du code inchangé ...
    Der restliche Code bleibt unverändert | Остальной код без изменений | 残りのコードは変更なし | 나머지 코드는 동일
    Il resto del codice rimane invariato | ... kodun geri kalanı aynı ... | ... phần còn lại giữ nguyên ...
    ... kode lainnya tetap sama ... | Everything above this line stays the same`),
  apart: list(`
    remaining methods | Existing code | (no changes below this line) | Same as before | Other methods...
    ... draw the owl ... | Rest of the class | 以下省略 | Resto de la clase
    Keep the original function`),
  last: list("Other methods | Existing tests | other properties | Weitere Methoden | 其他方法"),
  never: list(`
    Parse the rest of the file | Add more routes here | Leave the other fields unchanged if the key is missing
    Loading... | TODO: implement the remaining methods | The remaining items are sorted by size | 处理剩余的元素
    Procesar el resto de la lista | Обрабатываем остальные элементы | Simple types remain unchanged | Your code here
    Other methods are inherited | The original list is unchanged | REST API routes`),
};

describe.each(Object.keys(FROM).map((from, rank) => ({ from, rank })))("an elision from $from on", ({ from, rank }) => {
  test.each(FROM[from])("%s", async (text) => {
    for (const [index, [place, files]] of Object.entries(PLACES).entries()) {
      for (const [filename, write] of Object.entries(files)) {
        const expected = index >= rank ? ["no-elided-code"] : [];
        expect(await rulesBroken(write(text), filename), `${place} in ${filename}`).toEqual(expected);
      }
    }
  });
});

test.each([
  ["a.py", "x = 1\nif x:\n    # Same as before\n    pass\n"],
  ["a.py", 'class Rest:\n    """Other methods."""\n'],
  ["a.py", "x = 1\n# This value is shared with\n# the rest of the code\n"],
  ["a.py", "x = 1  # other methods\n"],
  ["a.py", "# Other tests\n# def test_old(): pass\n"],
  ["a.ts", "run(/* other options */ options);\n"],
  ["a.ts", "if (a) {\n  run();\n} else {\n  // no changes\n}\n"],
  ["a.py", "# Lines end in \\n, and never in \\r\\n.\n"],
  ["a.py", "# The input is 'a = 1\\nb = 2'.\n"],
  ["a.js", "// Joined as a\\nb = 2\nrun();\n"],
])("an ordinary comment in %s: %j", async (filename, code) => {
  expect(await rulesBroken(code, filename)).toEqual([]);
});

test.each([
  ["a.py", "# The cart\\nclass Cart:\\n    size = 0\\n"],
  ["a.py", "# Don't edit\\r\\nLIMIT = 3\\r\\n"],
  ["a.js", "// The cart\\nconst size = 0;\\n"],
  ["a.js", "#!/usr/bin/env node\\nconsole.log(1);\\n"],
  ["a.ts", "// cart.ts\\n\\nexport class Cart {}\\n"],
])("line breaks that were escaped twice in %s: %j", async (filename, code) => {
  const { violations } = await guide.check(code, { filename });
  expect(violations).toMatchObject([{ rule: "no-elided-code", message: expect.stringContaining("escaped twice") }]);
});

test("a stream finds the same elisions as a check", async () => {
  for (const files of Object.values(PLACES)) {
    for (const [filename, write] of Object.entries(files)) {
      const code = write("remaining methods");
      const [block] = await blocksOf([...fenced(code.trimEnd(), filename.split(".")[1])]);
      const { violations } = await guide.check(code, { filename });
      const places = (found) => found.map(({ rule, line, column }) => ({ rule, line, column }));
      expect(places(block.verdict.violations), code).toEqual(places(violations));
    }
  }
});

test.each([
  ["a.py", 'class Cart:\n    size = 0\n    "remaining methods"\n\ncart = Cart()\n'],
  ["a.py", "def run():\n    pass  # existing logic\n\nrun()\n"],
  ["a.js", 'function run() {\n  start();\n  "remaining code";\n}\nrun();\n'],
])("statements are held while a comment's place is not known, in %s: %j", async (filename, code) => {
  let delivered = "";
  const onEvent = (event) => {
    if (event.type === "text") delivered += event.text;
  };
  const text = fenced(code.trimEnd(), `${filename.split(".")[1]} title="${filename}"`);
  const run = guide.watch([...text], { delivery: "statements", filename, onEvent });
  expect(rulesOf((await run.result).blocks[0].verdict)).toEqual(["no-elided-code"]);
  expect(delivered).not.toMatch(/remaining|existing/);
});
