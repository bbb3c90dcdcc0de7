// Each parser of a text format against an independent one.
import { Parser } from "commonmark";
import { createTwoFilesPatch } from "diff";
import { expect, test } from "vitest";
import { applyChanges } from "../src/tools/apply-changes.js";
import { JsonScanner } from "../src/tools/json-scanner.js";
import { parsePatch } from "../src/tools/patches.js";
import { cases } from "./support/fuzz.js";
import { blocksOf, collect, guide, joinText, randomChunks } from "./support/streams.js";

function commonMarkBlocks(text) {
  const found = [];
  const walker = new Parser().parse(text).walker();
  for (let step = walker.next(); step; step = walker.next()) {
    if (step.node.type === "code_block" && step.node.info !== null) found.push(step.node.literal);
  }
  return found;
}

test("fences are found as commonmark.js finds them", async () => {
  const inside = [
    "a b",
    "",
    "  a",
    "`",
    "``",
    "```",
    "````",
    "~~~",
    "~~~~",
    "``` a",
    "    ```",
    "> a",
    "# a",
    "🧮",
    "a ```",
  ];
  const prose = ["Some prose.", "", "Use `a` and ``b``.", "```a``` is a span", "~~gone~~", "## Heading"];
  const containers = [
    ["", ""],
    ["", ""],
    [" ", " "],
    ["> ", "> "],
    ["- ", "  "],
    ["1. ", "   "],
    ["> 1. ", ">    "],
    ["- > ", "  > "],
  ];
  for (const { random, below, pick, some } of cases(500)) {
    const block = () => {
      const marker = pick(["`", "~"]).repeat(3 + below(3));
      const [first, rest] = pick(containers);
      const body = some(4, () => pick(inside)).filter((line) => !(line.startsWith(marker) && !line.includes(" ")));
      const lines = [...body, marker + pick(["", marker[0], "  "])];
      return [
        "",
        `${first}${marker}${pick(["text", " text", 'text title="a b"', ""])}`,
        ...lines.map((line) => rest + line),
        "",
        "Then:",
      ];
    };
    const text = `${some(5, () => (below(2) ? block() : [pick(prose)]))
      .flat()
      .join(pick(["\n", "\r\n"]))}\n`;
    const found = await blocksOf(randomChunks(text, random));
    expect(
      found.map(({ code }) => code),
      JSON.stringify(text),
    ).toEqual(commonMarkBlocks(text));
  }
});

test("any text gives the same events in any chunks, and what passes is unchanged", async () => {
  const pieces = [
    "```",
    "````",
    "~~~",
    "python",
    "ts",
    "\n",
    "\n",
    "\n",
    "\r\n",
    "\r",
    " ",
    "    ",
    "\t",
    "> ",
    "- ",
    "1. ",
    "import os",
    "x = 1",
    "def f():",
    "const a = 1;",
    "function f() {",
    "}",
    "(",
    ")",
    '"""',
    "`",
    "#",
    "//",
    "\\",
    "<think>",
    "</think>",
    "Prose here.",
    "🧮",
    "eval(x)",
    ">>> ",
  ];
  for (const { random, pick, some } of cases(700)) {
    const text = some(30, () => pick(pieces)).join("");
    const whole = joinText(await collect(guide.watch([text])));
    expect(joinText(await collect(guide.watch(randomChunks(text, random, 4)))), JSON.stringify(text)).toEqual(whole);
    if (whole.at(-1).verdict.status !== "rejected") expect(whole.at(-1).text).toBe(text);
  }
});

test("JSON strings are decoded as JSON.parse decodes them", () => {
  const units = [
    "a",
    " ",
    "é",
    "🧮",
    "{",
    "}",
    "[",
    ",",
    ":",
    '\\"',
    "\\\\",
    "\\/",
    "\\n",
    "\\r",
    "\\t",
    "\\b",
    "\\f",
    "\\u0041",
    "\\ud83e\\uDDEE",
    "\\ud83e",
    "\\u0000",
  ];
  for (const { random, below, pick, some } of cases(2000)) {
    const gap = () => pick(["", "", " ", "\n\t"]);
    const string = (start = "") => `"${start}${some(6, () => pick(units)).join("")}"`;
    const object = (depth) =>
      `{${gap()}${some(4, (index) => `${string(index)}${gap()}:${gap()}${value(depth)}`).join(`${gap()},`)}}`;
    const value = (depth) =>
      [
        string,
        string,
        () => pick(["-1.5e3", "true", "null"]),
        () => `[${some(3, () => value(depth + 1))}]`,
        () => object(depth + 1),
      ][below(depth < 2 ? 5 : 3)]();
    const text = object(0);
    const streamed = new Map();
    const scanner = new JsonScanner((key, piece) => streamed.set(key, (streamed.get(key) ?? "") + piece));
    for (const chunk of randomChunks(text, random, 5)) {
      expect(scanner.complete).toBe(false);
      scanner.feed(chunk);
      // What was cut off anywhere can be made valid again.
      JSON.parse(scanner.repaired());
    }
    const strings = Object.entries(JSON.parse(text)).filter(([, field]) => typeof field === "string");
    expect({ complete: scanner.complete, streamed }, text).toEqual({
      complete: true,
      streamed: new Map(strings.filter(([, field]) => field)),
    });
  }
});

test("a unified diff made by jsdiff turns the old file into the new one", () => {
  const lines = ["a = 1", "b = 2", "", "  return a", "-- minus", "++ plus", "@@ at", "\\ slash", "$& $1", "======="];
  for (const { below, pick, some } of cases(2000)) {
    const old = some(14, () => pick(lines));
    const edited = [
      ...some(1, () => pick(lines)),
      ...old.flatMap((line) => (below(4) ? [line] : some(2, () => pick(lines)))),
    ];
    const [before, after] = [old, edited].map((file) => file.map((line) => `${line}\n`).join(""));
    const diff = createTwoFilesPatch("a/f.py", "b/f.py", before, after, "", "", { context: below(4) });
    const patches = parsePatch(diff, undefined);
    expect(
      patches.map(({ path }) => path),
      diff,
    ).toEqual(before === after ? [] : ["f.py"]);
    expect(applyChanges(before, patches[0]?.changes ?? []), JSON.stringify([before, diff])).toBe(after);
  }
});

test("a search and replace does what String.replace does", () => {
  for (const { below, pick, some } of cases(1000)) {
    const text = (most) =>
      ["z", ...some(most, () => pick(["a", "ab", "", "$&", "  b"]))].map((line) => `${line}\n`).join("");
    const [old, added] = [text(2), text(2)];
    const file = some(3, () => (below(2) ? old : text(2))).join("");
    const [{ changes }] = parsePatch(`<<<<<<< SEARCH\n${old}=======\n${added}>>>>>>> REPLACE\n`, "f.py");
    expect(applyChanges(file, changes)).toBe(file.includes(old) ? file.replace(old, () => added) : undefined);
  }
});
