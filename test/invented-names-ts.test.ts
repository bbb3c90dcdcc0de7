import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { project, ROOT } from "./support/project.js";
import { blocksOf, chunksOf } from "./support/streams.js";

const manifest = (fields = {}) => ({ "package.json": JSON.stringify({ name: "app", ...fields }) });
const installed = (name, fields, files) =>
  Object.fromEntries(
    Object.entries({ "package.json": JSON.stringify({ name, ...fields }), ...files }).map(([path, text]) => [
      `node_modules/${name}/${path}`,
      text,
    ]),
  );
const ours = ({ violations }) => violations.filter(({ rule }) => rule.startsWith("no-unknown-"));

async function check(code, files = {}, { filename = "src/main.ts", schema = "guarded" } = {}) {
  const guide = await createGuide({ schema, cwd: project({ ...manifest(), ...files }) });
  const verdict = await guide.check(code, { filename });
  expect(verdict.violations.filter(({ rule }) => rule === "valid-syntax")).toEqual([]);
  return ours(verdict);
}

/** The last quoted name of each message's first sentence. */
const namesOf = (violations) => violations.map(({ message }) => /'([^']*)'(?: is not|\. )/.exec(message)[1]);

describe("packages", () => {
  test.each([
    'import a from "ghost";',
    'import type { A } from "ghost/types";',
    'export * from "ghost";',
    'const a = require("ghost");',
    "const a = await import(`ghost`);",
    'import a = require("ghost");',
    'type A = import("ghost").A;',
    'try {\n  run();\n} catch {\n  require("ghost");\n}',
  ])("%s is reported", async (code) => {
    expect(namesOf(await check(code))).toEqual(["ghost"]);
  });

  test.each([
    ["a peer", manifest({ peerDependencies: { ghost: "1" } })],
    ["types alone", manifest({ devDependencies: { "@types/ghost": "1" } })],
    ["the package itself", manifest({ name: "ghost" })],
    ["an installed one", installed("ghost", {}, {})],
    ["an npm workspace", { ...manifest({ workspaces: ["libs/*"] }), "libs/a/package.json": '{"name":"ghost"}' }],
    [
      "a pnpm workspace",
      { "pnpm-workspace.yaml": "packages:\r\n  - 'libs/**'\r\n", "libs/a/b/package.json": '{"name":"ghost"}' },
    ],
    ["npm's lock", { "package-lock.json": '{"packages": {"node_modules/ghost": {}}}' }],
    ["npm's lock on one line", { "package-lock.json": '{"packages":{"node_modules/ghost":{}}}' }],
    ["npm's old lock on one line", { "package-lock.json": '{"dependencies":{"a":{},"ghost":{}}}' }],
    ["Yarn's lock", { "yarn.lock": '"ghost@^1":\n  version "1.0.0"' }],
    ["pnpm's lock", { "pnpm-lock.yaml": "packages:\n  ghost@1.0.0:\n" }],
    ["baseUrl", { "jsconfig.json": '{"compilerOptions":{"baseUrl":"lib"}}', "lib/ghost.js": "" }],
    [
      "inherited paths",
      {
        "tsconfig.json": '\uFEFF{ // ours\r\n"extends": "./config/base", }',
        "config/base.json": '{"compilerOptions": {"paths": {"ghost": ["../lib/a.ts"],}}} /* end */',
        "lib/a.ts": "export default 1;",
      },
    ],
    ["a declared module", { "src/env.d.ts": 'declare module "gho*";' }],
    ["a bundler's alias", { "vite.config.ts": 'export default { resolve: { alias: { ghost: "/lib" } } };' }],
  ])("%s is known", async (_, files) => {
    expect(await check('import a from "ghost";', files)).toEqual([]);
  });

  test.each([
    "fs",
    "bun:test",
    "npm:a",
    "https://example.com/a.js",
    "virtual:a",
    "@/a",
    "~/a",
    "#a",
    "$lib/a",
    "vscode",
  ])("%s is no unknown package", async (name) => expect(await check(`import "${name}";`)).toEqual([]));

  test("one that the code can do without is not reported", async () => {
    expect(await check('try {\n  require("ghost");\n} catch {}\nimport("ghost").catch(skip);')).toEqual([]);
  });

  test("with no manifest, nothing is said of packages or files", async () => {
    const guide = await createGuide({ schema: "guarded", cwd: project() });
    expect(ours(await guide.check('import "ghost";\nimport "./gone.js";', { filename: "a.ts" }))).toEqual([]);
  });

  test("a test may import the tools of a monorepo's root, unless the root is there to be read", async () => {
    const part = manifest({ scripts: { test: "vitest run" } });
    const inTest = async (files) => namesOf(await check('import "ghost";', files, { filename: "test/a.ts" }));
    expect(await inTest(part)).toEqual([]);
    expect(await inTest({ ...part, ".git/HEAD": "" })).toEqual(["ghost"]);
    expect(await inTest({ ...part, ...installed("vitest", {}, {}) })).toEqual(["ghost"]);
  });

  test("a file for a phone may import React Native", async () => {
    const code = 'import "react-native";\nimport "ghost";';
    expect(namesOf(await check(code, {}, { filename: "src/info.ios.ts" }))).toEqual(["ghost"]);
    expect(namesOf(await check(code))).toEqual(["react-native", "ghost"]);
  });

  test("the nearest declared name is offered", async () => {
    const [{ message }] = await check('import a from "expres";', manifest({ dependencies: { express: "5" } }));
    expect(message).toContain("'express'");
  });

  test.each([
    ["package.json", '{\n  "name": "app",\n  "dependencies": oops\n}\n', 3],
    ["package.json", '{\n  "name": "app"\n  "type": "module"\n}\n', 3],
    ["tsconfig.json", "{\n  // ours\n  compilerOptions: {}\n}", 3],
  ])("a broken %s is an error only for a rule that blocks", async (name, text, line) => {
    const code = 'import a from "ghost";';
    await expect(check(code, { [name]: text })).rejects.toMatchObject({
      kind: "config",
      message: expect.stringContaining(`${name}:${line}:`),
    });
    expect(await check(code, { [name]: text }, { schema: "recommended" })).toEqual([]);
  });
});

