// The package as a whole: how it loads, and how its parts depend on each other.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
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

describe("imports", async () => {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ["src/**/*.ts", "adapters/**/*.ts"],
    outdir: "unwritten",
    write: false,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    metafile: true,
  });
  const graph = new Map(
    Object.entries(metafile.inputs).map(([file, { imports }]) => [
      file,
      imports.filter(({ external }) => !external).map(({ path }) => path),
    ]),
  );

  test("run one way", () => {
    // Each layer may import those after it. What is in none, such as errors.ts, is below them all.
    const layers = [
      "src/cli",
      "adapters",
      "src/guide",
      "src/advice",
      "src/gate",
      "src/style",
      "src/stream",
      "src/files/find",
      "src/languages",
      "",
    ];
    const rank = (file) => layers.findIndex((layer) => file.startsWith(layer));
    const upward = [...graph.keys()]
      .filter((file) => file !== "src/index.ts" && file.endsWith(".ts"))
      .flatMap((file) =>
        // Read from the text, so that imports of types count too.
        [...readFileSync(join(ROOT, file), "utf8").matchAll(/from "(\.[^"]+)"/g)]
          .map(([, path]) => join(dirname(file), path))
          .filter((path) => rank(path) < rank(file))
          .map((path) => `${file} -> ${path}`),
      );
    expect([graph.size > 200, upward]).toEqual([true, []]);
  });

  test("have no cycle", () => {
    const clear = new Set();
    const visit = (file, path) => {
      expect(path).not.toContain(file);
      if (!clear.has(file)) for (const next of graph.get(file)) visit(next, [...path, file]);
      clear.add(file);
    };
    for (const file of graph.keys()) visit(file, []);
  });
});

test("the types need no package that a user lacks", () => {
  const { program } = programOf({ "all.ts": ENTRIES.map((entry) => `import "${entry}";`).join("\n") });
  const needed = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes("dist/types"))
    .flatMap(({ text }) => [...text.matchAll(/(?:from |import\()"(?!\.|node:)((?:@[^/]+\/)?[^/"]+)/g)])
    .map(([, name]) => name);
  expect(needed).toContain("valibot");
  expect(needed.filter((name) => !manifest.dependencies[name] && !manifest.peerDependencies[name])).toEqual([]);
});
