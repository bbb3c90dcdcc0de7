import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync, transformSync } from "esbuild";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { applyCodeChanges, overlap } from "../src/languages/apply-changes.js";
import { readAll } from "../src/languages/read-all.js";
import { javascript, typescript } from "../src/languages/typescript/index.js";
import { cli, project, ROOT } from "./support/project.js";

function usesIn(code, { language = typescript, ...options } = {}) {
  const uses = [];
  const onSyntaxError = ({ values }) => expect.fail(`${values.reason} in:\n${code}`);
  readAll(language, code, { ...options, onUse: (use) => uses.push(use), onSyntaxError });
  return uses;
}

const waysIn = (code, choice, options) =>
  usesIn(code, options)
    .filter((use) => use.choice === choice)
    .map(({ way }) => way);

/** Applies rewrites until none is left, with no second check, so that a wrong rewrite shows. */
function conform(code, ways, options) {
  const changes = [];
  for (const use of usesIn(code, options)) {
    const way = ways[use.choice] ?? use.way;
    const change = way === use.way ? undefined : use.rewrites?.(way)[0];
    if (change && !changes.some((other) => overlap(change, other))) changes.push(change);
  }
  return changes.length === 0 ? code : conform(applyCodeChanges(code, changes, typescript.editing), ways, options);
}

const minified = (code, loader = "ts") => transformSync(code, { loader, minify: true, minifyIdentifiers: false }).code;

/** What the code logs, once its promises have settled. */
async function run(code) {
  const logged = [];
  const compiled = transformSync(code, { loader: "ts" }).code;
  runInNewContext(compiled, { log: (value) => logged.push(JSON.stringify(value)) });
  await new Promise(setImmediate);
  expect(logged).not.toEqual([]);
  return logged;
}

const SNIPPET = { snippet: true, excerpt: true };

describe.each([typescript, javascript])("$name", (language) => {
  describe.each(language.style.choices)("$id", ({ id, ways }) => {
    test.each(Object.entries(ways))("the example of %s takes that way", (way, { example }) => {
      expect([...new Set(waysIn(example, id, { language }))]).toEqual([way]);
    });

    test("a rewrite of one example gives the other", () => {
      for (const from of Object.values(ways)) {
        for (const [way, to] of Object.entries(ways))
          expect([from.example, to.example]).toContain(conform(from.example, { [id]: way }, { language }));
      }
    });
  });
});

