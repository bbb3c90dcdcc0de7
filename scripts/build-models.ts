// Rebuilds models/<language>.json from the packages in models/<language>-corpus.txt, for the languages named or for all.
// Needs npm and tar, and python3 with pip.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { corpusOf, NOT_WRITTEN_BY_HAND, npmPackages } from "../bench/npm-packages.js";
import { LANGUAGES, languageOfFile } from "../src/languages/index.js";
import type { Language } from "../src/languages/language.js";
import { findSources } from "../src/node/find.js";
import { writeAtomically } from "../src/node/write.js";
import { serializeModel } from "../src/style/model-file.js";
import { trainModel } from "../src/training/train.js";

/** So that no one package sets the style. */
const BYTES_PER_PACKAGE = 1_200_000;
const CACHE = ".cache/corpus";

function python(...args: string[]): void {
  execFileSync("python3", args, { stdio: "inherit" });
}

/** Downloads and unpacks the wheels, without installing them. Returns a folder for each. */
function pythonPackages(): string[] {
  const [wheels, unpacked] = [join(CACHE, "wheels"), join(CACHE, "python")];
  if (!existsSync(unpacked)) {
    const target = ["--only-binary", ":all:", "--platform", "any", "--python-version", "3.12"];
    python("-m", "pip", "download", "-q", "--no-deps", ...target, "-d", wheels, "-r", "models/python-corpus.txt");
    for (const wheel of readdirSync(wheels)) python("-m", "zipfile", "-e", join(wheels, wheel), join(unpacked, wheel));
  }
  return readdirSync(unpacked)
    .sort()
    .map((name) => join(unpacked, name));
}

/** An even, repeatable sample of a package's files. */
function sample(folder: string, language: Language): string[] {
  const rank = (path: string): string => createHash("sha256").update(relative(folder, path)).digest("hex");
  const skipped = ["*.pyi", "test*", "_vendor", "vendor*", ...(language.name === "python" ? [] : NOT_WRITTEN_BY_HAND)];
  let bytes = 0;
  return findSources([folder], skipped)
    .filter((path) => languageOfFile(path) === language && statSync(path).size < BYTES_PER_PACKAGE / 4)
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
    .filter((path) => {
      bytes += statSync(path).size;
      return bytes <= BYTES_PER_PACKAGE / (language.name === "python" ? 1 : 3);
    });
}

const named = process.argv.slice(2);
for (const language of LANGUAGES.filter(({ name, style }) => style && (named.length === 0 || named.includes(name)))) {
  const { name } = language;
  const packages = name === "python" ? pythonPackages() : npmPackages(corpusOf(name));
  const files = packages.flatMap((folder) => sample(folder, language));
  const { model } = await trainModel(files, { minCount: 3, workers: 1 }, "none");
  await writeAtomically(`models/${name}.json`, serializeModel(model));
  console.log(
    `models/${name}.json: ${model.languages[name]?.files} files, ${model.languages[name]?.statements} statements`,
  );
}