describe("members", () => {
  const FILES = {
    "src/lib/index.ts": 'export * from "./a.js";\nexport * as b from "./b";\nexport { one as first } from "./a.js";',
    "src/lib/a.ts":
      "export const one = f(1, 2), { two, c: three } = g;\nexport interface Four {}\n// export const five",
    "src/lib/b.tsx": "export default function () { return <p>it's</p>; }\nexport async function* six() {}",
    "src/plain.cjs":
      "module.exports = {\n  one,\n  two: { inner: 1 },\n  async three() {},\n};\nmodule.exports.four = 4;",
    "src/dynamic.cjs": "exports.one = 1;\nfor (const name of names) exports[name] = 1;",
    "src/spread.cjs": "module.exports = { one, ...rest };",
    "src/logo.svg": "",
    "src/saved.js": "\uFEFFconst one = 1;\r\nexport {\r\n\tone, // two\r\n};\r\n",
    "src/button.ios.js": "",
    "tsconfig.json": '{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}',
    ...installed(
      "typed",
      { exports: { ".": { types: "./t.d.ts", default: "./t.js" }, "./parts/*": "./p/*.js" } },
      {
        "t.d.ts": "export declare function one(): void;\ninterface Two {}",
        "t.js": "export function one() {}\nexport function hidden() {}",
        "p/a.js": "export const a = 1;",
      },
    ),
    ...installed("legacy", {}, { "index.js": "module.exports = make();" }),
    ...installed("@types/legacy", {}, { "index.d.ts": "declare const legacy: Legacy;\nexport = legacy;" }),
  };

  test.each([
    ['import { one, two, three, type Four, first, five } from "./lib";', "five"],
    ['import { b } from "./lib/index.js";\nb.six();\nb.seven();', "seven"],
    ['import * as lib from "@/lib";\nlet a: lib.Four | lib.Five;', "Five"],
    ['import a from "./lib/a";', "default"],
    ['export { one, ten } from "./lib/a.ts";', "ten"],
    ['import "./lib/c.js";', "./lib/c.js"],
    ['import "./logo.svg/inner";', "./logo.svg/inner"],
    ['import { one, two } from "./saved.js";', "two"],
    ['import "@/lib/c";', "@/lib/c"],
    ['import "./icon.svg?url";', "./icon.svg?url"],
    ['const { one, three, four, inner } = require("./plain.cjs");', "inner"],
    ['import { one, Two, hidden, three } from "typed";', "three"],
    ['import { a, b } from "typed/parts/a";', "b"],
    ['import "typed/part";', "typed/part"],
    ['import "node:fs/promise";', "node:fs/promise"],
    ['import fs from "fs";\ntry {\n  fs.promises.readJson(a);\n} finally {}', "readJson"],
    ['const { promises: fs } = await import("node:fs");\nfs.exists(a);', "exists"],
    ['import path from "path";\nfunction f({ path }) {\n  path.trim();\n}\npath.exists(a);', "exists"],
  ])("%s", async (code, name) => {
    expect(namesOf(await check(code, FILES))).toEqual([name]);
  });

  test.each([
    'import "./logo.svg?url";\nimport "./button";\nimport "./generated/client";\nimport "../../outside.js";',
    'import { any } from "./lib/a.ts?worker";',
    'import { any } from "./dynamic.cjs";\nimport { other } from "./spread.cjs";',
    'import { any } from "legacy";',
    'import { DatabaseSync } from "node:sqlite";\nimport { globSync, type Stats } from "node:fs";',
    'import Emitter, { once } from "events";\nEmitter.defaultMaxListeners = Emitter.prototype.on.length;',
    'import fs from "fs";\nfs.extra = 1;\nuse(fs.extra);',
    'import fs from "fs";\nif (typeof fs.extra === "function") fs.extra();\nfs.other?.();',
    'import fs from "fs";\nif ("extra" in fs) fs.extra();',
    'const fs = require("fs");\nBluebird.promisifyAll(fs);\nfs.readFileAsync(a);',
    'const { extra } = require("http");\nconst run = typeof extra === "function" ? extra : fallback;',
    'const { mask, unmask } = require("http");\nif (mask) unmask(mask(a));',
    'let fs = require("fs");\nfs = wrap(fs);\nfs.extra();',
    'import url from "url";\nfor (const url of urls) {\n  url.trim();\n}',
    'function a() {\n  const os = require("os");\n}\nfunction b() {\n  os.name();\n}',
    'import * as typed from "typed";\n(typed as Loose).extra();',
  ])("nothing is said of %s", async (code) => {
    expect(await check(code, FILES)).toEqual([]);
  });

  test("a module that the project adds to, or replaces, may have any name", async () => {
    const files = {
      ...FILES,
      ...manifest({ dependencies: { buffer: "6" } }),
      "types/a.d.ts": 'declare module "typed" {}',
    };
    expect(await check('import { a } from "typed";\nimport { b } from "buffer";', files)).toEqual([]);
  });

  test("real packages are read, in a parent's node_modules", async () => {
    const root = project({ "app/package.json": "{}" });
    symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
    const guide = await createGuide({ schema: "guarded", cwd: join(root, "app") });
    const code = `import * as v from "valibot";
import { streamText, streamChat } from "ai";
import { Command, Subcommand } from "commander";
v.pipe(v.text(), v.trim());`;
    expect(namesOf(ours(await guide.check(code, { filename: "a.ts" })))).toEqual(["streamChat", "Subcommand", "text"]);
  });

  test("a stream gives what a file does", async () => {
    const code =
      'const fs = require("fs");\nrun(() => {\n  const {\n    cpus,\n    cores,\n  } = require("os");\n  fs.slurp(a);\n});';
    const guide = await createGuide({ schema: "guarded", cwd: project(manifest()) });
    const whole = ours(await guide.check(code, { language: "js" }));
    const [{ verdict }] = await blocksOf(chunksOf(fenced(code, "js"), 3), {}, guide);
    expect(whole.map(({ line, column }) => `${line}:${column}`)).toEqual(["5:5", "7:3"]);
    expect(ours(verdict)).toEqual(whole);
  });
});

