// The package as a whole: how it loads, and how its parts depend on each other.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, posix, sep } from "node:path";
import { build, transform } from "esbuild";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { ENTRIES, execute, project, ROOT } from "./support/project.js";
import { programOf } from "./support/typescript.js";

/** A project that has the package's own files installed. */
function app(files) {
  const cwd = project(files);
  for (const part of ["package.json", ...manifest.files.filter((name) => !name.startsWith("!"))])
    cpSync(join(ROOT, part), join(cwd, "node_modules/guiderail", part), { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), "openai"]) {
    mkdirSync(dirname(join(cwd, "node_modules", name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  }
  return cwd;
}

const NAMES = {
  "{ createGuide, GuideBlockedError }": "guiderail",
  "{ guideOpenAI }": "guiderail/openai",
  "{ scriptedProvider }": "guiderail/testing",
  "{ OpenAI }": "openai",
};
const MAIN = `
(async () => {
  const provider = await scriptedProvider(["~~~ts\\neval(a)\\n~~~\\n~~~py\\neval(a)\\n~~~"]);
  const guide = await createGuide({ schema: "strict", onEvent() {} });
  const client = guideOpenAI(new OpenAI({ baseURL: provider.baseURL, apiKey: "none" }), guide);
  const error = await client.chat.completions.create({ model: "m", messages: [] }).catch((error) => error);
  console.log(error instanceof GuideBlockedError, error.attempts[0].blocks.map(({ verdict }) => verdict.status).join());
  await provider.close();
  console.log(await createGuide({ cwd: "queried" }).then(() => "query", (error) => error.message));
})();`;
const FILES = {
  "app.mjs":
    Object.entries(NAMES)
      .map(([names, from]) => `import ${names} from "${from}";`)
      .join("") + MAIN,
  "app.cjs":
    Object.entries(NAMES)
      .map(([names, from]) => `const ${names} = require("${from}");`)
      .join("") + MAIN,
  "queried/.gate_schema.yaml": "schema: minimal\nrule_overrides: { own: { enabled: true } }",
  "queried/rules/own.yaml": 'name: Own\ncheck: { type: query, query: "(call) @match" }\nerror: { message: m, fix: f }',
};

describe("it works", () => {
  test.each(["app.mjs", "app.cjs"])("from %s", async (file) => {
    expect(await execute(process.execPath, [file], { cwd: app(FILES) })).toMatchObject({
      stdout: "true rejected,rejected\nquery\n",
      stderr: "",
    });
  });

  test.each(["esm", "cjs"])("bundled by esbuild as %s, away from node_modules", async (format) => {
    const [source, cwd] = [app(FILES), project(FILES)];
    const outfile = join(cwd, format === "esm" ? "out.mjs" : "out.cjs");
    await build({
      entryPoints: [join(source, "app.mjs")],
      outfile,
      bundle: true,
      platform: "node",
      format,
      logLevel: "error",
    });
    const { stdout, stderr } = await execute(process.execPath, [outfile], { cwd });
    expect(stdout + stderr).toMatch(/^true rejected,rejected\n.*--external:guiderail/);
  });

  test("in a bundle, which has no grammar, only a shell command that may hold code is unchecked", async () => {
    const script = `
import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
for (const command of ["git status", "python -c 'eval(x)'"]) {
  const call = { id: "1", type: "function", function: { name: "bash", arguments: JSON.stringify({ command }) } };
  const choice = { index: 0, finish_reason: "tool_calls", message: { role: "assistant", tool_calls: [call] } };
  const fetch = async () => Response.json({ choices: [choice] });
  const onEvent = ({ type, verdict }) => type === "done" && console.log(verdict.status);
  const openai = new OpenAI({ baseURL: "http://127.0.0.1/v1", apiKey: "none", fetch });
  await guideOpenAI(openai, await createGuide(), { onEvent }).chat.completions.create({ model: "m", messages: [] });
}`;
    const cwd = project();
    const outfile = join(cwd, "out.mjs");
    const stdin = { contents: script, resolveDir: ROOT };
    await build({ stdin, outfile, bundle: true, platform: "node", format: "esm", logLevel: "error", tsconfigRaw: {} });
    const outcome = await execute(process.execPath, [outfile], { cwd });
    expect(outcome).toMatchObject({ stdout: "passed\nunchecked\n", stderr: "" });
  });
});

test("importing it touches no file and no WASM, and a parser loads when its language first appears", async () => {
  const probe = `
import fs from "node:fs";
import { createRequire, syncBuiltinESMExports } from "node:module";
const require = createRequire(import.meta.url);
// Node's own reader of CommonJS exports is WASM, so it is started first.
await import("./empty.cjs");
const touched = [];
const spy = (holder, name) => {
  holder[name] = new Proxy(holder[name], Object.fromEntries(["apply", "construct"].map((trap) => [trap, (...args) => {
    const caller = new Error().stack.split("\\n").slice(2, 4).join();
    if (caller.includes("guiderail/dist") || holder === WebAssembly) touched.push(name);
    return Reflect[trap](...args);
  }])));
};
for (const name of Object.keys(fs)) if (/Sync$|^create|^read|^open/.test(name) && fs[name]) spy(fs, name);
for (const name of ["compile", "instantiate", "Module", "Instance"]) spy(WebAssembly, name);
syncBuiltinESMExports();
const loaded = () => Object.keys(require.cache).flatMap((path) => /@babel|models.\\w+/.exec(path) ?? []).sort().join();
const [{ createGuide }] = await Promise.all(${JSON.stringify(ENTRIES)}.map((name) => import(name)));
const steps = [touched.join(), loaded()];
const guide = await createGuide();
await guide.score("x = 1");
steps.push(loaded());
await guide.score("x = 1", { language: "ts" });
console.log(JSON.stringify([...steps, loaded(), touched.includes("existsSync")]));`;
  const { stdout, stderr } = await execute(process.execPath, ["probe.mjs"], {
    cwd: app({ "probe.mjs": probe, "empty.cjs": "" }),
  });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(["", "", "models/python", "@babel,models/python,models/typescript", true]);
});

describe("imports", () => {
  // Each layer may import those after it. What is in none, such as errors.ts and the host's interface, is below them all.
  const EDGES = ["src/portable/", "src/index.ts", "src/cli/", "adapters/", "src/training/", "src/node/"];
  const CORE = [
    "src/guide/",
    "src/advice/",
    "src/gate/",
    "src/style/",
    "src/project/",
    "src/tools/",
    "src/stream/",
    "src/languages/",
    "",
  ];
  const rank = (file) => [...EDGES, ...CORE].findIndex((layer) => file.startsWith(layer));

  // Imports are read from the text, so that those of types count too.
  const sources = ["src", "adapters"]
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith(".ts"))
    .map((path) => {
      const [file, text] = [path.replaceAll(sep, "/"), readFileSync(join(ROOT, path), "utf8")];
      return { file, text, imports: ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName) };
    });
  const graph = new Map(
    sources.map(({ file, imports }) => [
      file,
      imports
        .filter((name) => /^\..*\.js$/.test(name))
        .map((name) => posix.join(file, "..", name.replace(/js$/, "ts"))),
    ]),
  );

  test("run one way", () => {
    const upward = [...graph].flatMap(([file, imports]) =>
      imports.filter((path) => rank(path) < rank(file)).map((path) => `${file} -> ${path}`),
    );
    expect(graph.size).toBeGreaterThan(200);
    expect(upward).toEqual([]);
  });

  test("have no cycle, even of types", () => {
    const cycles = [];
    const visited = new Set();
    const visit = (file, path) => {
      if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
      if (visited.has(file)) return;
      visited.add(file);
      for (const next of graph.get(file)) visit(next, [...path, file]);
    };
    for (const file of graph.keys()) visit(file, []);
    expect(cycles).toEqual([]);
  });

  test("of Node's modules, and uses of its globals, stay out of the core", async () => {
    // esbuild replaces a name only where it is the global, and not in a string, a comment or a local variable.
    const globals = ["process", "Buffer", "global", "require", "setImmediate", "__dirname", "__filename"];
    const define = Object.fromEntries(
      globals.flatMap((name) => [name, `globalThis.${name}`].map((use) => [use, `NODE_GLOBAL_${name}`])),
    );
    const usesOfNode = async ({ file, text, imports }) => {
      const { code } = await transform(text, { loader: "ts", define });
      const uses = [
        ...imports.filter(isBuiltin),
        ...(code.match(/NODE_GLOBAL_\w+/g) ?? []),
        ...(text.match(/\bNodeJS\.\w+/g) ?? []),
      ];
      return uses.map((use) => `${file}: ${use}`);
    };
    const core = sources.filter(({ file }) => rank(file) >= EDGES.length);
    expect((await Promise.all(core.map(usesOfNode))).flat()).toEqual([]);
    expect(await usesOfNode(sources.find(({ file }) => file === "src/node/host.ts"))).toEqual(
      expect.arrayContaining(["src/node/host.ts: node:fs", "src/node/host.ts: NODE_GLOBAL_process"]),
    );
  });
});

test("the types need no package that a user lacks", () => {
  const { program } = programOf({ "all.ts": ENTRIES.map((entry) => `import "${entry}";`).join("\n") });
  const needed = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes("dist/types"))
    .flatMap(({ text }) => ts.preProcessFile(text).importedFiles)
    .flatMap(({ fileName }) => fileName.match(/^(?!\.|node:)(?:@[^/]+\/)?[^/]+/) ?? []);
  expect(needed).toContain("valibot");
  expect(needed.filter((name) => !manifest.dependencies[name] && !manifest.peerDependencies[name])).toEqual([]);
});
