// Counts the files of sound projects that are rejected by a rule which blocks in `guarded` and not in `recommended`.
// npm run bench:sound-projects -- [FOLDER...] [--show]
// With no folder, it checks the npm packages of npm-packages.ts. Each folder is a project, and is checked in place.
// The shell rule is counted too: it blocks in both schemas, but follows values as the other unsafe-call rules do.
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative } from "node:path";
import { parseArgs } from "node:util";
import { createGuide } from "guiderail";
import { parse } from "yaml";
import { decode } from "../src/files/decode.js";
import { findSources } from "../src/node/find.js";
import { corpusOf, NOT_WRITTEN_BY_HAND, npmPackages, UNSEEN_PACKAGES } from "./npm-packages.js";

const { values, positionals } = parseArgs({ options: { show: { type: "boolean" } }, allowPositionals: true });
const added: { id: string }[] = parse(readFileSync("schemas/guarded.yaml", "utf8")).additional_rules;
const counted = new Set([...added.map(({ id }) => id), "no-shell-injection"]);
const scratch = mkdtempSync(join(tmpdir(), "guiderail-projects-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const folders =
  positionals.length > 0
    ? positionals
    : npmPackages([...UNSEEN_PACKAGES, ...corpusOf("typescript"), ...corpusOf("javascript")]).map(copiedOut);

/** Inside this repository, a package would be taken for a part of it, and be judged against its node_modules. */
function copiedOut(folder: string): string {
  const copy = join(mkdtempSync(join(scratch, "package-")), basename(folder));
  cpSync(folder, copy, { recursive: true });
  return copy;
}

const rows: Record<string, { files: number; rejected: number }> = {};
const filesByRule: Record<string, number> = {};
const all = { files: 0, rejected: 0 };
for (const folder of folders.map((given) => realpathSync(given))) {
  const guide = await createGuide({ schema: "guarded", cwd: folder });
  const files = findSources([folder], NOT_WRITTEN_BY_HAND);
  let rejected = 0;
  for (const filename of files) {
    const { violations } = await guide.check(decode(readFileSync(filename), filename), { filename });
    const found = violations.filter(({ rule, severity }) => severity === "block" && counted.has(rule));
    if (found.length > 0) rejected++;
    for (const rule of new Set(found.map(({ rule }) => rule))) filesByRule[rule] = (filesByRule[rule] ?? 0) + 1;
    for (const { rule, line, message, source } of values.show ? found : []) {
      const place = `${relative(dirname(folder), filename)}:${line}`;
      console.log(`${place} ${rule} ${message.slice(0, 90)} | ${source.trim().slice(0, 120)}`);
    }
  }
  rows[basename(folder)] = { files: files.length, rejected };
  all.files += files.length;
  all.rejected += rejected;
}
console.table({ ...rows, all });
console.table(filesByRule);
console.log(`${((100 * all.rejected) / all.files).toFixed(2)}% of the files are rejected.`);
console.log(`Generated, minified and test files are left out: ${NOT_WRITTEN_BY_HAND.join(" ")}`);
