// What reading the project adds to a process's first verdict: npm run bench:first-verdict -- PATH/TO/django
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median, timed } from "./support.js";

const RUNS = 9;
/** The last import is invented, so a run that does not read the project cannot pass for one that does. */
const CODE =
  "import json\nfrom django.db import models\nfrom django.http import JsonResponse\nfrom django.urls import paths\n";
const PROGRAM = `
import { createGuide } from "guiderail";
const [cwd, schema, code] = process.argv.slice(1);
const guide = await createGuide({ cwd, schema });
const start = performance.now();
const { violations } = await guide.check(code, { filename: "views.py" });
console.log(JSON.stringify({ milliseconds: performance.now() - start, rules: violations.map(({ rule }) => rule) }));`;

const [django] = process.argv.slice(2);
if (!django) throw new Error("Name Django's folder.");
const cwd = mkdtempSync(join(tmpdir(), "guiderail-first-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
writeFileSync(join(cwd, "pyproject.toml"), '[project]\nname = "site"\ndependencies = ["asgiref"]\n');
writeFileSync(join(cwd, "syntax-only.yaml"), "rules: []\n");

function report(title: string, schema: string, rules: string): void {
  const times = Array.from({ length: RUNS }, (): number => {
    const run = JSON.parse(timed(process.execPath, ["--input-type=module", "-e", PROGRAM, cwd, schema, CODE]).stdout);
    if (run.rules.join() !== rules) throw new Error(`${title}: the violations were "${run.rules}", not "${rules}".`);
    return run.milliseconds;
  });
  console.log(`${median(times).toFixed(0).padStart(4)} ms  ${title}`);
}

cpSync(django, join(cwd, "django"), { recursive: true });
report("no rule but syntax", "syntax-only.yaml", "");
report("recommended", "recommended", "no-unknown-member");
report("guarded", "guarded", "no-unknown-member");
for (let copy = 2; copy <= 10; copy++) cpSync(django, join(cwd, `django${copy}`), { recursive: true });
report("guarded, with ten copies in the project", "guarded", "no-unknown-member");
