// Names that nothing defines, and assignments to constants, under the guarded schema.
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { judge } from "./support/calls.js";
import { cli, project } from "./support/project.js";

const RULES = ["no-undefined-identifiers", "no-const-assignment", "no-undefined-names"];
const guarded = (files) => createGuide({ schema: "guarded", cwd: project(files) });

async function violationsIn(filename, code, files) {
  const { violations } = await (await guarded(files)).check(code, { filename });
  expect(violations.filter(({ rule }) => rule === "valid-syntax")).toEqual([]);
  return violations.filter(({ rule }) => RULES.includes(rule));
}
const namesIn = async (...args) => (await violationsIn(...args)).map(({ message }) => /'(.*?)'/.exec(message)[1]);

describe("JavaScript and TypeScript", () => {
  test.each([
    ["a.mjs", "f(v); function f() {} { var v; }"],
    ["a.mjs", "const { a, b: [c = a, , ...d], [c]: e, ...f } = {}; console.log(d, e, f, { a, z: 1 }.z);"],
    ["a.mjs", "import a, { b as c } from 'a'; import * as d from 'd'; export { a, c as e, d }; export { x } from 'x';"],
    ["a.mjs", "export * as all from 'x'; try {} catch ({ code }) { console.log(code, import.meta.url); }"],
    ["a.mjs", "const f = function g() { return g(arguments, new.target); }; const C = class D { m() { D; } };"],
    ["a.mjs", "class A { #p; q = 1; static { var s; s; } has(o) { return #p in o && this.#p; } }"],
    ["a.mjs", "outer: for (const x of []) for (let i in x) { i; continue outer; }"],
    ["a.mjs", "import j from './j.json' with { type: 'json' }; j;"],
    ["a.mjs", "if (typeof tracker !== 'undefined') tracker.go(); globalThis.shared = 1; shared;"],
    ["a.mjs", "/* global one, two:writable */ one(two);"],
    ["a.mjs", "Deno.exit(Bun.version, process, Buffer, document, clients, describe, vi, __DEV__, defineProps());"],
    ["a.cjs", "with (Math) { cos(PI); } counter = 0; counter++; if (1) { function f() {} } f();"],
    ["a.jsx", "import * as ui from 'ui'; export default () => <ui.Box a='1' b-c><div /><x-y /><this.Row /></ui.Box>;"],
    ["a.ts", "export enum E { A, B = A } export namespace N { export const a = 1; } namespace N { a; } N.a; E.A;"],
    [
      "a.ts",
      "export type U<T> = T extends (x: infer A) => void ? { [K in keyof A]: A[K] } : [first: T, ...more: T[]];",
    ],
    [
      "a.ts",
      "export interface I<T> extends Iterable<T> { [key: string]: unknown; m<V>(v: V): v is V; new (a: T): I<T> }",
    ],
    ["a.ts", "export class A<T> { constructor(private p: T, q = p) {} m(this: A<T>, a?: T): typeof a; m() {} }"],
    ["a.ts", "declare const a: 1; declare function f(x: 1): void; declare global { var g: 1 } export default f(a, g);"],
    ["a.ts", "export let a: Partial<RequestInit> | NodeJS.Timeout | Express.Request | import('x').Y = [] as const;"],
    ["a.ts", "import fs = require('fs'); declare module 'x' { interface A { b: Theirs } } export = fs;"],
    ["a.ts", "export class A { self?: typeof this }"],
    ["a.cjs", "0 && (module.exports = { listed });"],
    ["a.mjs", "export const read = (page) => page.evaluate(() => appState.user);"],
    ["a.mjs", "function body() { decode(); } new Worker(URL.createObjectURL(new Blob([String(body)])));"],
    ["a.d.ts", "export const a: Elsewhere;"],
    ["a.js", "document.title = titleOf(pageData); new Chart(_.first([]));"],
    ["a.js", "const scene = new THREE.Scene(); axios.get('/');"],
    ["a.ts", "export default defineEventHandler((event) => readBody(event));"],
  ])("%s: %s", async (filename, code) => expect(await namesIn(filename, code)).toEqual([]));

  test.each([
    ["a.mjs", "{ let a; } a; a;", ["a"]],
    ["a.mjs", "for (let i = 0; ; ) {} i; try {} catch (e) {} e;", ["i", "e"]],
    ["a.mjs", "const o = { a, [b]: 1, c: d }; o[e]; const { f = g } = o;", ["a", "b", "d", "e", "g"]],
    ["a.mjs", "count = 1; export { missing };", ["count", "missing"]],
    ["a.cjs", "'use strict'; count = 1;", ["count"]],
    ["a.jsx", "export default () => <Box>{items}<ui.Row /></Box>;", ["Box", "items", "ui"]],
    ["a.ts", "export function f<T>(a: T, b: User): T { return a; } let c: T;", ["User", "T"]],
    ["a.ts", "@Injectable() export class A extends Base { m(@Inject() a: 1) {} }", ["Injectable", "Base", "Inject"]],
    ["a.js", "function total(prices) { return sum(prices); }", ["sum"]],
    ["a.js", "const button = document.body; buton.click(); function f() { let row; } row;", ["buton", "row"]],
    ["a.js", "const a = 1, b = 2, c = 3; a++; [b] = []; ({ c } = {}); for (a of []);", ["a", "b", "c", "a"]],
    ["a.ts", "import { a } from 'a'; type b = 1; const b = 1; (a as 1) = 1; b ||= 1;", ["a", "b"]],
  ])("%s: %s", async (filename, code, names) => expect(await namesIn(filename, code)).toEqual(names));

  test.each([
    [{ "src/env.d.ts": "declare const VERSION: string;" }, []],
    [{ "types/all.d.ts": "export {};\ndeclare global { var VERSION: string }" }, []],
    [{ "src/setup.ts": "export {};\ndeclare global { const VERSION: string }" }, []],
    [{ "vite.config.js": "export default { define: { VERSION: '1' } };" }, []],
    [{ "package.json": '{ "devDependencies": { "nuxt": "3" } }' }, []],
    [{ "src/other.d.ts": "export declare const VERSION: string;" }, ["VERSION"]],
  ])("the project's own globals count: %j", async (files, names) => {
    expect(await namesIn("src/a.ts", 'import "./setup.js"; VERSION;', { "package.json": "{}", ...files })).toEqual(
      names,
    );
  });

  test("a snippet is only warned, and may use an earlier block's names", async () => {
    const answer = [fenced("export const { cart } = load();", "js"), fenced("cart.add(item);", "js")].join("\n\n");
    const { events } = await judge(answer, { using: await guarded() });
    const found = events.filter(({ type }) => type === "violation").map(({ violation }) => violation);
    expect(found).toMatchObject([
      { severity: "warn", message: expect.stringContaining("'load'") },
      { severity: "warn", message: expect.stringContaining("'item'") },
    ]);
  });

  test.each([
    ["a.mjs", "import x from 'x'\nx(path.sep)\n", "import x from 'x'\nimport path from 'node:path'\nx(path.sep)\n"],
    [
      "a.ts",
      "fs.rmSync(tmpdir());\n",
      'import * as fs from "node:fs";\nimport { tmpdir } from "node:os";\n\nfs.rmSync(tmpdir());\n',
    ],
    [
      "a.cjs",
      '"use strict";\nrandomUUID();\n',
      '"use strict";\nconst { randomUUID } = require("node:crypto");\n\nrandomUUID();\n',
    ],
    ["a.mjs", "await fs.readFile(path.length);\n"],
    ["a.js", "fs.rmSync('a');\n"],
    ["a.js", "const n = 0;\n{ const n = 1; n++; }\n", "const n = 0;\n{ let n = 1; n++; }\n"],
    ["a.js", "const LIMIT = 0;\nLIMIT++;\n"],
  ])("the fix of %s: %s", async (filename, input, fixed = input) => {
    const args = ["check", "--schema", "guarded", "--fix", "--stdin", "--filename", filename];
    expect((await cli(args, { input, cwd: project() })).stdout).toBe(fixed);
  });
});