describe("layout", () => {
  const BARE = { quotes: "single", semicolons: "none", "member-separators": "none", indentation: "tabs" };
  const WIDE = { quotes: "double", semicolons: "always", "member-separators": "comma", indentation: "four-spaces" };

  test.each([
    [{ quotes: "single" }, `"use strict";\nf("a", "it's", '"', "\\n");`, `'use strict';\nf('a', "it's", '"', '\\n');`],
    [{ quotes: "single" }, `<a b="c" d={"e"} />;`, `<a b="c" d={'e'} />;`],
    [{ semicolons: "none" }, "a(); // b\n[c] = d;\n(e)();\n`f`;\n-g;", "a() // b\n;[c] = d\n;(e)()\n;`f`\n;-g"],
    [{ indentation: "tabs" }, "if (a) {\n if (b) {\n    c();\n }\n}", "if (a) {\n\tif (b) {\n\t\tc();\n\t}\n}"],
    [{ semicolons: "always" }, "a() // b\n;[c] = d", "a(); // b\n[c] = d;"],
    [{ semicolons: "none" }, "for (let a;;);\nif (a) b(); else { c(); }", "for (let a;;);\nif (a) b(); else { c() }"],
    [{ semicolons: "none" }, "let a;\nexport { a };\nfrom(a);", "let a\nexport { a };\nfrom(a)"],
    [
      { semicolons: "none" },
      "class A {\n  get;\n  a = 1;\n  [b] = 2;\n  *c() {}\n  d;\n  in() {}\n  e;\n}",
      "class A {\n  get;\n  a = 1;\n  [b] = 2;\n  *c() {}\n  d;\n  in() {}\n  e\n}",
    ],
    [{ "member-separators": "none" }, "type A = {\n  a;\n  (): B;\n};", "type A = {\n  a;\n  (): B\n};"],
    [
      { indentation: "tabs" },
      "if (a) {\n    /**\n     * b\n     */\n    c(`\n    d`,\n      e)\n        .f();\n}",
      "if (a) {\n\t/**\n\t * b\n\t */\n\tc(`\n    d`,\n\t  e)\n\t\t.f();\n}",
    ],
    [
      { indentation: "two-spaces" },
      "if (a) {\n  if (b) {\n      // c\n      d();\n  }\n}",
      "if (a) {\n  if (b) {\n    // c\n    d();\n  }\n}",
    ],
    [
      { indentation: "two-spaces" },
      'f(\n\t<p title="a\n\t\tb">\n\t\tc\n\t\t<b />\n\t</p>,\n);',
      'f(\n  <p title="a\n\t\tb">\n    c\n    <b />\n  </p>,\n);',
    ],
  ])("%j: %j", (ways, before, after) => {
    expect(conform(before, ways)).toBe(after);
    expect(minified(after, "tsx")).toBe(minified(before, "tsx"));
  });

  test("a statement is one use of its indentation", () => {
    expect(waysIn("if (a) {\n\tif (b) {\n\t\tc();\n\t}\n}\nd({\n  e,\n});", "indentation")).toEqual([
      "tabs",
      "two-spaces",
    ]);
  });

  test.each(["scope", "syntax", "fixes"])("this project's %s compile to the same in other layouts", (name) => {
    const folder = join(ROOT, "src/languages/typescript", name);
    for (const file of readdirSync(folder).filter((one) => /^[\w-]+\.ts$/.test(one))) {
      const code = readFileSync(join(folder, file), "utf8");
      const bare = conform(code, BARE);
      expect(usesIn(bare).filter(({ choice, way }) => (BARE[choice] ?? way) !== way)).toEqual([]);
      expect([minified(bare), minified(conform(bare, WIDE))]).toEqual([minified(code), minified(code)]);
    }
  });

  test.each([
    ['save() {\n  log("a");\n}', "save() {\n\tlog('a')\n}"],
    ['const a = "b";\n...\nf(...);', "const a = 'b'\n...\nf(...)"],
    ['{\n  "name": "a"\n}', '{\n  "name": "a"\n}'],
    ['<br>\n<script>\n  log("a");\n</script>', "<br>\n<script>\n  log('a');\n</script>"],
  ])("an excerpt that is no program: %j", (before, after) => {
    expect(conform(before, BARE, SNIPPET)).toBe(after);
  });

  test.each(["{ a: 1 }", "name: value", "<App />", "[1, 2]", "const a = ...", "{\n  a\n}"])(
    "a snippet of data gets no semicolon: %j",
    (code) => expect(conform(code, { semicolons: "always" }, SNIPPET)).toBe(code),
  );

  test("a fragment keeps its margin's way, and the end that the next line may go on from", () => {
    const code = "  if (a) {\n    b()\n  }\n  const c = d";
    expect(conform(code, WIDE, { fragment: true })).toBe("  if (a) {\n    b();\n  }\n  const c = d");
  });
});

