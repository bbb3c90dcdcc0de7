// Counts the invented packages, files and names that `guarded` catches in real TypeScript, beside the compiler.
// npm run bench:invented-names-ts -- [--seed N] [--mutants N] [--show]
// Each mutant is a copy of a real file, beside it, with one wrong name. A tool catches it by naming it on its line.
// A changed name may happen to exist. Those that the compiler accepts are counted apart, so it misses none of the rest
// by construction, except in packages that are not installed, of which neither tool knows the names.
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { createGuide } from "guiderail";
import ts from "typescript";
import { npmPackages, UNSEEN_PACKAGES } from "./npm-packages.js";
import { type Site, sitesIn, wrongText } from "./script-mutants.js";
import { millisecondsOf, seededRandom } from "./support.js";

interface Mutant {
  site: Site;
  wrong: string;
  path: string;
  code: string;
  line: number;
  ours?: boolean;
  compiler?: "caught" | "accepted" | "not installed";
}

/** Longer files are left out, to keep the compiler's run short. */
const LONGEST_FILE = 40_000;

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    mutants: { type: "string", default: "60" },
    show: { type: "boolean" },
  },
});
const random = seededRandom(Number(values.seed));

/** Each kind of site that a project has gets an equal share. */
function writeMutants(folder: string): Mutant[] {
  const sites = readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" })
    .filter((name) => /(?<!\.d|\.test|\.test-d|\.spec)\.ts$/.test(name))
    .sort()
    .flatMap((name) => {
      const path = join(folder, "src", name);
      const code = readFileSync(path, "utf8");
      return code.length > LONGEST_FILE ? [] : sitesIn(path, code).map((site) => ({ ...site, path, code }));
    });
  const kinds = [...new Set(sites.map(({ kind }) => kind))].map((kind) => sites.filter((one) => one.kind === kind));
  return Array.from({ length: Number(values.mutants) }, (_, index) => {
    const pool = kinds[index % kinds.length] as typeof sites;
    const [site] = pool.length > 0 ? pool.splice(Math.floor(random() * pool.length), 1) : [];
    if (!site) return [];
    const wrong = wrongText(site, sites, random);
    const before = site.code.slice(0, site.start);
    const code = before + wrong + site.suffix + site.code.slice(site.start + site.text.length);
    const path = site.path.replace(/\.ts$/, `-mutant${index}.ts`);
    writeFileSync(path, code);
    return [{ site, wrong, path, code, line: before.split("\n").length }];
  }).flat();
}

async function runGuiderail(folder: string, mutants: readonly Mutant[]): Promise<void> {
  const guide = await createGuide({ schema: "guarded", cwd: folder });
  for (const mutant of mutants) {
    const { violations } = await guide.check(mutant.code, { filename: mutant.path });
    const name = mutant.site.kind === "package" ? /^(?:@[^/]+\/)?[^/]+/.exec(mutant.wrong)?.[0] : mutant.wrong;
    mutant.ours = violations.some(
      ({ rule, line, message }) =>
        rule.startsWith("no-unknown-") && line === mutant.line && message.includes(`'${name}'`),
    );
  }
}

/** Only the mutants are checked, and not the files that they import, which is less than `tsc` itself would do. */
function runCompiler(root: string, mutants: readonly Mutant[]): void {
  const program = ts.createProgram(
    mutants.map(({ path }) => path),
    {
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.Preserve,
      allowImportingTsExtensions: true,
      noEmit: true,
      skipLibCheck: true,
      typeRoots: [join(root, "node_modules/@types")],
      types: ["node"],
    },
  );
  for (const mutant of mutants) {
    const file = program.getSourceFile(mutant.path) as ts.SourceFile;
    const errors = program.getSemanticDiagnostics(file).map(({ start = 0, messageText }) => ({
      line: file.getLineAndCharacterOfPosition(start).line + 1,
      text: ts.flattenDiagnosticMessageText(messageText, " "),
    }));
    const isCaught = errors.some(({ line, text }) => line === mutant.line && text.includes(`'${mutant.wrong}'`));
    const isAbsent = errors.some(({ text }) => text.includes(`module '${mutant.site.specifier}'`));
    mutant.compiler = isCaught ? "caught" : isAbsent ? "not installed" : "accepted";
  }
}

function counts(mutants: readonly Mutant[]): Record<string, number | string> {
  const wrong = mutants.filter(({ compiler }) => compiler !== "accepted");
  const share = (caught: readonly Mutant[]): string =>
    `${caught.length} (${((100 * caught.length) / wrong.length).toFixed(1)}%)`;
  return {
    mutants: wrong.length,
    guiderail: share(wrong.filter(({ ours }) => ours)),
    tsc: share(wrong.filter(({ compiler }) => compiler === "caught")),
    "not installed": wrong.filter(({ compiler }) => compiler === "not installed").length,
    "tsc accepts": mutants.length - wrong.length,
    "of which rejected": mutants.filter(({ compiler, ours }) => compiler === "accepted" && ours).length,
  };
}

const root = realpathSync(mkdtempSync(join(tmpdir(), "invented-names-")));
const all: Mutant[] = [];
const rows: Record<string, object> = {};
const total = { ours: 0, compiler: 0 };
const seconds = ({ ours, compiler }: typeof total): object => ({
  "guiderail s": Number((ours / 1000).toFixed(1)),
  "tsc s": Number((compiler / 1000).toFixed(1)),
});
try {
  // These stand for the tools at the root of a monorepo, without which no package that a test imports is judged.
  symlinkSync(fileURLToPath(new URL("../node_modules", import.meta.url)), join(root, "node_modules"));
  for (const source of npmPackages(UNSEEN_PACKAGES)) {
    const folder = join(root, basename(source));
    for (const part of ["src", "package.json"]) cpSync(join(source, part), join(folder, part), { recursive: true });
    const mutants = writeMutants(folder);
    const ours = await millisecondsOf(() => runGuiderail(folder, mutants));
    const compiler = await millisecondsOf(() => runCompiler(root, mutants));
    rows[basename(source)] = { ...counts(mutants), ...seconds({ ours, compiler }) };
    total.ours += ours;
    total.compiler += compiler;
    all.push(...mutants);
  }
} finally {
  rmSync(root, { recursive: true });
}
for (const { ours, compiler, path, line, site, wrong } of values.show ? all : []) {
  if (ours === (compiler !== "accepted")) continue;
  const text = `${site.text} -> ${wrong} (${site.specifier}; tsc: ${compiler})`;
  console.log(`${ours ? "rejected" : "missed"} ${path.slice(root.length + 1)}:${line} ${text}`);
}
for (const kind of new Set(all.map(({ site }) => site.kind)))
  rows[kind] = counts(all.filter(({ site }) => site.kind === kind));
console.table({ ...rows, all: { ...counts(all), ...seconds(total) } });
