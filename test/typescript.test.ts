import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { blocksOf, chunksOf, collect, guide, ofType, placesOf, serve } from "./support/streams.js";

// Each case lists its statements. One to a line, they are its code.
const BOUNDARIES = {
  "a template that holds braces, lines and templates": ["const a = `x; ${`}${{ b: 1 }.b}`}\n}`;", "next();"],
  "regexes, and a slash that divides": [
    "const a = /[/{]\\/`'/g;",
    "const b = a / 2 / c;",
    "if (b) {",
    "  /}/.test(c);",
    "}",
  ],
  "JSX text": ["const a = (\n  <p title='{'>it's // not; a {b} comment `\n  </p>\n);", "next();"],
  "type arguments over several lines": [
    "const a = make<\n  Map<string, number>,\n  { b: string; c: number }\n>(1);",
    "next();",
  ],
  "an object type as a type argument": ["const a = useRef<{\n  b: string;\n  c?: number;\n}>(null);", "next();"],
  "a generic arrow whose body is on the next line": ["const a = <T,>(b: T) =>\n  b;", "next();"],
  "no semicolons": ["let a = 1", "a++", "const b = a\n  + 2", "use(b)"],
  "a bracket that continues the line above": ["const a = b\n(c).d()", "next()"],
  "a chain": ["const a = rows\n  // why\n  .filter(Boolean)\n  ?.map(String);", "next();"],
  callbacks: ["load().then((rows) => {", "  use(rows);", "}).catch(() => {", "  fail();", "});"],
  "else on a line of its own": ["if (a) {", "  b();", "}\nelse {", "  c();", "}"],
  "a class": ["class A extends B {", "  #c = 1;", "  @logged\n  d(): void {", "    this.#c++;", "  }", "}"],
  "a string that holds a comment's start": ['const a = "/* // }";', "next();"],
};

describe("statement boundaries", () => {
  test.each(Object.entries(BOUNDARIES))("%s", async (_, parts) => {
    const events = await collect(guide.watch(chunksOf(fenced(parts.join("\n"), "tsx"), 2)));
    const expected = parts
      .map((part) => part.trim().replace(/^\}\s*/, ""))
      .filter((part) => part !== "" && part !== ");");
    expect(ofType(events, "statement").map(({ text }) => text)).toEqual(expected);
    expect(events.at(-1).verdict.status).toBe("passed");
  });
});

test("a file's name picks between a cast and an element", async () => {
  const statuses = (code) =>
    Promise.all(["a.ts", "a.tsx", "a.js"].map(async (filename) => (await guide.check(code, { filename })).status));
  expect(await statuses("const a = <T>b;")).toEqual(["passed", "rejected", "rejected"]);
  expect(await statuses("const a = <T>b</T>;")).toEqual(["rejected", "passed", "passed"]);
});

test("Python's schemas leave it unchecked", async () => {
  for (const schema of ["production", "api", "exploration", "minimal"]) {
    const verdict = await (await createGuide({ schema })).check("eval(x)", { filename: "src/a.ts", scope: false });
    expect(verdict).toMatchObject({ status: "unchecked", reason: "language" });
  }
});

test.each([
  "Let me know if that helps.",
  "function calls are cheap.",
  "const means constant (mostly).",
  "import the module first.",
])("prose is not code: %s", async (line) => expect(await blocksOf(`${line}\nMore prose.`)).toEqual([]));

test("an edit is judged without being a whole file", async () => {
  const edit = (added) => ({
    toolCalls: [
      {
        name: "edit",
        arguments: {
          path: "a.ts",
          old_string: "x",
          new_string: `  } else {\n    ${added}\n  }\n  items.map((item) => {`,
        },
      },
    ],
  });
  const { baseURL } = await serve([edit("eval(item);"), edit("use(item);")]);
  const verdicts = [];
  const onEvent = (event) => event.type === "verdict" && verdicts.push(placesOf(event.verdict));
  await guideOpenAI(new OpenAI({ baseURL, apiKey: "none" }), guide, { onEvent }).chat.completions.create({
    model: "m",
    messages: [],
  });
  expect(verdicts).toEqual([["no-eval:2"], []]);
});

test("a line that cannot be closed off yet is not blamed on the type arguments far above it", async () => {
  const code = "const a = mock<A, []>(() => {\n  one();\n  const b = c\n    ? d\n    : e;\n  two();\n});";
  expect(await blocksOf(`\`\`\`ts\n${code}\n\`\`\``)).toMatchObject([{ verdict: { status: "passed" } }]);
});