describe("rewrites that change the tree", () => {
  const ARROWS = { "top-level-functions": "arrow", callbacks: "arrow" };
  const FUNCTIONS = { "top-level-functions": "declaration", callbacks: "function" };
  const AWAIT = { promises: "await" };

  test.each([
    [
      ARROWS,
      "function a() { return b(1); }\nfunction b<T>(c: T): T { return c; }\nlog(a());",
      "const a = () => { return b(1); };\nconst b = <T,>(c: T): T => { return c; };\nlog(a());",
    ],
    [ARROWS, "async function a() { log(1) }\n[a][0]()", "const a = async () => { log(1) };\n[a][0]()"],
    [ARROWS, "log([1].map(function (a) { return a + 1; }));", "log([1].map((a) => { return a + 1; }));"],
    [ARROWS, "!function () { log(1); }();", "!(() => { log(1); })();"],
    [ARROWS, "(null || function () { log(1); })();", "(null || (() => { log(1); }))();"],
    [FUNCTIONS, "const a = b => ({\n  b,\n});\nlog(a(1));", "function a(b) {\n  return {\n    b,\n  };\n}\nlog(a(1));"],
    [FUNCTIONS, "const a = async b =>\n  log(b)\na(1)", "async function a(b) {\n  return log(b)\n}\na(1)"],
    [
      FUNCTIONS,
      "log([1].map((a) => (b) => (a, b))[0](2));",
      "log([1].map(function (a) {\n  return function (b) {\n    return (a, b);\n  };\n})[0](2));",
    ],
    [
      AWAIT,
      "async function a() {\n  return Promise.resolve(1).then((b) => f(b)).then((c) => c + 1);\n}\nconst f = async (n) => n * 2;\na().then(log);",
      "async function a() {\n  const b = await Promise.resolve(1);\n  const c = await f(b);\n  return c + 1;\n}\nconst f = async (n) => n * 2;\na().then(log);",
    ],
    [
      AWAIT,
      "async function a() {\n  return Promise.resolve(1).then((b: number) => {\n    // c\n    throw b;\n  });\n}\na().catch(log);",
      "async function a() {\n  const b: number = await Promise.resolve(1);\n  // c\n  throw b;\n}\na().catch(log);",
    ],
  ])("%j: %j", async (ways, before, after) => {
    expect(conform(before, ways)).toBe(after);
    expect(await run(after)).toEqual(await run(before));
  });

  test.each([
    "a();\nfunction a() {}",
    "b();\nfunction a() {}\nfunction b() { this.c = a(); }",
    "class B { c = a(); }\nnew B();\nfunction a() {}",
    "class B { static c = a(); }\nfunction a() {}",
    "function a() { return () => this; }",
    "function a() { return arguments; }",
    "function a() { return new.target; }",
    "function a(this: B) {}",
    "function* a() {}",
    "function a() {}\nnew a();",
    "function a() {}\na.cache = 1;",
    "function a() {}\na = 1;",
    "function a() {}\nwindow.a();",
    "function a() {}\nnamespace a {}",
    "export function Shape() {}",
    "function a(): void;\nfunction a(b?: B) {}",
    "function a(b): asserts b {}",
    "function a(): never { throw 1; }",
    "export default function a() {}",
    "function /* b */ a() {}",
    "f(function again() { again(); });",
    "f(function () { this.timeout(1); });",
    "var a = function () {};\nnew a();",
    "app.controller('A', function () {});",
  ])("stays a function: %j", (code) => expect(conform(code, ARROWS)).toBe(code));

  test.each([
    "const a: B = () => {};",
    "const a = () => this;",
    "let a = () => {};",
    "const a = () => // b\n  1;",
    "class A { b = () => {}; }",
    "f(() => arguments);",
    "a = () => {}\n[b] = c",
  ])("stays an arrow: %j", (code) => expect(conform(code, FUNCTIONS)).toBe(code));

  test.each([
    "function a() { return b().then((c) => c); }",
    "async function a() { try { return b().then((c) => c); } catch {} }",
    "async function a() { return b().then((c) => c, d); }",
    "async function a() { using d = e(); return b().then((c) => c); }",
    "async function a() { (await b().then((c) => f(c))); }",
    "async function a(c) { return b().then((c) => c); }",
    "async function a() { return b().then((c) => c).catch(d); }",
    "async function a() { return b().then(/* d */ (c) => c); }",
    "async function a() { if (d) await b().then((c) => f(c)); }",
  ])("stays a chain: %j", (code) => expect(conform(code, AWAIT)).toBe(code));

  test("a fragment's function may be called above it", () => {
    expect(conform("function a() {}", ARROWS, { fragment: true })).toBe("function a() {}");
  });
});

describe("types", () => {
  const compiled = (code) => ts.transpileModule(code, { compilerOptions: { module: "esnext" } }).outputText;
  const MARKED = { "type-imports": "marked" };

  test.each([
    [
      { "object-types": "type" },
      "export interface A<T> { b: T }\n[1].at(0)",
      "export type A<T> = { b: T };\n[1].at(0)",
    ],
    [{ "object-types": "interface" }, "type A<T = 1> = { b: T };", "interface A<T = 1> { b: T }"],
    [MARKED, 'import { A, type B } from "a";\nlet c: A.D<B>;', 'import type { A, B } from "a";\nlet c: A.D<B>;'],
    [MARKED, 'import { A, b } from "a";\nb<typeof A>();', 'import { type A, b } from "a";\nb<typeof A>();'],
    [MARKED, 'import * as a from "a";\nlet b: a.B;', 'import type * as a from "a";\nlet b: a.B;'],
    [MARKED, 'import A, { b } from "a";\nb<A>();', 'import type A from "a";\nimport { b } from "a";\nb<A>();'],
  ])("%j: %j", (ways, before, after) => {
    expect(conform(before, ways)).toBe(after);
    expect(compiled(after)).toBe(compiled(before));
  });

  test.each([
    "interface A { b: 1 }\ninterface A { c: 1 }",
    "interface A { b: 1 }\nclass A {}",
    "interface A extends B { c: 1 }",
    "interface A { b(): this }",
    "interface Window { b: 1 }",
    "declare global { interface A { b: 1 } }",
    "export default interface A { b: 1 }",
    "export interface A {}",
  ])("needs an interface: %j", (code) => expect(waysIn(code, "object-types")).toEqual([]));

  test.each([
    "type A = { b: 1 } | C;",
    "type A = { [B in C]: 1 };",
    "type A = { b: 1 };\nconst c: Record<string, unknown> = d as A;",
  ])("stays an alias: %j", (code) => expect(conform(code, { "object-types": "interface" })).toBe(code));

  test.each([
    'import { A } from "a";',
    'import { A } from "a";\nconst b: A = new A();',
    'import { A } from "a";\nclass B extends A {}',
    'import { A } from "a";\nlet b: A;\nexport { A };',
    'import { A } from "a";\n@Injectable()\nclass B { constructor(a: A) {} }',
    'import React from "react";\nconst a: React.Node = <b />;',
  ])("may be needed as a value: %j", (code) => expect(waysIn(code, "type-imports")).toEqual([]));

  test("a fragment cannot tell how an import is used", () => {
    expect(waysIn('import { A } from "a";\nlet b: A;', "type-imports", { fragment: true })).toEqual([]);
  });
});

