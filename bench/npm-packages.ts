import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";

export const NOT_WRITTEN_BY_HAND = [
  "*.d.ts",
  "*.d.mts",
  "*.d.cts",
  "*.min.js",
  "dist",
  "build",
  "umd",
  "cjs",
  "esm",
  "__tests__",
  "*.test.*",
  "*.spec.*",
];

/** They ship their TypeScript source, and are in no bundled model. */
export const UNSEEN_PACKAGES = [
  "rxjs@7.8.2",
  "effect@4.2.1",
  "mobx@7.1.8",
  "zod@4.6.7",
  "@reduxjs/toolkit@2.16.0",
  "mongodb@7.10.1",
];

/** The packages that a bundled model is counted from. */
export function corpusOf(language: string): string[] {
  return readFileSync(`models/${language}-corpus.txt`, "utf8").split("\n").filter(Boolean);
}

/** Downloads and unpacks packages, given as `name@version`, without installing them. Returns a folder for each. */
export function npmPackages(specs: readonly string[]): string[] {
  const cache = resolve(".cache/npm");
  return specs.map((spec) => {
    const folder = join(cache, spec.replace("/", "+"));
    if (existsSync(folder)) return folder;
    const partial = `${folder}.partial`;
    mkdirSync(partial, { recursive: true });
    const archive = execFileSync("npm", ["pack", spec, "--silent", "--ignore-scripts"], {
      cwd: partial,
      encoding: "utf8",
    }).trim();
    execFileSync("tar", ["xzf", archive, "--strip-components=1"], { cwd: partial });
    rmSync(join(partial, archive));
    renameSync(partial, folder);
    return folder;
  });
}
