// How much conforming changes a Python project's own files, with a model that was trained on four files in five.
// npm run bench:conform-own -- PACKAGE_FOLDER... [--sample 100] [--show]
// Only rewrites are applied, as by `check --fix`, and no model is asked. Three choices have rewrites that change the
// syntax tree, so CPython compares the trees before those are applied, and then only compiles the result.
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { train } from "guiderail";
import { Policy } from "../src/gate/config/policy.js";
import { CONVENTIONS_RULE } from "../src/gate/config/style-rules.js";
import { fixCode } from "../src/gate/fix-code.js";
import type { RuleSet } from "../src/gate/rule.js";
import { changedLines } from "../src/guide/repair/transplant/line-edits.js";
import { python } from "../src/languages/python/index.js";
import { splitLines } from "../src/languages/source.js";
import { findSources } from "../src/node/find.js";
import { nodeHost } from "../src/node/host.js";
import { readText } from "../src/node/read.js";
import { timed } from "./support.js";

const TREE_CHANGES_OFF = { "string-formatting": "off", "local-names": "off", "list-building": "off" };
const COLUMNS = ["project", "files", "lines", "changed", "share", "other tree", "broken"];

const { values, positionals: folders } = parseArgs({
  options: { sample: { type: "string", default: "100" }, show: { type: "boolean" } },
  allowPositionals: true,
});
if (folders.length === 0) throw new Error("Name the folders of some Python packages.");
const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));

async function conventionsAlone(model: string, choices: Record<string, string>): Promise<RuleSet> {
  const config = join(work, "config.yaml");
  const overrides = { [CONVENTIONS_RULE]: { enabled: true, params: { model, choices } } };
  writeFileSync(config, JSON.stringify({ schema: "minimal", rule_overrides: overrides }));
  const ruleSet = (await Policy.load(nodeHost, config, work)).rulesFor(undefined, "none") as RuleSet;
  return { ...ruleSet, rules: ruleSet.rules.filter(({ id }) => id === CONVENTIONS_RULE) };
}

/** How many of the pairs CPython gives this verdict. */
function countPairs(pairs: readonly (readonly string[])[], verdict: "different" | "broken"): number {
  const script = fileURLToPath(new URL("compare_trees.py", import.meta.url));
  const input = JSON.stringify(pairs.filter(([before, after]) => before !== after));
  return (JSON.parse(timed("python3", [script], { input }).stdout) as string[]).filter((one) => one === verdict).length;
}

const show = (cells: readonly (string | number)[]): void =>
  console.log(cells.map((cell, index) => (index > 0 ? `${cell}`.padStart(11) : `${cell}`.padEnd(12))).join(""));

show(COLUMNS);
for (const folder of folders) {
  const hashOf = (path: string): Buffer => createHash("md5").update(relative(folder, path)).digest();
  const isHeldOut = (path: string): boolean => hashOf(path).readUInt32BE() % 5 === 0;
  const files = findSources([folder]).filter((path) => path.endsWith(".py"));
  const training = files.filter((path) => !isHeldOut(path));
  const heldOut = files
    .filter(isHeldOut)
    .sort((a, b) => hashOf(a).compare(hashOf(b)))
    .slice(0, Number(values.sample));
  const model = (await train(training, join(work, `${basename(folder)}.json`))).path;
  const [keepingTrees, all] = [await conventionsAlone(model, TREE_CHANGES_OFF), await conventionsAlone(model, {})];

  const halfway: string[][] = [];
  const finished: string[][] = [];
  let [lines, changed] = [0, 0];
  for (const path of heldOut) {
    const before = readText(path);
    const first = await fixCode(before, python, keepingTrees, path);
    const second = await fixCode(first.code, python, all, path);
    halfway.push([before, first.code]);
    finished.push([before, second.code]);
    lines += splitLines(before).length;
    for (const { start, end, added } of changedLines(splitLines(before), splitLines(second.code)))
      changed += Math.max(end - start, added.length);
    if (values.show)
      for (const { line, message } of [...first.fixed, ...second.fixed]) console.log(`  ${path}:${line} ${message}`);
  }
  const share = `${((100 * changed) / lines).toFixed(2)}%`;
  show([
    basename(folder),
    heldOut.length,
    lines,
    changed,
    share,
    countPairs(halfway, "different"),
    countPairs(finished, "broken"),
  ]);
}
rmSync(work, { recursive: true });