describe("imports in a project", () => {
  async function fixed(files, choices, name) {
    const config = {
      schema: "recommended",
      rule_overrides: { "style-conventions": { enabled: true, params: { choices } } },
    };
    const cwd = project({ "package.json": "{}", ".gate_schema.yaml": JSON.stringify(config), ...files });
    const { stderr } = await cli(["check", "--fix", name], { cwd });
    expect(stderr).toContain("1 file checked");
    return readFileSync(join(cwd, name), "utf8");
  }
  const importing = (...specifiers) => specifiers.map((one) => `import "${one}";\n`).join("");
  const TARGETS = { "a.ts": "", "b/index.ts": "", "c.service.ts": "", "d.css": "", "e.mts": "" };

  test.each(["js", "ts"])("an extension is added only where the target is known: %s", async (way) => {
    const code = importing("./a", "./b", "./c.service", "./d.css", "./e", "./missing");
    expect(await fixed({ ...TARGETS, "app.ts": code }, { "import-extensions": way }, "app.ts")).toBe(
      importing(`./a.${way}`, `./b/index.${way}`, `./c.service.${way}`, "./d.css", "./e", "./missing"),
    );
  });

  test("an extension stays where another file would be found without it", async () => {
    const files = {
      ...TARGETS,
      "e.ts": "",
      "f.ts": "",
      "f.tsx": "",
      "app.ts": importing("./a.js", "./e.mjs", "./f.tsx"),
    };
    expect(await fixed(files, { "import-extensions": "none" }, "app.ts")).toBe(importing("./a", "./e.mjs", "./f.tsx"));
  });

  test("a package that stands in for a built-in module gets no prefix", async () => {
    const files = { "package.json": '{"dependencies":{"buffer":"6"}}', "app.js": importing("fs/promises", "buffer") };
    expect(await fixed(files, { "node-prefix": "prefixed" }, "app.js")).toBe(importing("node:fs/promises", "buffer"));
    expect(conform(importing("node:test", "node:os"), { "node-prefix": "bare" })).toBe(importing("node:test", "os"));
  });

  test("an import still runs its module under verbatimModuleSyntax", async () => {
    const files = {
      "tsconfig.json": '{"compilerOptions":{"verbatimModuleSyntax":true}}',
      "a.ts": "export class A {}",
      "app.ts": 'import { A } from "./a";\nexport let b: A;\n',
    };
    expect(await fixed(files, { "type-imports": "marked" }, "app.ts")).toContain('import { type A } from "./a";');
  });

  test("rewritten specifiers load the same modules", async () => {
    const code = 'import { sep } from "path";\nimport { a } from "./a";\nconsole.log(sep, a);\n';
    const files = { "a/index.js": "export const a = 1;", "app.js": code };
    const after = await fixed(files, { "js-import-extensions": "js", "node-prefix": "prefixed" }, "app.js");
    expect(after).toMatch(/"node:path".*"\.\/a\/index\.js"/s);
    const resolveDir = project(files);
    const output = (contents) => {
      const built = buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: "node", write: false });
      return execFileSync(process.execPath, { input: built.outputFiles[0].text, encoding: "utf8" });
    };
    expect(output(after)).toBe(output(code));
  });
});
