// Every language passes the same suite. A new one adds a row to SAMPLES.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide, train } from "guiderail";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../src/languages/index.js";
import { fenced } from "./support/answers.js";
import { project } from "./support/project.js";
import {
  blocksOf,
  chunksOf,
  collect,
  guide,
  joinText,
  ofType,
  placesOf,
  randomChunks,
  seededRandom,
} from "./support/streams.js";

const SCRIPT = {
  good: [
    'import { read } from "./io.js";',
    "// Sums a file 🧮",
    "export async function total(path, { rate = 1 } = {}) {",
    "  const rows = (await read(path))?.split(/\\r?\\n|[/]/) ?? []",
    "  if (rows.length === 0) return 0",
    "  rows.forEach((row) => {",
    "    console.log(`${row} {${`;${rate}`}`);",
    "  });",
    "  return rows",
    "    .map(Number)",
    "    .reduce((sum, row) => sum + row / rate, 0);",
    "}",
  ].join("\n"),
  bad: "function run(text) {\n  const trimmed = text.trim();\n  return eval(trimmed);\n}",
  broken: "const first = 1;\nconst second = );\nconst third = 3;",
  unfinished: "function run(text) {\n  return JSON.parse(text, (key",
  query: '((call_expression function: (identifier) @name) @match (#eq? @name "eval"))',
  habit: (n) =>
    `export function f${n}(xs) {\n  if (!xs) return [];\n  const ys = xs.map((x) => x + ${n});\n  log(ys);\n  return ys;\n}\n`,
  stranger:
    "function F(XS){\n\tvar OUT=new Array()\n\tfor(var I=0;I<XS.length;I++){\n\t\tOUT.push('a'+XS[I])\n\t}\n\treturn OUT\n}\n",
};

const SAMPLES = {
  python: {
    good: 'import io\n# Sums a file 🧮\ndef total(path, rate=1):\n    rows = io.open(\n        path).read().split(f"{rate!r:>{rate}}")\n    if not rows: return 0\n    return sum(map(int, rows))',
    bad: "def run(text):\n    trimmed = text.strip()\n    return eval(trimmed)",
    broken: "first = 1\nsecond = )\nthird = 3",
    unfinished: "def run(text):\n    return int(text, (2",
    query: '((call function: (identifier) @name) @match (#eq? @name "eval"))',
    habit: (n) => `def f${n}(xs):\n    if not xs:\n        return []\n    ys = [x + ${n} for x in xs]\n    return ys\n`,
    stranger: "def F(XS):\n\tOUT=[]\n\tfor I in range(len(XS)):\n\t\tOUT.append('a%s'%XS[I])\n\treturn(OUT)\n",
  },
  javascript: SCRIPT,
  typescript: {
    ...SCRIPT,
    good: `${SCRIPT.good}\nconst ref = useRef<{\n  id: string;\n}>(null);\nconst same = <T,>(value: T) =>\n  value;`,
  },
};