describe("Python", () => {
  test.each([
    ["a.py", "for name in 'ab':\n    globals()[name] = 1\nprint(a)\n", []],
    ["a.py", "globals()['a'] = 1\nprint(a, b, globals().get('b'))\n", ["b"]],
    ["a.py", "import sys\nsetattr(sys.modules[__name__], input(), 1)\nprint(a)\n", []],
    ["a.py", "try:\n    text = unicode\nexcept NameError:\n    text = strng\n", ["strng"]],
    ["a.py", "import sys\nif sys.version_info[0] < 3:\n    text = unicode\n", []],
    ["a.py", "print(xrange(3))\n", ["xrange"]],
    ["a.py", "import builtins\nbuiltins.debug = True\nprint(debug, _('Hello'), __path__, In)\n", []],
    ["a.py", "from django.db import models\nlabel = _('Name')\n", ["_"]],
    ["docs/conf.py", "print(tags.has('draft'))\n", []],
    ["a.py", "print(tags.has('draft'))\n", ["tags"]],
  ])("%s: %s", async (filename, code, names) => expect(await namesIn(filename, code)).toEqual(names));
});

test.each([
  ["a.py", "def f(prices):\n    return prises\n"],
  ["a.ts", "export const f = (prices: number[]) => prises;"],
])("%s is rejected, and offered the nearest name", async (filename, code) => {
  expect(await violationsIn(filename, code)).toMatchObject([
    { severity: "block", fix: expect.stringContaining("Did you mean 'prices'?") },
  ]);
});

describe('under delivery: "statements"', () => {
  /** What the consumer has by the time that the model comes to write the last line. */
  async function seenBeforeLastLine(label, lines, filename) {
    let [seen, early] = ["", ""];
    async function* write() {
      yield `\`\`\`${label}\n`;
      for (const line of lines) {
        await new Promise(setImmediate);
        early = seen;
        yield `${line}\n`;
      }
      yield "```\n";
    }
    const run = (await guarded()).generate(write, { delivery: "statements", filename });
    for await (const event of run) if (event.type === "text") seen += event.text;
    return early;
  }

  test.each([
    ["python", ["a = outside()", "b = a", "c = b", "d = c"]],
    ["js", ["const a = outside();", "const b = a;", "const c = b;", "const d = c;"]],
  ])("a %s snippet's statements flow", async (label, lines) => {
    expect(await seenBeforeLastLine(label, lines)).toContain(lines[0]);
  });

  test("a Python file is held only from the first name that is not defined yet", async () => {
    const lines = ["a = [n for n in range(2)]", "b = a", "c = lambda: later", "d = c", "e = d", "later = 1"];
    const seen = await seenBeforeLastLine("python", lines, "a.py");
    expect(seen).toContain("b = a");
    expect(seen).not.toContain("lambda");
  });
});
