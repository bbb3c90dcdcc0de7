// Makes real imports and module attributes wrong, and counts how many Guiderail and ty each catch.
// npm run bench:names-python -- PACKAGE_FOLDER... --venv VIRTUALENV [--seed 1] [--mutants 75] [--show]
// The virtualenv holds ty and what the packages need to be imported, and both tools are given it. Each package is
// copied, and the copy gets a pyproject.toml that declares what it really imports. A mutant counts as caught if a
// message about its file quotes the wrong name. Each tool is timed as one process a package, on the mutants alone.
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Verdict } from "guiderail";
import { CLI, timed } from "./support.js";

interface Mutant {
  file: string;
  kind: string;
  owner: string;
  was: string;
  name: string;
}

const { values, positionals: packages } = parseArgs({
  options: {
    venv: { type: "string" },
    seed: { type: "string", default: "1" },
    mutants: { type: "string", default: "75" },
    show: { type: "boolean" },
  },
  allowPositionals: true,
});
if (!values.venv || packages.length === 0) throw new Error("Name the packages' folders, and a virtualenv with --venv.");
const venv = resolve(values.venv);
const MUTATOR = fileURLToPath(new URL("mutate_imports.py", import.meta.url));
const results: { project: string; kind: string; guiderail: boolean; ty: boolean }[] = [];
const seconds = { guiderail: 0, ty: 0 };

for (const folder of packages) {
  const project = basename(folder);
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "guiderail-names-")));
  try {
    cpSync(folder, join(cwd, project), { recursive: true });
    writeFileSync(join(cwd, "names.yaml"), "rules: [no-unknown-package, no-unknown-member]");
    const options = { cwd, env: { ...process.env, VIRTUAL_ENV: venv } };
    const made = timed(join(venv, "bin/python"), ["-B", MUTATOR, cwd, values.seed, values.mutants], options);
    const mutants: Mutant[] = JSON.parse(made.stdout);
    const files = mutants.map(({ file }) => file);

    const ours = timed(
      process.execPath,
      [CLI, "check", "--schema", "names.yaml", "--format", "json", ...files],
      options,
    );
    const theirs = timed(join(venv, "bin/ty"), ["check", "--output-format", "concise", ...files], options);
    seconds.guiderail += ours.seconds;
    seconds.ty += theirs.seconds;
    const verdicts: Verdict[] = ours.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const ourLines = verdicts.flatMap(({ file, violations }) => violations.map(({ message }) => `${file}: ${message}`));
    const theirLines = theirs.stdout.split("\n");

    for (const { file, kind, owner, was, name } of mutants) {
      const quoted = new RegExp(`${basename(file)}:.*['\`.]${name}['\`]`);
      const [guiderail = false, ty = false] = [ourLines, theirLines].map((all) =>
        all.some((line) => quoted.test(line)),
      );
      results.push({ project, kind, guiderail, ty });
      if (values.show && !guiderail) console.log(`missed ${kind} in ${project}: ${owner} ${was} -> ${name}`);
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const row = (group: typeof results): Record<string, number | string> => {
  const share = (tool: "guiderail" | "ty"): string =>
    `${((100 * group.filter((result) => result[tool]).length) / group.length).toFixed(1)}%`;
  return { mutants: group.length, guiderail: share("guiderail"), ty: share("ty") };
};
const labels = new Set([...results.map(({ project }) => project), ...results.map(({ kind }) => kind)]);
console.table({
  ...Object.fromEntries(
    [...labels].map((label) => [label, row(results.filter(({ project, kind }) => [project, kind].includes(label)))]),
  ),
  all: row(results),
  seconds: { guiderail: seconds.guiderail.toFixed(1), ty: seconds.ty.toFixed(1) },
});
console.log("Each copy was given a pyproject.toml that declares what it really imports.");