describe.each(LANGUAGES)("$name", ({ name: language, extensions: [extension] }) => {
  const { good, bad, broken, unfinished, query, habit, stranger } = SAMPLES[language];
  const watch = async (chunks) => joinText(await collect(guide.watch(chunks)));

  test.each([
    ["good", good, []],
    ["bad", bad, ["no-eval:3"]],
    ["broken", broken, ["valid-syntax:2"]],
  ])("%s code gives the same events in any chunks, and the verdict and score of a file", async (_, code, faults) => {
    const answer = `Here:\n${fenced(code, language)}Done.`;
    const whole = await watch([answer]);
    const random = seededRandom(1);
    for (const chunks of [chunksOf(answer, 1), randomChunks(answer, random), randomChunks(answer, random, 40)])
      expect(await watch(chunks)).toEqual(whole);
    const [{ verdict }] = ofType(whole, "verdict");
    expect(placesOf(verdict).filter((place) => !place.startsWith("no-undefined"))).toEqual(faults);
    expect(verdict).toEqual(await guide.check(code, { language }));
    expect(verdict).toEqual(await guide.check(`\uFEFF${code.replaceAll("\n", "\r\n")}`, { language }));
    expect(ofType(whole, "score").at(-1).confidence).toBe((await guide.score(code, { language })).confidence);
  });

  test.each([
    ["a violation", bad],
    ["a syntax error", broken],
  ])("%s is announced while the block is still open", async (_, code) => {
    const seen = [];
    function* source() {
      yield `\`\`\`${language}\n${code}\n`;
      seen.push("closing");
      yield "```\n";
    }
    await guide.watch(source(), { onEvent: ({ type }) => seen.push(type) }).result;
    expect(seen.filter((type) => type === "violation" || type === "closing")).toEqual(["violation", "closing"]);
  });

  test("a block that is cut off is unchecked, unless what arrived is blocked", async () => {
    const statusOf = async (code) => {
      function* source() {
        yield `\`\`\`${language}\n${code}`;
        return { cutOff: true };
      }
      return (await guide.watch(source()).result).verdict.status;
    };
    expect({ clean: await statusOf(unfinished), withEval: await statusOf(`${unfinished}, eval(text`) }).toEqual({
      clean: "unchecked",
      withEval: "rejected",
    });
  });

  test("it is found in an unlabelled fence, and with no fence", async () => {
    for (const answer of [fenced(bad, ""), `Like so:\n\n${bad}\n\nThat is all.`])
      expect((await blocksOf(answer)).map(({ verdict }) => placesOf(verdict))).toEqual([["no-eval:3"]]);
  });

  test("a resume keeps the statements before the fault, and statements are delivered one by one", async () => {
    const lines = bad.split("\n");
    const kept = `\`\`\`${language}\n${lines.slice(0, 2).join("\n")}\n`;
    const fixed = fenced(bad.replace("eval", "Number"), language);
    const run = guide.generate(
      ({ prefix }) => (prefix ? fixed.slice(prefix.length) : chunksOf(fenced(bad, language), 3)),
      {
        delivery: "statements",
        continues: true,
        repairs: ["resume"],
      },
    );
    const events = joinText(await collect(run));
    expect(ofType(events, "retry").map(({ prefix }) => prefix)).toEqual([kept]);
    const early = ofType(
      events.slice(
        0,
        events.findIndex(({ type }) => type === "retry"),
      ),
      "text",
    );
    expect(early.map(({ text }) => text).join("")).toBe(kept);
    expect((await run.result).text).toBe(fixed);
  });

  test("query rules and plugins apply to it, and only to it", async () => {
    const rule = (check) =>
      JSON.stringify({ name: "Own", languages: [language], check, error: { message: "m", fix: "f" } });
    const cwd = project({
      ".gate_schema.yaml": "schema: own",
      "schemas/own.yaml": "schema: { name: own }\nrules: [queried, plugged]",
      "rules/queried.yaml": rule({ type: "query", query }),
      "rules/plugged.yaml": rule({ type: "custom", plugin: "own.mjs" }),
      "plugins/own.mjs": `export const check = ({ language }) => (language === "${language}" ? [{ line: 1 }] : []);`,
    });
    const own = await createGuide({ cwd });
    expect(placesOf(await own.check(bad, { language }))).toEqual(["plugged:1", "queried:3"]);
    const other = LANGUAGES.find(({ name }) => name !== language).name;
    expect(await own.check(SAMPLES[other].bad, { language: other })).toMatchObject({
      status: "unchecked",
      reason: "language",
    });
  });

  test("a model trained on a mixed repository knows its style, and holds none of its text", async () => {
    const files = LANGUAGES.flatMap(({ name, extensions }) =>
      Array.from({ length: 12 }, (_, file) => [
        `src/m${file}${extensions[0]}`,
        Array.from({ length: 6 }, (_, n) => SAMPLES[name].habit(file * 6 + n)).join("\n"),
      ]),
    );
    const cwd = project(Object.fromEntries(files));
    const { path } = await train([join(cwd, "src")], join(cwd, "style.json"));
    const stored = readFileSync(path, "utf8");
    expect(Object.keys(JSON.parse(stored).languages).sort()).toEqual(LANGUAGES.map(({ name }) => name).sort());
    expect(stored).not.toMatch(/\b(?:xs|ys|f7|m3)\b/);
    const styled = await createGuide({ cwd, styleModel: path });
    const filename = `new${extension}`;
    const [own, foreign] = [await styled.score(habit(99), { filename }), await styled.score(stranger, { filename })];
    expect(own.confidence).toBeGreaterThan(0.5);
    expect(foreign.confidence).toBeLessThan(0.3);
    expect(foreign.hints).not.toEqual([]);
  });
});