describe("what the same answer supplies", () => {
  const written = (path, code) => fenced(code, `${path.split(".").at(-1)} title="${path}"`);
  const judged = async (...blocks) => {
    const guide = await createGuide({ schema: "guarded", cwd: project(manifest()) });
    return namesOf(ours((await guide.watch(blocks.join("\n")).result).verdict));
  };

  test("a package that it installs", async () => {
    const code = fenced('import "ghost";\nimport "@other/ghost";', "ts");
    expect(await judged(fenced("npm install ghost@2", "bash"), code)).toEqual(["@other/ghost"]);
  });

  test("a module that it writes", async () => {
    const main = written("src/main.ts", 'import { one, two } from "./lib.js";');
    expect(await judged(written("src/lib.ts", "export const one = 1;"), main)).toEqual(["two"]);
  });

  test("a manifest that it breaks is no error", async () => {
    expect(await judged(written("package.json", "{ oops"), fenced('import "ghost";', "ts"))).toEqual([]);
  });
});

test.each([
  ["const sites = util.inspect ?? util.ghost;", []],
  ["if (stream.ghost) stream.ghost();\nelse util.ghost();", []],
  ["if (stream.ghost) {\n  stream.ghost();\n} else {\n  util.ghost();\n}", []],
  ["const sites = util.phantom ?? util.ghost;", ["ghost"]],
  ["const sites = options.inspect ?? util.ghost;", ["ghost"]],
  ["if (options.ghost) util.ghost();", ["ghost"]],
  ["if (stream.other) stream.other();\nelse util.ghost();", ["ghost"]],
])("only a fallback for another version may be missing: %j", async (code, names) => {
  expect(namesOf(await check(`import util from "node:util";\n${code}`))).toEqual(names);
});

test.each([
  ["carriage returns", "// Prices\rconst one = 1;\rexport {\r  one as two, // three\r};\r"],
  ["no-break spaces", "const one = 1;\nexport\u00a0{\u00a0one\u00a0as\u00a0two\u00a0};\n"],
  ["wide spaces", "export const\u3000two\u3000= 2;\n"],
])("a module that is saved with %s has its names", async (_, text) => {
  expect(namesOf(await check('import { two, three } from "./a.js";', { "src/a.js": text }))).toEqual(["three"]);
});

test("a manifest, a lock file and a module in an old code page are read as Node reads them", async () => {
  const files = {
    "package.json": Buffer.from('{"description": "Café"}', "latin1"),
    "yarn.lock": Buffer.from("# Café\nqs@^6:\n", "latin1"),
    "src/a.js": Buffer.from("// Café\nexport const one = 1;\n", "latin1"),
  };
  const code = 'import "qs";\nimport "ghost";\nimport { one, two } from "./a.js";';
  expect(namesOf(await check(code, files))).toEqual(["ghost", "two"]);
});
